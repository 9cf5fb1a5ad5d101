"""An evaluator for Perl's expressions and strings, which needs no Perl and has no host access.

`evaluator` has the entry points. `syntax` parses the code, and a `Walker` evaluates the tree by
calling one `on_RULE` function for each rule of expression.lark.
"""

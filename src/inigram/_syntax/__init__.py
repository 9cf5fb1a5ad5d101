"""Parsing text into statements with a Lark grammar. Nothing here knows a dialect.

`parser.Parser` is the entry point. It tries the fast `scanner` first, and passes what that cannot
parse, including every error, to `lark_driver`. Both rely on Lark's private API, which
`lark_internals` wraps. If a release of Lark lacks that API, `lark_fallback` does the parsing.
"""

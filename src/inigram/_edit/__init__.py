"""Documents: files that can be edited like dicts, and keep the rest of their text.

An edit passes through these modules in turn:

1. `table` or `items` turns a dict or list operation into an edit of a path, in a `transaction`.
2. `draft` changes the values at once, and records each change as a `patch`.
3. When the transaction ends, `apply_patches` changes the `tree` of the file's text to match.
4. `check_nearby` or `check_whole` reads the new text, and refuses it unless it has those values.
"""

"""Sequences of edits on generated files, for owners/test_edit_sequences.py.

`formats` says how each dialect spells a file, and `stock_files` generates one with its `model`.
Each of the `steps` makes an edit through an `editor`, and tells the model what it meant. `trial`
runs them and compares, and `readers` asks the programs that own the formats.
"""

"""Editing: the file is cut at its entries' spans, and an edit splices one piece."""

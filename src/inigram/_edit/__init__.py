"""Editing. An edit goes this way:

views -> draft (the values change) -> splicer (the text follows) -> judge (it must read back)
"""

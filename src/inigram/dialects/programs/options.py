"""Options and interpolations that several rows share."""

from ..._base.program import Interpolation

# For the dialect "ini".
HASH_LINES = {"comments": "#"}
HASH_ANYWHERE = {"comments": "#", "inline_comments": "#", "comments_need_blank": False}
CASE_SENSITIVE = {"ignore_case": False}
MERGED = {"merge_sections": True}

# For the dialect "classic".
INLINE_COMMENTS = {"inline_comments": True}
INLINE_SEMICOLON = {"inline_comments": ";"}

CONFIGPARSER = Interpolation(r"%\([^)]+\)s")

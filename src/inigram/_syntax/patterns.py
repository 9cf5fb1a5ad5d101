"""Embedding a terminal's regular expression in a larger one, without changing what it matches."""

import re

# This matches each construct that matters here, and those that can contain a lookalike of one. It
# is compiled on first use, which most runs never reach.
_PIECE = r"""(?xs)
      \\ [0-7]{3}                               # An octal escape, which is no reference
    | (?P<by_number> \\ [1-9] )
    | \\ .
    | \[ \^? \]? (?: \\. | [^\]\\] )* \]        # A class, in which a first ] is a member
    | \(\?\# (?: \\. | [^)\\] )* \)             # A comment
    | (?P<opening> \(\? (?: P< | P= | \( ) ) (?P<name> [^>)]+ )
    | \(\? (?P<flags> [a-zA-Z]+ ) (?P<after_flags> [-:)] )
    """
# Lark turns the escapes of most patterns into the characters themselves.
_IN_LINE = ("[^\r\n]", r"[^\r\n]")


def can_splice(pattern: str) -> bool:
    """Return whether the pattern keeps its meaning when embedded, once its groups are renamed."""
    for piece in re.finditer(_PIECE, pattern):
        # A numbered backreference depends on the groups of the terminals that Lark joins it with.
        if piece["by_number"]:
            return False
        if piece["name"] and not piece["name"].isidentifier():
            return False
        # These flags would hold for the whole of the larger pattern.
        if piece["after_flags"] == ")":
            return False
        # A verbose pattern's comments may hold anything, and would be taken for pieces.
        if piece["flags"] and "x" in piece["flags"] and "#" in pattern:
            return False
    return True


def rename_groups(pattern: str, prefix: str) -> str:
    """Prefix the pattern's group names, so that one terminal can be embedded more than once."""
    if "(?P<" not in pattern:
        return pattern

    def rename(piece: re.Match[str]) -> str:
        if piece["name"]:
            return f"{piece['opening']}{prefix}_{piece['name']}"
        return piece[0]

    return re.sub(_PIECE, rename, pattern)


def for_line_feeds(pattern: str) -> str:
    """Return a pattern that matches the same in a text without a carriage return, but faster.

    `re` passes over "anything but LF" several times as fast as over "anything but CR and LF".
    """
    return re.sub(_PIECE, lambda piece: r"[^\n]" if piece[0] in _IN_LINE else piece[0], pattern)

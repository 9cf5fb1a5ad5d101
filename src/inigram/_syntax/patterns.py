"""Making a terminal's pattern part of a larger one, without changing what it matches."""

import re

# Every piece of a pattern that matters here, or that may hide the look of one that does.
# It is compiled only if it is needed, which spares most starts.
_PIECE = r"""(?xs)
      \\ [0-7]{3}                               # An octal escape, which is no reference
    | (?P<by_number> \\ [1-9] )
    | \\ .
    | \[ \^? \]? (?: \\. | [^\]\\] )* \]        # A class, in which a first ] is a member
    | \(\?\# (?: \\. | [^)\\] )* \)             # A comment
    | (?P<opening> \(\? (?: P< | P= | \( ) ) (?P<name> [^>)]+ )
    | \(\? (?P<flags> [a-zA-Z]+ ) (?P<after_flags> [-:)] )
    """


def can_splice(pattern: str) -> bool:
    """Whether the pattern is sure to mean the same anywhere, once its groups are renamed."""
    for piece in re.finditer(_PIECE, pattern):
        # Lark joins a state's terminals too, so a number counts the groups of its neighbours.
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
    """A terminal may be in one pattern twice, but the names of its groups may not."""
    if "(?P<" not in pattern:
        return pattern

    def rename(piece: re.Match[str]) -> str:
        if piece["name"]:
            return f"{piece['opening']}{prefix}_{piece['name']}"
        return piece[0]

    return re.sub(_PIECE, rename, pattern)

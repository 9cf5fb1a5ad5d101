"""Syntax that only one built-in dialect has. It tells files apart; the grammars read them."""

from typing import NamedTuple

FALLBACK = "classic"
GENERAL = "ini"  # It takes nearly any text, so it is advised but never guessed.
EITHER_SERVER = "isc"


class Signs(NamedTuple):
    patterns: dict[str, str]  # By what they are called in a message.
    line_based: bool = True
    # A sign whose text starts like this counts even in a file that has syntax errors.
    certain: str = r"(?!)"


_BEFORE_VALUE = r"^[^;#=\n]*="
# A shell has `${name#prefix}` too, so this counts only if the file has the section that it names.
_LINK = r"\$\{(?P<section>[a-zA-Z.:][\w~.: -]*)#[\w~.: -]+\}"
_SCOPED_BLOCK = r"^[^\[=:#;{}\n]*\{"
_ISC_GAP = r"(?:\s|(?:#|//)[^\n]*\n)*"

# A file with the signs of isc is one server's, if it has only that one's words and syntax.
SERVERS = {
    "named": r'(?i)^[ \t]*(?:(?:options|logging|controls|acl|view)\b[^{};\n]*\{|zone\s+")',
    "dhcpd": r"(?i)^[ \t]*(?:subnet6?|shared-network|host|lease|option|ddns-update-style)[ \t]",
}

SIGNS = {
    "iod": Signs(
        {
            "a directive": r"^;?[ \t]*![ \t]*(?:include|merge|noop)(?!\S)",
            "an encoded value": _BEFORE_VALUE
            + r"[ \t]*!(?:j|json|h|hex|base64|e|expr|paths?|none)[ \t]",
        },
        certain=";!",
    ),
    "typed": Signs({"a link": _LINK}, certain=""),
    "som": Signs({"an escape": _BEFORE_VALUE + r"[^\n]*?\^%\w+\^%"}),
    "scoped": Signs(
        {
            "a directive": r"^[ \t]*%(?:macro|include|warnings?)[ \t]",
            "a block of parameters": _SCOPED_BLOCK + r"(?:\s|#[^\n]*\n)*[^\s=#;{}]+[ \t]*=",
            "a hash": r"^[ \t]*\w+[ \t]*=[ \t]*\{\s*\w+[ \t]*=>",
            "an empty block": _SCOPED_BLOCK + r"\s*\}[ \t]*$",
        },
        line_based=False,
    ),
    "classic": Signs({}),
    "isc": Signs(
        {
            "a block of statements": r"^[^\[=#;{}\n]*\{"
            + _ISC_GAP
            + r"""[^\s=#;{}/"'][^=#;{}"\n]*[;{"]""",
            "a statement": r"\A" + _ISC_GAP + r"[a-z][\w-]* [^=:#;{}\n]+;[ \t]*$",
        },
        line_based=False,
    ),
}

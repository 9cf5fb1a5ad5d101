"""Syntax that only one built-in dialect has. It tells files apart; the grammars read them."""

from typing import NamedTuple

FALLBACK = "classic"
LENIENT = {"strict": False, "allow_no_value": True}  # The options in which it accepts the most.
GENERAL = "ini"  # It takes nearly any text, so it is guessed only where the fallback fails.
SHELL = "shell"  # It is advised for a file of assignments, but never guessed.
EITHER_SERVER = "isc"

# What the entries of a file must look like for the general dialect to be guessed.
LONE_KEY = r"[\w./@*+-]*[\w/*]"
KEY = r"[\w./@*+!-][\w./@*+\\\[\]-]*(?: [\w./-]+){0,4}"
OPENERS = ("{", "[", "(", "\\")  # A value that ends in one goes on in the next line.

# Syntax that the fallback reads as part of a value, but that many programs remove.
QUOTED = r""""(?:[^"\\]|\\[\s\S])*+"|"[^"]*+"|'[^']*+'"""
_NO_MARKER = r"(?![ (]*+(?:(?:python|platform|sys|os|implementation)[_.]\w|extra\b))"
_NO_COLOUR_OR_NUMBER = r"(?![0-9a-fA-F]{3,8}\b|\d)"
# The ";" of a Python requirement starts no comment, nor does the "#" of a colour or a number.
INLINE_COMMENT = rf"^[;#][ \t]|(?<=[ \t])(?:;{_NO_MARKER}|#{_NO_COLOUR_OR_NUMBER})"
PLAIN_WORD = r"[\w@%+=:,./-]*"  # It reads the same with and without quotes.
SHELL_LINE = r"[ \t]*(?:#|$|(?:export )?[A-Za-z_]\w*=)"


class Signs(NamedTuple):
    patterns: dict[str, str]  # By what they are called in a message.
    line_based: bool = True
    # A sign whose text starts like this counts even in a file that has syntax errors.
    certain: str = r"(?!)"
    # Whether a file with these signs may still be meant for the fallback, which is worth a note.
    leaves_doubt: bool = True


_BEFORE_VALUE = r"^[^;#=\n]*="
# A shell has `${name#prefix}` too, so this counts only if the file has the section that it names.
_LINK = r"\$\{(?P<section>[a-zA-Z.:][\w~.: -]*)#[\w~.: -]+\}"
_NAME_IN_BRACKETS = r"\[[^\[\],\n]+\]"
_FIRST_HEADER = rf"\A(?>(?:.*\n)*?[ \t]*{_NAME_IN_BRACKETS}[ \t]*(?:#.*)?\n)"
_SUBSECTION = rf"{_FIRST_HEADER}(?:.*\n)*?[ \t]*\[{_NAME_IN_BRACKETS}\][ \t]*(?:#.*)?$"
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
    "configobj": Signs({"a subsection": _SUBSECTION}, leaves_doubt=False),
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

"""Config::Scoped's syntax errors, in its own words."""

import re

from lark import Token

from ..._kit.block_errors import never_closed, unclosed_quote
from ..._syntax.failure import Failure, describe_found

_ISC = (
    "; if this is a named.conf or a dhcpd.conf, read it with the isc dialect,"
    " or its server's (-d named, -d dhcpd)"
)
_DIRECTIVES = {
    "MACRO": "%macro takes a name and a value",
    "INCLUDE": "%include takes a path",
    "WARNINGS": '%warnings takes a name, or none, and then "on" or "off"',
}
# An = that ends its line, and so has taken the name below it for its value.
_EMPTY_ABOVE = re.compile(
    r"=>?[ \t]*(?:#[ \t][^\r\n]*)?[\r\n](?:\s|#[^\r\n]*[\r\n])*[^\s#]+[ \t]*$"
)
_HERE_DOC = (
    'a here-doc needs a tag, a closing line with only that tag, and at most ";", "," or a '
    "comment after the opening tag"
)


def explain(failure: Failure) -> tuple[str, int]:
    rest, expected, offset = failure.rest, failure.expected, failure.offset
    opener = failure.unclosed
    if rest[:1] in ("'", '"') and ("BARE" in expected or "CODE" in expected):
        return unclosed_quote(failure)
    if rest.startswith("<<") and "BARE" in expected:
        return _HERE_DOC, offset
    if rest[:1] in ("<", ">", "(", ")") or (rest[:1] == "%" and not rest[1:2].isalpha()):
        return f'a token with "{rest[0]}" in it must be in quotes', offset
    since = (opener.start_pos or 0) if opener else -1
    words = [token for token in failure.pending if (token.start_pos or 0) > since]
    has_value = any(word.type == "_ASSIGN" for word in words[:-1])
    if words and not has_value and opener != "[" and "CODE" not in expected:
        return _unfinished(failure, words)
    ended = offset >= len(failure.text)
    outside = ended or rest[:1] in ("}", "]") or (rest[:1] == "=" and opener == "[")
    if outside and (unclosed := never_closed(failure)):
        return unclosed
    if rest[:1] in ("}", "]"):
        return f'this "{rest[0]}" closes nothing', offset
    if rest.startswith("%include"):
        return "%include may stand at file scope or in an anonymous block, but not here", offset
    if rest.startswith("%"):
        return "the directives are %macro, %include and %warnings, and none is in a list", offset
    empty = _EMPTY_ABOVE.search(failure.text, max(0, offset - 1000), offset)
    if empty and rest.startswith("="):
        return "a value must follow this \"=\"; for an empty one, write ''", empty.start()
    if rest.startswith("="):
        return 'this "=" has no name; a value before it that holds "=" or "#" needs quotes', offset
    return f"{describe_found(failure)} cannot stand here", offset


def _unfinished(failure: Failure, words: list[Token]) -> tuple[str, int]:
    """The fault is in the statement that was begun, even if only a later line shows it."""
    start = words[0].start_pos or 0
    offset = failure.offset if words[0] in failure.line and failure.rest else start
    if directive := next((word.type for word in words if word.type in _DIRECTIVES), None):
        return _DIRECTIVES[directive], offset
    if words[-1].type == "_ASSIGN":
        return f'a value must follow the "=", not {describe_found(failure)}', failure.offset
    if failure.rest.startswith("{"):
        return f'declarations do not nest; for a hash, write "name = {{"{_ISC}', offset
    wanted = '"=" or "=>"' if failure.unclosed else '"=", "=>" or a block'
    return f"{wanted} must follow this name, and a value with blanks needs quotes{_ISC}", start

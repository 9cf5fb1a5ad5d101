"""Config::Scoped's syntax errors, in its own words."""

from ..._blocks import never_closed
from ..._syntax.failure import Failure, describe_found

_ISC = "; if this is a named.conf or a dhcpd.conf, read it with the isc dialect"
_DIRECTIVES = {
    "MACRO": "%macro takes a name and a value",
    "INCLUDE": "%include takes a path",
    "WARNINGS": '%warnings takes a name, or none, and then "on" or "off"',
}


def explain(failure: Failure) -> tuple[str, int]:
    rest, expected, offset = failure.rest, failure.expected, failure.offset
    types = [token.type for token in failure.pending]
    opener = failure.unclosed
    words = types[len(types) - types[::-1].index(opener.type) :] if opener else types
    if rest[:1] in ("'", '"') and "BARE" in expected:
        return "this quote is never closed", offset
    if rest.startswith("<<") and "BARE" in expected:
        return (
            'a here-doc needs a closing line with only its tag, and only ";", "," or a comment '
            "may follow the opening tag",
            offset,
        )
    if directive := next((name for name in words if name in _DIRECTIVES), None):
        return _DIRECTIVES[directive], offset
    if "_ASSIGN" in words:
        return f'a value must follow the "=", not {describe_found(failure)}{_hint(rest)}', offset
    closes_another = rest[:1] in ("}", "]") and not words
    if (offset >= len(failure.text) or closes_another) and (unclosed := never_closed(failure)):
        return unclosed
    if rest[:1] in ("}", "]") and not words:
        return f'this "{rest[0]}" closes nothing', offset
    if rest.startswith("%include") and not words:
        return "%include may stand at file scope or in an anonymous block, but not here", offset
    if rest.startswith("%") and not words:
        return "the directives are %macro, %include and %warnings, and none is in a list", offset
    if opener == "[" or rest[:1] in ("<", ">", "(", ")", "%") or not words:
        return f"{describe_found(failure)} cannot stand here{_hint(rest)}", offset
    if rest.startswith("="):
        return "a name or value with blanks in it must be in quotes", offset
    if rest.startswith("{"):
        return f'declarations do not nest; for a hash, write "name = {{"{_ISC}', offset
    if "LBRACE" in expected and not opener:
        return f'a name needs "=" and a value after it, or a block in braces{_ISC}', offset
    return f'"=" or "=>" must follow a name; a value with blanks needs quotes{_ISC}', offset


def _hint(rest: str) -> str:
    return "; a token that holds it must be in quotes" if rest[:1] in tuple("<>()=%") else ""

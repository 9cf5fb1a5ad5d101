"""Perl's split, for the patterns that match in linear time."""

import re
from typing import Any

from ..._base.errors import ExpressionError
from ..._base.limits import Budget
from .arguments import Call, list_or_count, topic
from .context import unsupported
from .scalars import to_integer, to_text
from .syntax import Node, without_parentheses
from .walker import Walker

_ESCAPES = {"t": "\t", "n": "\n", "r": "\r", "f": "\f"}
_ESCAPE = r"\\[\Wtnrf_]"
_CHARACTER = rf"(?:[^\\^$.|?*+()\[{{@]|{_ESCAPE}|@(?!\w))"
_NAMED_CLASS = r"\\[sSdDwW]"
_IN_CLASS = rf"(?:[^\\\[\]$@]|{_ESCAPE}|@(?![\w{{:]))"
_CLASS_MEMBER = rf"({_NAMED_CLASS})|({_IN_CLASS})(?:-({_IN_CLASS}))?"
_ONE_SPACE = r"\\? |\[(?:\\? | - ){1,100}\]"  # Perl simplifies all these to " ".
# The bound keeps a class quick to compile.
_CLASS = rf"\[(?!\^\])(\^?)((?:{_NAMED_CLASS}|{_IN_CLASS}){{1,100}})\]"


def split(perl: Walker, call: Call, limit: int = 0) -> Any:
    """Implement `split`. `limit` applies unless the call has a limit of its own."""
    arguments = call.arguments
    if not arguments:
        pattern = None
    elif arguments[0].data == "pattern":
        pattern = _between_slashes(arguments[0].children[0])
    else:
        pattern = to_text(perl.scalar(arguments[0]))
        if re.fullmatch(_ONE_SPACE, pattern):  # Unlike / /, this means any run of blanks.
            pattern = None
    value = perl.scalar(arguments[1]) if len(arguments) > 1 else topic(perl, call)
    if len(arguments) > 2:
        limit = _own_limit(perl, arguments[2], limit)
    perl.charge_scan(pattern)
    text = perl.charge_text(to_text(value))
    fields = _fields(pattern, text, limit, perl.budget)
    return list_or_count(tuple(fields), call.many)


def _own_limit(perl: Walker, node: Node, implicit: int) -> int:
    """Evaluate the call's limit. Perl treats a constant 0 as if the limit were omitted."""
    limit = to_integer(perl.scalar(node))
    node = without_parentheses(node)
    if limit != 0 or implicit == 0 or node.data in ("variable", "element", "arrow"):
        return limit
    if node.data == "number" and node.children[0] == "0":
        return implicit
    raise unsupported("assigning from split with a limit that works out as 0")


def _between_slashes(token: str) -> str:
    pattern, _, flags = token[1:].rpartition("/")
    if flags:
        raise unsupported("a pattern with flags")
    if re.search(r"(?<!\\)@:", pattern):
        raise unsupported("a variable in a pattern")
    return pattern


def _fields(pattern: str | None, text: str, limit: int, budget: Budget) -> list[str]:
    """Split the text. A pattern of None is Perl's " ", which splits at runs of whitespace."""
    most_cuts = -1  # This means no limit, as in str.split.
    if limit > 0:
        most_cuts = min(limit - 1, len(text))
    if pattern is None:
        text = text.lstrip(" \t\n\r\f\v")
        fields = _split_at_matches(r"\s+", text, most_cuts, budget)
    elif pattern == "":
        budget.spend("steps", len(text))
        fields = _split_into_characters(text, most_cuts)
    elif re.fullmatch(f"{_CHARACTER}*", pattern):
        separator = _fixed_text(pattern)
        budget.spend("steps", text.count(separator))
        fields = text.split(separator, most_cuts)
    else:
        budget.spend("steps", len(pattern))
        fields = _split_at_matches(_translated(pattern), text, most_cuts, budget)
    if not text:
        return []
    if limit == 0:
        while fields and not fields[-1]:
            fields.pop()
    return fields


def _split_at_matches(pattern: str, text: str, most_cuts: int, budget: Budget) -> list[str]:
    fields: list[str] = []
    start = 0
    for match in re.finditer(pattern, text, re.ASCII):
        if len(fields) == most_cuts:
            break
        budget.spend("steps")
        fields.append(text[start : match.start()])
        start = match.end()
    return [*fields, text[start:]]


def _split_into_characters(text: str, most_cuts: int) -> list[str]:
    if most_cuts < 0:
        return [*text, ""]
    return [*text[:most_cuts], text[most_cuts:]]


def _fixed_text(pattern: str) -> str:
    """Return the literal text that a pattern without metacharacters matches."""
    return re.sub(r"(?s)\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), pattern)


def _translated(pattern: str) -> str:
    """Translate a pattern of one character or class, with an optional +, to Python's syntax."""
    if found := re.fullmatch(rf"({_CHARACTER})\+", pattern):
        return re.escape(_fixed_text(found[1])) + "+"
    if re.fullmatch(rf"{_NAMED_CLASS}\+?", pattern):
        return pattern
    if found := re.fullmatch(rf"{_CLASS}(\+?)", pattern):
        negation, members, repeat = found.groups()
        return f"[{negation}{re.sub(_CLASS_MEMBER, _translated_member, members)}]{repeat}"
    raise unsupported("split on a pattern that is not fixed text or one character class")


def _translated_member(member: re.Match[str]) -> str:
    named, first, last = member.groups()
    if named:
        return named
    low = _fixed_text(first)
    if last is None:
        return re.escape(low)
    high = _fixed_text(last)
    if low > high:
        raise ExpressionError(f'the range "{member[0]}" runs backwards')
    if not high.isascii():
        raise unsupported("a range of characters beyond ASCII")
    return f"{re.escape(low)}-{re.escape(high)}"

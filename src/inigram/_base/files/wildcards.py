"""Parsing Perl's glob patterns: spaces and quotes, braces, and the wildcards in one name."""

import os
import re
from collections.abc import Iterator
from itertools import pairwise

from ..limits import Budget

_DOUBLE_QUOTED = r'"(?P<double>(?:\\.|[^"\\])*+)"'
_SINGLE_QUOTED = r"'(?P<single>(?:\\.|[^'\\])*+)'"
_PLAIN = r"""(?P<plain>[^\s"'\\]+|\\.|\S)"""  # The final \S matches an unclosed quote.
_PIECE = rf"{_DOUBLE_QUOTED}|{_SINGLE_QUOTED}|{_PLAIN}|\s+"


def split_patterns(text: str) -> Iterator[str]:
    """Split the text into patterns at unquoted whitespace. Quotes do not disable wildcards."""
    pieces: list[str] = []
    for piece in re.finditer(_PIECE, with_slashes(text) + "\n"):
        if piece.lastgroup:
            pieces.append(piece[piece.lastgroup])
        elif pieces:
            yield "".join(pieces)
            pieces = []


def with_slashes(text: str) -> str:
    """Replace path separators with slashes. On Windows, a backslash is not an escape."""
    return text.replace(os.path.sep, "/")


def expand_braces(pattern: str, budget: Budget) -> Iterator[str]:
    """Yield one pattern for each brace alternative, in the order written."""
    budget.spend("steps", len(pattern))
    waiting = [pattern]
    while waiting:
        pattern = waiting.pop()
        characters = _characters(pattern)
        marks = _first_braces(characters)
        if not marks or pattern == "{}":
            yield pattern
            continue
        before, after = "".join(characters[: marks[0]]), "".join(characters[marks[-1] + 1 :])
        for start, end in reversed(list(pairwise(marks))):
            budget.spend("steps", 1 + len(before) + end - start + len(after))
            waiting.append(before + "".join(characters[start + 1 : end]) + after)


def unescape(text: str) -> str:
    return "".join(character[-1] for character in _characters(text))


def compile_name(name: str) -> re.Pattern[str] | None:
    """Compile one path component to a regular expression. Return None if it has no wildcard."""
    characters = _characters(name)
    sets = _sets(characters)
    if not sets and "*" not in characters and "?" not in characters:
        return None
    runs: list[list[str]] = [[]]  # These are the parts between the stars.
    index = 0
    while index < len(characters):
        if index in sets:
            runs[-1].append(_translate_set(characters[index + 1 : sets[index]]))
            index = sets[index]
        elif characters[index] == "*":
            runs.append([])
        elif characters[index] == "?":
            runs[-1].append(".")
        else:
            runs[-1].append(re.escape(characters[index][-1]))
        index += 1
    expression, *after_stars = map("".join, runs)
    if after_stars:
        # Atomic groups prevent backtracking, which would take exponential time with many stars.
        expression += "".join(f"(?>.*?{run})" for run in after_stars[:-1])
        expression += ".*" + after_stars[-1]
    if characters[0][-1] != ".":
        expression = r"(?!\.)" + expression  # No wildcard matches a leading dot.
    if os.path.sep == "\\":
        return re.compile(expression, re.DOTALL | re.IGNORECASE)
    return re.compile(expression, re.DOTALL)


def _characters(text: str) -> list[str]:
    """Split text into characters. An escaped one keeps its backslash, so it is never special."""
    return re.findall(r"(?s)\\.|.", text)


def _first_braces(characters: list[str]) -> list[int]:
    """Return the indexes of the first "{", its commas and its "}", or [] if there is no pair."""
    if "{" not in characters:
        return []
    opening = characters.index("{")
    sets = _sets(characters, opening)
    marks, depth, index = [opening], 0, opening + 1
    while index < len(characters):
        character = characters[index]
        if character == "}" and depth == 0:
            return [*marks, index]
        if character == "," and depth == 0:
            marks.append(index)
        elif character == "{":
            depth += 1
        elif character == "}":
            depth -= 1
        index = sets.get(index, index) + 1
    return []


def _sets(characters: list[str], start: int = 0) -> dict[int, int]:
    """Map the index of each "[" that opens a character set to the index of its "]"."""
    sets = {}
    try:
        while True:
            opening = characters.index("[", start)
            first_member = opening + 1
            if characters[first_member : first_member + 1] == ["!"]:
                first_member += 1
            start = sets[opening] = characters.index("]", first_member + 1)
    except ValueError:
        return sets


def _translate_set(members: list[str]) -> str:
    is_negated = members[0] == "!"
    index = 1 if is_negated else 0
    ranges = []
    while index < len(members):
        low = high = members[index][-1]
        if index + 2 < len(members) and members[index + 1] == "-":
            index += 2
            high = members[index][-1]
        if low <= high:
            ranges.append(f"{re.escape(low)}-{re.escape(high)}")
        index += 1
    listed = f"[{''.join(ranges)}]" if ranges else "(?!)"
    return f"(?!{listed})." if is_negated else listed

"""Telling prose from settings, among comments that the dialect would read as entries."""

import re

from .._kit.trace import Mark

# Three plain words in a row after the first, or a sentence's end.
_is_sentence = re.compile(r"""^[^"']\S*(?: [a-z']+){3}|\s[a-z]+[.,:]$""").search
_is_label = re.compile(
    r"(?:note|nb|todo|fixme|see|examples?|default|warning|hint|important|https?):", re.IGNORECASE
).match
_is_compound_name = re.compile(r"\w+(?:[-_]\w+)+").fullmatch


def is_prose(mark: Mark) -> bool:
    """Tell whether an entry that had a blank after its comment mark is only prose."""
    if _is_label(mark.source.text, mark.start):
        return True
    return bool(_is_sentence(mark.raw)) if mark.raw else has_blank_in_name(mark)


def is_heading(mark: Mark, next_line: str) -> bool:
    """Tell whether a word alone, which had a blank after its comment mark, is a heading.

    Only a name such as `skip-networking` is taken for a key, and only if no prose follows it.
    """
    return not _is_compound_name(_name_of(mark)) or len(next_line.split()) > 1


def has_blank_in_name(mark: Mark) -> bool:
    return " " in _name_of(mark)


def is_words(mark: Mark, is_padded: bool) -> bool:
    """Tell whether an entry without a "=" is more likely to be a remark, as `# port to use` is."""
    text = mark.source.text
    delimiter = text[mark.names[-1][1] : mark.value[0]]
    if "=" in delimiter or mark.raw.startswith("'"):
        return False
    if not is_padded:
        return bool(_is_sentence(text[mark.start : mark.value[1]]))
    return ":" not in delimiter or len(mark.raw.split()) != 1


def _name_of(mark: Mark) -> str:
    return mark.source.text[slice(*mark.names[-1])] if mark.names else ""

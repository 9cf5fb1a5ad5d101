"""Perl's single quotes, which files use without needing the evaluator."""

import re

from ..._base.source import unify_line_ends


def single_quoted(token: str) -> str:
    text = unify_line_ends(token[1:-1])
    return re.sub(r"\\([\\'])", r"\1", text) if "\\" in text else text


def words_of(token: str) -> list[str]:
    delimited = token.removeprefix("qw").lstrip()
    return delimited[1:-1].replace("\\\\", "\\").split()

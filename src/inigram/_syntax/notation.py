"""A minimal parser of Lark's notation, to find the names that a grammar defines and uses.

`statements_of` splits a grammar into `Statement`s, and `imports_of` reads its `Import`s from them.
"""

import re
from typing import NamedTuple

_PIECE = re.compile(
    r"""
      (?: // | \# ) [^\n]*                      # A comment
    | " (?: \\. | [^"\\\n] )* " i?              # A string
    | / (?: \\. | [^/\\] )+ / [a-z]*            # A pattern
    | \\ [ ]* \r?\n                             # Two ways in which a line goes on
    | \n (?: \s | (?: // | \# ) [^\n]* \n )* \|
    | (?P<end> \n )
    | (?P<word> %? [A-Za-z_] \w* | -> | [.(] )
    """,
    re.VERBOSE | re.DOTALL,
)


class Statement(NamedTuple):
    """One definition or directive in a grammar."""

    text: str
    directive: str  # This is "%import", for example, or "" for a definition.
    words: list[str]  # These are its names, and the punctuation that an import needs.

    @property
    def names(self) -> set[str]:
        """The rules and terminals that it defines or refers to."""
        names = set()
        previous = ""
        for word in self.words:
            if word.isidentifier() and previous != "->":
                names.add(word)
            previous = word
        return names

    @property
    def defined(self) -> set[str]:
        """The names that it defines or changes."""
        if self.directive == "%declare":
            return self.names
        if self.directive in ("", "%override", "%extend"):
            return {self.words[0]}
        return set()


class Import(NamedTuple):
    """One `%import` directive."""

    module: str  # This is spelled as in the grammar: "grammar.iod" or ".common".
    names: set[str]  # These are the names that the importing grammar uses.
    renamed: set[str]  # These are the old and the new name, if the import has "->".

    @property
    def prefix(self) -> str:
        """The prefix that Lark adds to the module's other names."""
        return self.module.lstrip(".").replace(".", "__") + "__"


def statements_of(text: str) -> list[Statement]:
    text += "\n"
    statements = []
    start = 0
    words: list[str] = []
    for piece in _PIECE.finditer(text):
        if piece["word"]:
            words.append(piece["word"])
        elif piece["end"]:
            directive = ""
            if words and words[0].startswith("%"):
                directive = words.pop(0)
            if words or directive == "%ignore":
                statements.append(Statement(text[start : piece.end()], directive, words))
            start = piece.end()
            words = []
    return statements


def imports_of(statements: list[Statement]) -> list[Import]:
    return [_import(s.words) for s in statements if s.directive == "%import"]


def defined_by(statements: list[Statement]) -> set[str]:
    return {name for statement in statements for name in statement.defined}


def visible_in(statements: list[Statement]) -> set[str]:
    """Return the names that the grammar defines or imports."""
    imported = {name for found in imports_of(statements) for name in found.names}
    return defined_by(statements) | imported


def _import(words: list[str]) -> Import:
    if "(" in words:
        bracket = words.index("(")
        return Import("".join(words[:bracket]), set(words[bracket + 1 :]), set())
    path, arrow, alias = "".join(words).partition("->")
    module, _, name = path.rpartition(".")
    if arrow:
        return Import(module, {alias}, {name, alias})
    return Import(module, {name}, set())

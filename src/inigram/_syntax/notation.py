"""Just enough of Lark's notation to tell which names a grammar defines, imports and uses."""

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
    text: str
    directive: str  # As "%import". A definition has none.
    words: list[str]  # Its names, and the marks that an import has between them.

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
    module: str  # As it is written: "grammar.iod" or ".common".
    names: set[str]  # As the importing grammar knows them.
    renamed: set[str]  # The old and the new name of what comes with "->".

    @property
    def prefix(self) -> str:
        """What Lark puts before the module's other names."""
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
    """The names that the grammar can use."""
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

"""What the typed INI's statements mean: identifiers, links, and typed elements."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from ..._base.errors import Error, quote, suggest
from ..._kit.forward_references import Address, Links
from ..._kit.options import advise
from ..._kit.reader import Reader
from ..._kit.section_state import SectionState
from ..._kit.sections import Reading, ReportedError
from ..._kit.statements import Setting
from ..._syntax.failure import name_lookalike
from .elements import BLANKS, group, infer, infer_one, is_text, split
from .options import TypedOptions
from .slips import loses_backslash, lost_digits, splits_address
from .transformer import Link, unescape


class TypedReading(Reading):
    dialect: TypedOptions

    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self.infers = self.dialect.infer and not reader.as_text
        # A link takes its target's text, not its value. Without links, that need not be kept.
        self.may_link = "${" in reader.source.text
        self.pieces: dict[Address, list[Any]] = {}
        self.linking: list[tuple[SectionState, str]] = []
        if self.may_link or reader.checking:
            self.plain_statements = None
        elif self.plain_statements and reader.as_text:
            self.plain_statements = self.plain_statements._replace(decode_text=None)

    def key_name(self, token: str) -> str:
        if type(token) is str and "\\" not in token:
            return token
        is_identifier = getattr(token, "type", "") not in ("SECTION_NAME", "OPTION_NAME")
        if not is_identifier and not self.dialect.any_names:
            self.reader.fault(_not_an_identifier(token), token, code="identifier")
        return unescape(token)

    section_name = key_name

    def value(self, name: str, setting: Setting) -> Any:
        pieces = setting.value or []
        if self.reader.checking:
            self.check_text(name, [piece if isinstance(piece, str) else "$" for piece in pieces])
        if self.may_link:
            self.pieces[self.section.name, name] = pieces
            if Link in map(type, pieces):
                self.linking.append((self.section, name))
                return None
        return self.dialect.decode_value(self.elements(name, pieces))

    def items(self, setting: Setting) -> Sequence[Sequence[Any]]:
        pieces = setting.value or []
        if len(pieces) < 2 or Link in map(type, pieces):
            return ()
        groups = group(pieces)
        return groups if len(groups) > 1 and all(groups) else ()

    def repeated_key(self, name: str, first_line: int) -> None:
        self.reader.fault(_again("option", name, first_line), code="duplicate-key")

    def repeated_section(self, name: str, first_line: int) -> None:
        self.reader.fault(_again("section", name, first_line), code="duplicate-section")

    def finish(self) -> None:
        if not self.linking:
            return
        self.links = Links(self.reader, self.expand, _cycle)
        for section, name in self.linking:
            self.revise(section, name, partial(self.linked_value, section.name, name))

    def linked_value(self, section: str, name: str) -> Any:
        return self.dialect.decode_value(self.elements(name, self.links.resolve(section, name)))

    def expand(self, section: str, name: str) -> list[str]:
        """The option's pieces, with those of its links' targets in their place."""
        pieces: list[str] = []
        is_broken = False
        for piece in self.pieces[section, name]:
            try:
                pieces += self.follow(piece) if isinstance(piece, Link) else [piece]
            except Error as error:
                self.reader.fault(error, piece)
                is_broken = True
            except ReportedError:
                is_broken = True
        if is_broken:
            raise ReportedError
        if pieces and all(map(is_text, pieces)):
            return ["".join(pieces)]  # So that links that double a text do not double the list.
        return pieces

    def follow(self, link: Link) -> list[str]:
        address = link.section, link.option
        self.reader.link(
            "link", "#".join(address), address if address in self.pieces else None, link
        )
        if address not in self.pieces:
            raise self.missing(link)
        pieces: list[str] = self.links.resolve(link.section, link.option)
        self.reader.budget.spend("values", max(len(pieces) - 1, 0))
        self.reader.budget.spend("text", sum(map(len, pieces)))
        return pieces

    def missing(self, link: Link) -> Exception:
        if link.section in self.values:
            name, known = link.option, self.values[link.section]
            what = f"option {quote(name)} in {quote(link.section)}"
        else:
            name, known, what = link.section, self.values, f"section {quote(link.section)}"
        if self.reader.excuses(name):
            return ReportedError()
        return Error(f"the link finds no {what}{suggest(name, [*known])}", code="link")

    def elements(self, name: str, pieces: list[str]) -> Any:
        """The value: its one element, or a list of several."""
        if len(pieces) == 1 and is_text(pieces[0]) and pieces[0] == pieces[0].strip(BLANKS):
            text = str(pieces[0])
            value = infer_one(text) if self.infers else text
            if value is not text:
                self.check_number(name, text, value)
            return value
        texts, escaped = split(pieces)
        self.reader.budget.spend("values", len(texts) - 1)
        elements = infer(texts) if self.infers and not escaped else texts
        if elements is not texts:
            for text, element in zip(texts, elements, strict=True):
                self.check_number(name, text, element)
        return elements if len(elements) > 1 else elements[0]

    def check_number(self, name: str, text: str, value: Any) -> None:
        if self.reader.checking and (reason := lost_digits(text, value)):
            self.reader.warn(
                f"{quote(name)} reads as a number that prints differently ({reason}); "
                "if it is meant as text, put a backslash before it",
                code="lossy-number",
            )

    def check_text(self, name: str, pieces: list[str]) -> None:
        if splits_address(pieces):
            message = f'a ":" splits the value of {quote(name)} into a list; for text, write "\\:"'
            self.reader.warn(message, code="split-value")
        if loses_backslash(pieces):
            message = f"a backslash in the value of {quote(name)} is dropped; to keep it, write two"
            self.reader.warn(message, code="lost-backslash")


def _not_an_identifier(name: str) -> str:
    if name.startswith(("#", "//")):
        return 'only ";" starts a comment; put one first in this line'
    return (
        f"{quote(name)} is not an identifier: one starts with a letter or . $ : and goes on with "
        f"those, digits, blanks or _ ~ -; to allow it, set {advise('any_names', True)}"
        + name_lookalike(name)
    )


def _again(what: str, name: str, line: int) -> str:
    return f"the {what} {quote(name)} is here again, after line {line}; it may appear once"


def _cycle(chain: list[Address]) -> Error:
    names = " -> ".join("#".join(address) for address in chain)
    return Error(f"these links form a cycle: {names}", code="link")

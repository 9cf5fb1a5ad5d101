"""What the typed INI's statements mean: unique names, links, and typed elements."""

import re
from typing import TYPE_CHECKING, Any

from ..._base.errors import Error, LimitError, quote, suggest
from ..._base.numbers import BOOLEANS
from ..._base.values import MISSING, Values
from ..._kit.reader import Reader
from ..._kit.statements import Section
from ..._syntax.failure import name_lookalike
from .elements import NUMBER_STARTS, infer, infer_one, number, split
from .transformer import Foreign, Link, Option, unescape

if TYPE_CHECKING:
    from .dialect import Typed

Address = tuple[str, str]


class Reading:
    """The state of one read. Until the end, `values` holds each option's raw text or pieces."""

    def __init__(self, options: "Typed", reader: Reader) -> None:
        self.options = options
        self.reader = reader
        self.values: Values = {}
        self.section_starts: dict[str, int] = {}
        self.option_starts: dict[str, dict[str, int]] = {}
        self.linking: list[Address] = []
        self.depths: dict[Address, int] = {}

    def run(self) -> Values:
        self.collect()
        for address in self.linking:
            self.resolve(address, [])
        typed = self.options.infer and not self.reader.as_text
        for section, options in self.values.items():
            for name, raw in options.items():
                if type(raw) is not str:
                    options[name] = self.elements(raw, typed, (section, name))
                elif typed and raw and (raw[0] in NUMBER_STARTS or raw in BOOLEANS):
                    value = options[name] = infer_one(raw)
                    if self.reader.checking:
                        self.check_number(raw, value, (section, name))
        return self.values

    def collect(self) -> None:
        reader, tracing = self.reader, self.reader.tracing
        section: str | None = None
        options: Values = {}
        starts: dict[str, int] = {}
        for statement in reader.statements():
            if type(statement) is Option:
                name, pieces = statement.name, statement.value
                if type(name) is not str or "\\" in name:
                    name = self.identify(name)
                if name in starts:
                    self.repeated("option", name, starts[name])
                    continue
                if section is None:
                    message = f'{quote(name)} is outside any section; put a "[section]" above it'
                    reader.fault(message, code="no-section")
                    continue
                starts[name] = reader.start
                if pieces and len(pieces) == 1 and type(text := pieces[0]) is str and len(text) > 2:
                    options[name] = text
                else:
                    options[name] = self.keep(pieces or [], (section, name))
                if tracing:
                    token = _token(statement.name)
                    reader.note((section, name), [token], pieces or (), start=token)
            elif type(statement) is Section:
                section = self.identify(statement.name)
                options, starts = self.open(section)
                if tracing:
                    reader.note((section,), [_token(statement.name)], kind="section")

    def open(self, section: str) -> tuple[Values, dict[str, int]]:
        if section in self.values:
            self.repeated("section", section, self.section_starts[section])
        self.section_starts.setdefault(section, self.reader.start)
        return self.values.setdefault(section, {}), self.option_starts.setdefault(section, {})

    def keep(self, pieces: list[str | Link], address: Address) -> str | list[Any]:
        if len(pieces) == 1 and isinstance(pieces[0], str) and _is_text(pieces[0]):
            return str(pieces[0])
        if Link in map(type, pieces):
            self.linking.append(address)
            self.reader.computed.add(address)
        return [str(p) if isinstance(p, str) else p for p in pieces] or ""

    def identify(self, name: str | Foreign) -> str:
        if isinstance(name, Foreign) and not self.options.any_names:
            self.reader.fault(
                f"{quote(name.name)} is not an identifier: one starts with a letter or . $ : and "
                "goes on with those, digits, blanks or _ ~ -; the any_names option allows it"
                + name_lookalike(name.name),
                name.name,
                code="identifier",
            )
        return unescape(_token(name))

    def repeated(self, what: str, name: str, first: int) -> None:
        line = self.reader.source.place(first).line
        message = f"the {what} {quote(name)} is here again, after line {line}; it may appear once"
        self.reader.fault(
            message, code="duplicate-key" if what == "option" else "duplicate-section"
        )

    def resolve(self, address: Address, chain: list[Address]) -> list[str]:
        """The option's pieces, with those of its links' targets in their place."""
        section, name = address
        raw: str | list[Any] = self.values[section][name]
        if isinstance(raw, str):
            return [raw] if raw else []
        if address in self.depths:
            return raw
        chain.append(address)
        pieces: list[str] = []
        depth = 0
        for piece in raw:
            if isinstance(piece, Link):
                pieces += self.follow(piece, chain)
                depth = max(depth, 1 + self.depths.get(piece[:2], 0))
                if depth > self.reader.budget.limits.depth:
                    self.reader.fault(self.reader.budget.exceeded("depth"), piece)
            else:
                pieces.append(piece)
        chain.pop()
        if pieces and all(map(_is_text, pieces)):
            pieces = ["".join(pieces)]  # So that links that double a text do not double the list.
        self.depths[address] = depth
        self.values[section][name] = pieces
        return pieces

    def follow(self, link: Link, chain: list[Address]) -> list[str]:
        reader, target = self.reader, (link.section, link.option)
        reader.shared.add(target)
        if link.option not in self.values.get(link.section, ()):
            self.missing(link)
        elif target in chain:
            cycle = " -> ".join("#".join(step) for step in (*chain[chain.index(target) :], target))
            reader.fault(f"these links form a cycle: {cycle}", link, code="link")
        else:
            try:
                reader.budget.nest(len(chain))
                pieces = self.resolve(target, chain)
                reader.budget.spend("values", len(pieces) - 1 if pieces else 0)
                reader.budget.spend("text", sum(map(len, pieces)))
                return pieces
            except LimitError as error:
                reader.fault(error, link)
        return [_BROKEN]

    def missing(self, link: Link) -> None:
        if link.section in self.values:
            name, known = link.option, self.values[link.section]
            what = f"option {quote(name)} in {quote(link.section)}"
        else:
            name, known, what = link.section, self.values, f"section {quote(link.section)}"
        if not self.reader.excuses(name):
            error = Error(f"the link finds no {what}{suggest(name, [*known])}", code="link")
            self.reader.fault(error, link)

    def elements(self, pieces: list[str], typed: bool, address: Address) -> Any:
        if _BROKEN in pieces:
            return MISSING
        texts, escaped = split(pieces)
        self.reader.start = self.option_starts[address[0]][address[1]]
        self.reader.budget.spend("values", len(texts) - 1)
        elements = infer(texts) if typed and not escaped else texts
        if self.reader.checking and elements is not texts:
            for text, element in zip(texts, elements, strict=True):
                self.check_number(text, element, address)
        return elements if len(elements) > 1 else elements[0]

    def check_number(self, text: str, value: Any, address: Address) -> None:
        """A postcode or a version loses digits when it is taken for a number."""
        digits = text.lstrip("+-")
        if type(value) not in (int, float) or not digits.replace(".", "").isdigit():
            return
        if digits.startswith("0") and digits[1:2].isdigit() and type(value) is int:
            reason = "a leading 0 means octal"
        elif "." not in digits and value != number(text):
            reason = "beside a float it loses digits"
        elif re.fullmatch(r"0[0-9].*|.*\.[0-9]+0", digits):
            reason = "zeros are dropped"
        else:
            return
        self.reader.start = self.option_starts[address[0]][address[1]]
        self.reader.warn(
            f"{quote(address[1])} reads as a number that prints differently ({reason}); "
            "if it is meant as text, put a backslash before it",
            code="lossy-number",
        )


# Stands for the text of a link that was reported as an error. No file can hold a NUL.
_BROKEN = "\\\0"


def _token(name: str | Foreign) -> str:
    return name.name if isinstance(name, Foreign) else name


def _is_text(piece: str) -> bool:
    return piece[0] not in "\\,:"

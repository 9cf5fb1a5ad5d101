"""A file's outline and its folding ranges."""

from collections.abc import Iterator

from lsprotocol import types

from .._base.source import Source, line_end
from .._kit.trace import Mark
from .opened import Opened


def symbols(opened: Opened) -> list[types.DocumentSymbol]:
    """Return the file's sections, blocks and keys as a tree of symbols."""
    top: list[types.DocumentSymbol] = []
    holders: list[tuple[Mark, types.DocumentSymbol]] = []
    for mark in _own_marks(opened):
        while holders and not _holds(holders[-1][0], mark):
            holders.pop()
        symbol = _symbol(opened, mark)
        if holders:
            holder = holders[-1][1]
            holder.children = holder.children or []
            holder.children.append(symbol)  # type: ignore[attr-defined]
            if holders[-1][0].kind == "section":
                holder.range.end = symbol.range.end
        else:
            top.append(symbol)
        if mark.kind != "value":
            holders.append((mark, symbol))
    return top


def folds(opened: Opened) -> list[types.FoldingRange]:
    """Return a folding range for each symbol that spans several lines."""
    return list(_folds(symbols(opened)))


def _folds(found: list[types.DocumentSymbol]) -> Iterator[types.FoldingRange]:
    for symbol in found:
        if symbol.range.end.line > symbol.range.start.line:
            yield types.FoldingRange(symbol.range.start.line, symbol.range.end.line)
        yield from _folds(list(symbol.children or ()))


def _own_marks(opened: Opened) -> list[Mark]:
    marks = opened.analysis._reader.marks
    return sorted((m for m in marks if m.source.name == opened.name), key=lambda mark: mark.start)


def _holds(holder: Mark, mark: Mark) -> bool:
    return mark.kind != "section" if holder.kind == "section" else mark.start < holder.value[1]


def _symbol(opened: Opened, mark: Mark) -> types.DocumentSymbol:
    source: Source = mark.source
    names = (mark.names[0][0], mark.names[-1][1]) if mark.names else mark.value
    end = line_end(source.text, names[1]) if mark.kind == "section" else mark.value[1]
    is_value = mark.kind == "value"
    return types.DocumentSymbol(
        name=" ".join(source.text[slice(*names)][:200].split()) or '""',
        kind=types.SymbolKind.Property if is_value else types.SymbolKind.Namespace,
        range=opened.range(source.span(min(mark.start, names[0]), max(end, names[1]))),
        selection_range=opened.range(source.span(*names)),
        detail=" ".join(mark.raw[:60].split()) if is_value and mark.names else None,
    )

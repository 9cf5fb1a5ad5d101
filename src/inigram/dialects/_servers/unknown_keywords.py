"""Finding the statements whose first word the server does not know."""

import re
from collections.abc import Callable, Collection, Iterator
from functools import cache
from typing import Any

from ..._base.errors import quote, suggest
from ..._base.respelling import respelling
from ..._base.values import KeyPath
from ..._kit.edit_rules import Doubt
from .entries import entries, words_of
from .expectations import Expectation
from .server import Server
from .vocabulary import FIRST_BLOCK, FOREIGN

# Looking for a similar keyword is slow, and a file with more unknown ones has another problem.
MOST_HINTS = 50


def unknown_keywords(dialect: Server, path: KeyPath, value: Any) -> Iterator[Doubt]:
    """Yield a doubt for each unknown keyword at or under a path."""
    top = dialect._top()
    (table,) = top.tables
    find = cache(top.find)
    count = 0
    for here, item in entries(path, value):
        name = here[-1] if here else None
        if not isinstance(name, str) or name == FIRST_BLOCK:
            continue
        # dhcpd needs no blank after a keyword, as in `filename="a";` and `default:`.
        keyword = re.split(r"[=:(]", name)[0].lower()
        if keyword in table.all_keywords or not _must_be_keyword(find, here, item):
            continue
        count += 1
        close = similar(name, table.signatures) if count <= MOST_HINTS else []
        message = f"{dialect.name} has no keyword {quote(name)}{suggest(name, close)}"
        yield Doubt(here, "unknown-keyword", message, respelling(name, close))


def similar(name: str, known: Collection[str], cutoff: float = 0.6) -> list[str]:
    """Return the keywords that are like a name. The tables are longer than `suggest` takes."""
    import difflib

    return difflib.get_close_matches(name[:100].lower(), known, cutoff=cutoff)


def _must_be_keyword(find: Callable[[KeyPath], Expectation], path: KeyPath, value: Any) -> bool:
    """Tell whether the last name of a path can only be the first word of a statement."""
    if len(path) == 1:
        return True
    name, outer, expected = str(path[-1]), words_of(path[:-1]), find(path[:-1])
    if not expected.takes_statements or not FOREIGN.isdisjoint(outer):
        return False
    if outer[-1] == "group" and not isinstance(value, dict | list):
        return True  # The name of a group would have a block after it.
    may_follow_block = expected.after_block().after_literal(name).is_known
    return not (may_follow_block or expected.after(name, loosely=True).is_known)

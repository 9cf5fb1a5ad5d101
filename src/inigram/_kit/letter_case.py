"""Finding a name under another spelling, in the dialects that ignore letter case."""

from typing import Any

from .._base.values import KeyPath, Values, lookup
from .format import Format


def match_path(dialect: Format, values: Values, path: KeyPath) -> KeyPath:
    """Return the path with each name spelled as it is in the values."""
    spelled: KeyPath = ()
    holder: Any = values
    for step in path:
        if isinstance(step, str) and isinstance(holder, dict):
            step = match_names(dialect, spelled, [step], holder)[step]
        spelled += (step,)
        holder = lookup(holder, (step,))
    return spelled


def match_names(dialect: Format, path: KeyPath, names: Any, wanted: Any) -> dict[str, str]:
    """Map each of the names under a path to its spelling among `wanted`, or else to itself."""
    if not dialect.case_blind:
        return {name: name for name in names}
    spellings = {dialect.fold_name((*path, name)): name for name in wanted}
    others = (name for name in names if name not in wanted)
    found = {name: spellings.get(dialect.fold_name((*path, name)), name) for name in others}
    return {name: found.get(name, name) for name in names}

"""The typed INI's options."""

from dataclasses import dataclass

from ..._kit.dialect import Dialect


@dataclass(frozen=True, kw_only=True)
class TypedOptions(Dialect):
    infer: bool = True
    any_names: bool = False

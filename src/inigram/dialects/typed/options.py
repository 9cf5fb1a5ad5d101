"""The typed INI's options."""

from dataclasses import dataclass
from typing import Any

from ..._kit.dialect import Dialect


@dataclass(frozen=True, kw_only=True)
class TypedOptions(Dialect):
    infer: bool = True
    any_names: bool = False

    def decode_value(self, value: Any) -> Any:
        """Return a setting's value unchanged. It has its links and types already."""
        return value

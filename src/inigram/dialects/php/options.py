"""The options of the php dialect."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..._kit.owned import OwnedDialect

# Of any other key that repeats, PHP keeps only the last.
REPEATING = ("extension", "zend_extension")


@dataclass(frozen=True, kw_only=True)
class PHPOptions(OwnedDialect):
    evaluate: bool = False
    constants: Mapping[str, object] | None = field(default=None, hash=False)
    variables: Mapping[str, object] | None = field(default=None, hash=False)

    @property
    def repeated_keys(self) -> str:
        return "last" if self.evaluate else "list"

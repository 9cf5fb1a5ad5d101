"""The base class of all dialects."""

from dataclasses import dataclass
from typing import ClassVar

from .._base.values import Values
from .format import Format
from .reader import Origins, Reader
from .sections import Reading


@dataclass(frozen=True)
class Dialect(Format):
    """The base of every dialect. The dataclass fields of a subclass are its options.

    By default it reads and writes sections of string settings, so a dialect of that shape needs
    only a `name` and a `grammar`. Any other overrides the members in which it differs.
    """

    reading: ClassVar[type[Reading]] = Reading

    def read(self, reader: Reader) -> Values:
        """Return the values of a file. Only a format with blocks needs to override this."""
        return self._reading_class()(reader).run()

    def _reading_class(self) -> type[Reading]:
        # An option may have this name too, in a dialect that is older than this member.
        return self.reading if isinstance(self.reading, type) else Reading

    def _value_hooks(self) -> list[object]:
        reading = self._reading_class()
        return [self.read] if reading is Reading else [self.read, reading, self.decode_value]

    def _joins_layers_of(self, other: Format) -> bool:
        """Tell whether a file of this dialect and one of the other are finished together."""
        return False

    def _finish_layers(self, reader: Reader, values: Values, origins: Origins) -> None:
        """Do to the merged values of such files what their reads have left undone."""

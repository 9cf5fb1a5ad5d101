"""A dialect: a format, and the way to read it."""

from dataclasses import dataclass
from typing import ClassVar

from .._base.values import Values
from .format import Format
from .reader import Reader, is_foreign
from .sections import Reading


@dataclass(frozen=True)
class Dialect(Format):
    """The base of every dialect. A subclass's fields are its options.

    As it stands it reads and writes sections of string settings, so a dialect of that shape
    needs only a `name` and a `grammar`. Any other states how it differs.
    """

    reading: ClassVar[type[Reading]] = Reading

    def read(self, reader: Reader) -> Values:
        """Give the statements their meaning."""
        # An option may have this name too, in a dialect that is older than this member.
        reading = self.reading if isinstance(self.reading, type) else Reading
        if is_foreign(reading):
            reader.hooked = True
        return reading(reader).run()

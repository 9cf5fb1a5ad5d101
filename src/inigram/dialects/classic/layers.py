"""DEFAULT and interpolation over several files, as when one configparser reads them in turn."""

from ..._base.errors import Error
from ..._base.limits import too_deep_for_python
from ..._base.values import Values
from ..._kit.format import is_foreign
from ..._kit.reader import Origins, Reader, traced
from .options import MARKS, ClassicOptions
from .reading import ClassicReading


def can_join(first: ClassicOptions, other: ClassicOptions) -> bool:
    """Tell whether one configparser could read the files of both dialects."""
    # A reading of a subclass's own may rely on the values of its file being final.
    if is_foreign(other.read) or is_foreign(other.reading):
        return False
    options = ("interpolation", "lowercase", "default_section")
    return all(getattr(first, option) == getattr(other, option) for option in options)


def finish_layers(reader: Reader, values: Values, origins: Origins) -> None:
    """Give the merged sections their defaults, and then expand their references."""
    reading = ClassicReading(reader)
    if reading.dialect.default_section in values:
        _inherit(reader, reading.dialect.default_section, values, origins)
    if reading.dialect.interpolation:
        _interpolate(reading, reading.dialect.interpolation, values, origins)


def _inherit(reader: Reader, source: str, values: Values, origins: Origins) -> None:
    defaults = values[source]
    reader.inherited.update(defaults)
    for section, keys in values.items():
        lacking = {name: value for name, value in defaults.items() if name not in keys}
        try:
            keys.update(reader.inherit((section,), lacking, (source,)))
        except Error as error:
            raise _located(error, origins, section) from None
        origins.update({(section, name): origins[source, name] for name in lacking})


def _interpolate(reading: ClassicReading, style: str, values: Values, origins: Origins) -> None:
    reading.prepare_links(values, style)
    for section, keys in reading.written.items():
        for name, text in keys.items():
            if isinstance(text, str) and MARKS[style] in text:
                try:
                    values[section][name] = reading.final(section, name)
                except RecursionError:
                    raise _located(too_deep_for_python(), origins, section, name) from None
                except Error as error:
                    raise _located(error, origins, section, name) from None


def _located(error: Error, origins: Origins, *names: str) -> Error:
    origin = origins[names]
    assert not isinstance(origin, str)  # The environment comes later.
    reader, path = origin
    mark = traced(reader).nearest(path)
    return reader.sources[0].locate(error, mark.start if mark else 0)

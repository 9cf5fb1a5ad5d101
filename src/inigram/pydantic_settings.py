"""A settings source for pydantic-settings. It needs the extra `pydantic`."""

from collections.abc import Iterable

from pydantic_settings import BaseSettings, InitSettingsSource

from ._base.files.host import File
from ._kit.dialect import Dialect
from ._kit.reader import ReadOptions
from ._schema.models.shaping import Shaping
from ._tools.layers import Layers

__all__ = ["FileSource"]


class FileSource(InitSettingsSource):
    """A pydantic-settings source that reads files, and merges them as `inigram.load_all` does.

    Return one from a `BaseSettings` class's `settings_customise_sources`.

    settings_cls: the `BaseSettings` class.
    files: the paths or open files, from the lowest priority to the highest.
    dialect: a name such as "ini", a dialect object with its options, or "auto" to detect it.
    missing_ok: whether to skip files that do not exist.
    encoding: the encoding of files that are not UTF-8 and have no BOM.
    """

    def __init__(
        self,
        settings_cls: type[BaseSettings],
        files: Iterable[File],
        dialect: str | Dialect,
        *,
        missing_ok: bool = False,
        encoding: str | None = None,
    ) -> None:
        layers = Layers(dialect, ReadOptions(encoding), as_text=True)
        layers.add_files(files, missing_ok)
        for reader in layers.readers:
            reader.emit_warnings(2)
        shaped = Shaping(settings_cls, layers.joint_reader()).file(layers.values)
        super().__init__(settings_cls, shaped.value)

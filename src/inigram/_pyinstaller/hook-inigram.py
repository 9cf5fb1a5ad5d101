"""What PyInstaller cannot see for itself: modules that are imported by name, and the grammars."""

from PyInstaller.utils import hooks  # type: ignore[import-not-found,import-untyped,unused-ignore]

from inigram import grammar_path
from inigram.dialects import ENTRY_POINTS

# Other packages' dialects are found through their metadata.
datas, hiddenimports = hooks.collect_entry_point(ENTRY_POINTS)

datas.append((str(grammar_path("common").parent), "inigram/grammar"))
datas += hooks.collect_data_files("inigram", includes=["**/*.pl"])
# The modules of the extras would pull in packages that the program may not want.
_LEFT_OUT = ("._pyinstaller", "._server", ".lexers", ".pydantic_settings", ".diagrams")
hiddenimports += hooks.collect_submodules(
    "inigram", lambda name: not any(part in name for part in _LEFT_OUT)
)

"""`postgres -C NAME`, which reads the settings, prints one of them and exits. No server starts."""

import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

Values = dict[str, dict[str, str]]


def setting(file: Path, name: str) -> str | None:
    """Return a setting's value, or None if it is unknown or the file is refused."""
    with tempfile.TemporaryDirectory() as data:
        command = ["postgres", "-C", name, "-D", data, f"--config-file={file.absolute()}"]
        done = subprocess.run(command, capture_output=True)
    return done.stdout.decode(errors="replace")[:-1] if done.returncode == 0 else None


def read(file: Path, options: dict[str, Any]) -> Values | None:
    """The server must be asked for each name, so this gives the file's names that start with "x.".

    It takes any text for a name with a dot, and so prints the value as it has read it.
    """
    if setting(file, "port") is None:
        return None
    names: dict[str, str] = {}
    for name in re.findall(r"(?i)\bx\.\w+", file.read_text(encoding="utf-8")):
        names.setdefault(name.lower(), name)
    found = {name: setting(file, name) for name in names.values()}
    return {"": {name: value for name, value in found.items() if value is not None}}

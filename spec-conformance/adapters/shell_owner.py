"""dash and bash. They RUN the file, so give them only the suite's own cases."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

# With -a, the shell exports each name that is set. It finds no program, since PATH leads nowhere.
SCRIPT = 'set -a; . "$0" >/dev/null; /usr/bin/env -0'
ENVIRONMENT = {"PATH": "/nonexistent", "HOME": "/home/owner"}
SHELLS_OWN = {*ENVIRONMENT, "PWD", "SHLVL", "_"}


def variables(shell: str, file: Path) -> dict[str, str] | None:
    """Return the variables that sourcing a file sets, or None if it has a syntax error."""
    if subprocess.run([shell, "-n", file], capture_output=True).returncode:
        return None
    with tempfile.TemporaryDirectory() as folder:
        command = [f"/bin/{shell}", "-c", SCRIPT, file.absolute()]
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, env=ENVIRONMENT, cwd=folder
        )
    pairs = [entry.partition("=") for entry in done.stdout.decode().split("\0")[:-1]]
    return {
        name: value
        for name, _, value in pairs
        if name not in SHELLS_OWN and not name.startswith("BASH_FUNC_")
    }


def read(file: Path, options: dict[str, Any]) -> dict[str, Any] | None:
    """A file on which the two shells differ counts as refused."""
    values = variables("dash", file)
    return {"": values} if values is not None and values == variables("bash", file) else None

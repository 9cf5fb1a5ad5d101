"""java.util.Properties, reading from UTF-8."""

import json
import subprocess
from pathlib import Path
from typing import Any

Values = dict[str, dict[str, str]]


def read_all(files: list[Path]) -> list[Values | None]:
    """Return each file's values, or None if Java refuses it. One JVM reads them all."""
    command = ["java", Path(__file__).with_name("ReadProperties.java"), *files]
    output = subprocess.run(command, capture_output=True, check=True).stdout
    return [None if line == b"null" else {"": json.loads(line)} for line in output.splitlines()]


def read(file: Path, options: dict[str, Any]) -> Values | None:
    return read_all([file])[0]

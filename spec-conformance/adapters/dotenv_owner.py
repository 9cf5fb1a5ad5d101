"""python-dotenv, without interpolation."""

from pathlib import Path
from typing import Any

from dotenv import dotenv_values
from dotenv.parser import parse_stream


def read(file: Path, options: dict[str, Any]) -> dict[str, Any] | None:
    """A line that python-dotenv skips with a warning counts as a refusal of the file."""
    with file.open(encoding="utf-8") as stream:
        if any(binding.error for binding in parse_stream(stream)):
            return None
    return {"": dict(dotenv_values(file, interpolate=False))}

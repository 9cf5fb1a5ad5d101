"""The configobj package, as the owner of the `configobj` dialect."""

from pathlib import Path
from typing import Any

import configobj


def read(file: Path, options: dict[str, Any]) -> dict[str, Any] | None:
    """Return a file's values, with the keys above the first header in "", or None if refused."""
    try:
        config = configobj.ConfigObj(str(file), interpolation=False, encoding="utf-8")
    except configobj.ConfigObjError:
        return None
    top = {"": {key: config[key] for key in config.scalars}} if config.scalars else {}
    return top | {name: config[name].dict() for name in config.sections}

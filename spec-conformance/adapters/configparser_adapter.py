"""Python's configparser, behind the runner's protocol. It reads the classic dialect."""

import configparser
import json
import sys
from typing import Any

INTERPOLATIONS = {
    "basic": configparser.BasicInterpolation(),
    "extended": configparser.ExtendedInterpolation(),
}
SAME_OPTIONS = ("delimiters", "comment_prefixes", "default_section", "empty_lines_in_values")


def read(text: str, options: dict[str, Any]) -> dict[str, dict[str, str]]:
    marks = options.get("inline_comments")
    parser = configparser.ConfigParser(
        interpolation=INTERPOLATIONS.get(options.get("interpolation", "")),
        allow_no_value=options.get("allow_no_value", False),
        inline_comment_prefixes=("#", ";") if marks is True else marks or None,
        strict=options.get("strict", True),
        **{name: options[name] for name in SAME_OPTIONS if name in options},
    )
    if not options.get("lowercase"):
        parser.optionxform = str
    parser.read_string(text)
    names = parser.sections()
    if parser.defaults():
        names.insert(0, parser.default_section)
    return {name: dict(parser[name]) for name in names}


if __name__ == "__main__":
    _, file, options = sys.argv[1:]
    with open(file, encoding="utf-8") as handle:
        print(json.dumps(read(handle.read(), json.loads(options))))

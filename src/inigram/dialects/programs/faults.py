"""What a row's program refuses or misreads, although its dialect can write it.

Each function takes a file's values and text, and yields the faults that it has.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from ..._base.program import Fault
from ..._base.values import Values

_OPENSSL_NAME = r"(?:[A-Za-z0-9_!.%&*+,/;?@^~|-]|\\.|::)+"
_OPENSSL_DIRECTIVE = r"\.(?:include|pragma)\b.*"
_OPENSSL_MARK = r"""(?x)
    \\ (?P<escaped>.?)
  | \$ (?: \{ (?P<braced>[\w:]+) \} | \( (?P<bracketed>[\w:]+) \) | (?P<name>\w*(?:::\w+)?) )
"""
_NPM_QUOTED_LINE = r"""(?m)^[ \t]*([^;#=\n]+?)[ \t]*=[ \t]*("[^"\n]*"|'[^'\n]*')(.*)"""
# npm reads what is in double quotes as JSON. Single ones come off first.
_NPM_MISREAD = r"""'\s*".*"\s*'|"(?:[^\\]|\\\\)*(?:\\[^\\]|[\x00-\x1f]).*"""


def git_faults(values: Values, text: str) -> Iterator[Fault]:
    """git lists a key above the first header, but cannot look it up."""
    top = values.get("")
    for name in top if isinstance(top, Mapping) else ():
        yield Fault(("", name), name, "git ignores a key outside any section; name its section")


def npm_faults(values: Values, text: str) -> Iterator[Fault]:
    """npm takes quotes off only if nothing follows them and they hold valid JSON."""
    for name, quoted, rest in re.findall(_NPM_QUOTED_LINE, text):
        if rest.strip().startswith((";", "#")):
            reason = "npm keeps the quotes of a value that a comment follows; move the comment"
            yield Fault((name,), quoted, reason)
        elif quoted[1:-1] != quoted[1:-1].strip():
            yield Fault((name,), quoted, "npm drops the blanks at a value's ends, even in quotes")
        elif re.fullmatch(_NPM_MISREAD, quoted):
            reason = r"npm reads a quoted value as JSON; for a plain backslash, write \\"
            yield Fault((name,), quoted, reason)


def openssl_faults(values: Values, text: str) -> Iterator[Fault]:
    """OpenSSL limits the characters of names, and acts on "$" and backslashes in values."""
    defined: set[str] = set()
    has_directive = False  # An include may define any name, and a pragma may allow a plain "$".
    for section, name, value in _settings(values):
        path = (section, name)
        if re.fullmatch(_OPENSSL_DIRECTIVE, name):
            has_directive = True
            continue
        if not all(re.fullmatch(_OPENSSL_NAME, word) for word in (*section.split(), name)):
            yield Fault(path, f"{section} {name}", "OpenSSL does not allow this name")
        if value is None:
            yield Fault(path, name, "OpenSSL refuses a key without a value")
        written = str(value)
        section = section or "default"
        for mark in re.finditer(_OPENSSL_MARK, written, re.ASCII):
            found = mark[mark.lastgroup or 0]
            if mark.lastgroup == "escaped":
                if found not in tuple("\\$#\"'`"):
                    reason = r"OpenSSL takes a backslash for an escape; for a plain one, write \\"
                    yield Fault(path, written, reason)
            elif not has_directive and not _is_defined(found, section, defined):
                reason = (
                    'OpenSSL takes "$" for the start of a variable, and none of that name is set '
                    r"above; for a plain one, write \$"
                )
                yield Fault(path, written, reason)
        defined.add(f"{section}::{name}")


def _is_defined(variable: str, section: str, defined: set[str]) -> bool:
    given, _, name = variable.rpartition("::")
    return given == "ENV" or not defined.isdisjoint(
        [f"{given or section}::{name}", f"default::{name}"]
    )


def _settings(values: Values) -> Iterator[tuple[str, str, Any]]:
    """Yield the section, the name and the value of each line, the top section's first."""
    for section in sorted(values, key=bool):
        for settings in _as_list(values[section]):
            for name, value in settings.items() if isinstance(settings, Mapping) else ():
                yield from ((section, name, item) for item in _as_list(value))


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]

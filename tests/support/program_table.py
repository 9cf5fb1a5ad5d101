"""Writing the manual's page of programs and the pre-commit hook's file names from the table.

After a change to the table, run `PYTHONPATH=tests python -m support.program_table`.
"""

import re

from inigram._base.values import as_text
from inigram._kit.file_names import COPY_SUFFIXES
from inigram._tools.auto.names import TEMPLATE_SUFFIXES
from inigram.dialects.programs import PROGRAMS
from support.paths import ROOT

PAGE = ROOT / "docs/reference/programs.md"
HOOK = ROOT / ".pre-commit-hooks.yaml"
FMT_HOOK = """\
- <<: *check
  id: inigram-fmt
  name: inigram fmt
  description: Even out the spacing, indentation and blank lines of settings files.
  entry: inigram fmt
"""


def page():
    """Return the page, with its two tables written anew."""
    rows = sorted(PROGRAMS, key=lambda row: row.name.lower())
    programs = [
        f"| {row.name} | {_code(row.patterns)} | `{row.dialect}` | {_options(row)} | "
        f"{_code([row.source]) if row.source else ''} |\n"
        for row in rows
        if row.dialect
    ]
    formats = [
        f"| {re.sub('^an? ', '', row.name)} | {_code(row.patterns)}"
        f"{', if the text looks like one' if row.marker else ''} |\n"
        for row in rows
        if not row.dialect
    ]
    return _with_rows(_with_rows(PAGE.read_text(), "Program", programs), "Format", formats)


def hook():
    """Return the hooks' definitions, with the patterns of all rows that have a dialect."""
    patterns = [pattern for row in PROGRAMS if row.dialect for pattern in row.patterns]
    # A server's leases are no settings. Any other *.ini is, though its name gives no dialect.
    names = [_regex(name) for name in ["*.ini", *patterns] if not name.endswith(".leases")]
    copies = "|".join(map(_regex, COPY_SUFFIXES))
    # The hook is for the files that it can check, so it passes over templates and other formats.
    others = [
        name for row in PROGRAMS if not row.dialect and not row.marker for name in row.patterns
    ]
    excluded = "|".join(map(_regex, [*(f"*{suffix}" for suffix in TEMPLATE_SUFFIXES), *others]))
    return (
        HOOK.read_text().partition("  files: |\n")[0]
        + "  files: |\n    (?ix)(^|/)(\n      "
        + "\n      | ".join(names)
        + f"\n    )({copies})*$\n  exclude: (?i)(^|/)({excluded})({copies})*$\n"
        + FMT_HOOK
    )


def _regex(pattern):
    special = {"/**/": "/(.*/)?", "*": "[^/]*", ".": r"\."}
    return re.sub(r"/\*\*/|[*.]", lambda found: special[found[0]], pattern)


def _with_rows(text, heading, rows):
    table = rf"(?m)^(\| {heading} \|.*\n\| --- .*\n)(?:\|.*\n)*"
    return re.sub(table, lambda found: found[1] + "".join(rows), text)


def _code(words):
    return ", ".join(f"`{word}`" for word in words)


def _options(row):
    notes = [
        f"`{name}={','.join(value) if isinstance(value, tuple) else as_text(value)}`"
        for name, value in row.options.items()
    ]
    if row.interpolation:
        notes.append("[expands `%`](#programs-that-expand-percent-signs)")
    if row.allows_arrows:
        notes.append("`=>` gets no warning")
    return ", ".join(notes)


if __name__ == "__main__":
    PAGE.write_text(page())
    HOOK.write_text(hook())

"""Writing the manual's page of programs, and the hooks' and editors' file names, from the table.

After a change to the table, run `PYTHONPATH=tests python -m support.program_table`.
"""

import json
import re
import textwrap

from inigram._base.values import as_text
from inigram._kit.file_names import COPY_SUFFIXES
from inigram._tools.auto.names import TEMPLATE_SUFFIXES
from inigram.dialects.programs import PROGRAMS
from support.paths import ROOT

PAGE = ROOT / "docs/reference/programs.md"
HOOK = ROOT / ".pre-commit-hooks.yaml"
VSCODE = ROOT / "editors/vscode/files.json"
NEOVIM = ROOT / "editors/neovim/inigram.lua"
HELIX = ROOT / "editors/helix/languages.toml"

# Any *.ini holds settings, though its name gives no dialect.
PATTERNS = ["*.ini", *(pattern for row in PROGRAMS if row.dialect for pattern in row.patterns)]
# Templates and other formats, whose names may fit one of those patterns too.
EXCLUDED = [
    *(f"*{suffix}" for suffix in TEMPLATE_SUFFIXES),
    *(
        pattern
        for row in PROGRAMS
        if not row.dialect and not row.marker
        for pattern in row.patterns
    ),
]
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
    # A server's leases are no settings.
    names = [_regex(name) for name in PATTERNS if not name.endswith(".leases")]
    copies = "|".join(map(_regex, COPY_SUFFIXES))
    excluded = "|".join(map(_regex, EXCLUDED))
    return (
        HOOK.read_text().partition("  files: |\n")[0]
        + "  files: |\n    (?ix)(^|/)(\n      "
        + "\n      | ".join(names)
        + f"\n    )({copies})*$\n  exclude: (?i)(^|/)({excluded})({copies})*$\n"
        + FMT_HOOK
    )


def vscode():
    """Return the extension's list of files."""
    return json.dumps({"patterns": PATTERNS, "copySuffixes": COPY_SUFFIXES}, indent=2) + "\n"


def neovim():
    """Return Neovim's set-up, with its lists written anew."""
    lists = {"patterns": PATTERNS, "excluded": EXCLUDED, "copy_suffixes": COPY_SUFFIXES}

    def written(found):
        items = " ".join(f'"{item}",' for item in lists[found[1]])
        return f"local {found[1]} = {{\n{_wrapped(items)}\n}}"

    return re.sub(r"(?ms)^local (\w+) = \{$.*?^\}", written, NEOVIM.read_text())


def helix():
    """Return Helix's set-up, with a glob for each pattern, and one for the copies of them all."""
    globs = "".join(f'  {{ glob = "{pattern}" }},\n' for pattern in PATTERNS)
    copies = _wrapped(f"{{{', '.join(PATTERNS)}}} {{{', '.join(COPY_SUFFIXES)}}}")
    # In TOML, a backslash at the end of a line joins it to the next.
    lines = "".join(f"    {line.replace(' ', '')}\\\n" for line in copies.splitlines())
    start = HELIX.read_text().partition("file-types = [\n")[0]
    return f'{start}file-types = [\n{globs}  {{ glob = """\\\n{lines}  """ }},\n]\n'


def _wrapped(text):
    return textwrap.indent(textwrap.fill(text, 94, break_on_hyphens=False), "  ")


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


WRITERS = {PAGE: page, HOOK: hook, VSCODE: vscode, NEOVIM: neovim, HELIX: helix}

if __name__ == "__main__":
    for file, text in WRITERS.items():
        file.write_text(text())

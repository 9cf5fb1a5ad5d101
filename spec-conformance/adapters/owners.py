"""The programs that own the everyday formats, behind the runner's protocol.

Each function gives a file's values, or None if the program refuses it. They only read the files.
The owner of any other dialect is in DIALECT_owner.py beside this file, as `read(file, options)`.
"""

import importlib
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

Values = dict[str, dict[str, Any]]

GLIB_PYTHON = "/usr/bin/python3"  # Debian's python3-gi is for this one.
GLIB = """
import json, sys
from gi.repository import GLib

def text(keys, group, key):
    try:
        return keys.get_string(group, key)
    except GLib.Error:  # It has an escape that only lists have, or none that is known.
        return {"$raw": keys.get_value(group, key)}

for file in sys.argv[1:]:
    keys = GLib.KeyFile()
    try:
        keys.load_from_file(file, GLib.KeyFileFlags.KEEP_TRANSLATIONS)
        groups = keys.get_groups()[0]
        print(json.dumps({g: {k: text(keys, g, k) for k in keys.get_keys(g)[0]} for g in groups}))
    except GLib.Error:
        print("null")
"""
PHP = """
foreach (array_slice($argv, 1) as $file) {
    $values = @parse_ini_file($file, true);
    $pairs = [];
    foreach ($values ?: [] as $name => $value) $pairs[] = [(string) $name, $value];
    echo $values === false ? "null" : json_encode($pairs), "\\n";
}
"""
# The settings that systemd's dump of a unit shows, by section, each with the pattern of its line.
SYSTEMD_DUMP = {
    "Unit": {
        "Description": r"Description: (.*)",
        "Documentation": r"Documentation: (.*)",
        "ConditionHost": r"ConditionHost: (.*) untested",
    },
    "Service": {
        "Type": r"Type: (?!simple)(.*)",  # The default is shown too.
        "ExecStart": r"\tCommand Line: (.*)",
        "WorkingDirectory": r"WorkingDirectory: (/.+)",  # The default is "/".
        "Environment": r"Environment: (.*)",
    },
}


def call(*command: Any, **environment: str) -> tuple[bool, str]:
    done = subprocess.run(command, capture_output=True, env=os.environ | environment)
    return done.returncode == 0, done.stdout.decode(errors="replace")


def add(section: dict[str, Any], key: str, value: Any) -> None:
    if key not in section:
        section[key] = value
    elif isinstance(section[key], list):
        section[key].append(value)
    else:
        section[key] = [section[key], value]


def git(file: Path, includes: bool = False) -> Values | None:
    """git gives names in lower case, and no section that is empty."""
    flag = "--includes" if includes else "--no-includes"
    accepted, output = call("git", "config", "-f", file, flag, "-z", "--list")
    values: Values = {}
    for entry in output.split("\0")[:-1]:
        name, has_value, value = entry.partition("\n")
        header, _, key = name.rpartition(".")
        section, has_subsection, subsection = header.partition(".")
        section += f' "{subsection}"' if has_subsection else ""
        add(values.setdefault(section, {}), key, value if has_value else None)
    return values if accepted else None


def mysql(file: Path, groups: list[str] | None = None) -> Values | None:
    """my_print_defaults must be asked for each group. By default they are those of the file."""
    if groups is None:
        groups = re.findall(r"(?m)^\s*\[(.*?)\s*\]", file.read_text(errors="replace"))
    values: Values = {}
    for group in dict.fromkeys(map(str.lower, groups or ["none"])):
        accepted, output = call("my_print_defaults", f"--defaults-file={file.absolute()}", group)
        if not accepted:
            return None
        for option in f"\n{output}".removesuffix("\n").split("\n--")[1:]:
            key, has_value, value = option.partition("=")
            add(values.setdefault(group, {}), key, value if has_value else None)
    return values


def desktop(files: list[Path]) -> list[Values | None]:
    return [json.loads(line) for line in call(GLIB_PYTHON, "-c", GLIB, *files)[1].splitlines()]


def php(files: list[Path]) -> list[Values | None]:
    """Strings at the top level are the settings above the first header."""
    results: list[Values | None] = []
    for line in call("php", "-n", "-r", PHP, "--", *files)[1].splitlines():
        pairs, values = json.loads(line), {}
        for name, value in pairs or []:
            if isinstance(value, str):
                values.setdefault("", {})[name] = value
            else:
                values[name] = dict(enumerate(value)) if isinstance(value, list) else value
        results.append(None if pairs is None else json.loads(json.dumps(values)))
    return results


def systemd(file: Path) -> Values | None:
    """systemd prints only the settings that it knows. This gives those of SYSTEMD_DUMP."""
    command = ["systemd-analyze", "verify", "--man=no", str(file.absolute())]
    environment = os.environ | {"SYSTEMD_LOG_LEVEL": "debug"}
    done = subprocess.run(command, capture_output=True, env=environment)
    output, log = (data.decode(errors="replace") for data in (done.stdout, done.stderr))
    complaints = "Missing '='|Missing key name|outside of section|section header"
    if "-> Unit " not in output or re.search(rf"{re.escape(file.name)}:\d+: .*({complaints})", log):
        return None
    output = output.replace(f"\t\tDescription: {file.name}\n", "")  # That is the default.
    values: Values = {}
    for section, patterns in SYSTEMD_DUMP.items():
        for key, pattern in patterns.items():
            found = re.findall(rf"(?m)^\t\t{pattern}$", output)
            if key.startswith("Condition"):  # They are shown last first.
                found.reverse()
            for value in found:
                add(values.setdefault(section, {}), key, value)
    return values


def read(dialect: str, file: Path, options: dict[str, Any]) -> Values | None:
    if dialect == "git":
        return git(file, options.get("includes", False))
    if dialect in ("desktop", "php"):
        return {"desktop": desktop, "php": php}[dialect]([file])[0]
    if dialect in ("mysql", "systemd"):
        return {"mysql": mysql, "systemd": systemd}[dialect](file)
    values: Values | None = importlib.import_module(f"{dialect}_owner").read(file, options)
    return values


if __name__ == "__main__":
    values = read(sys.argv[1], Path(sys.argv[2]), json.loads(sys.argv[3]))
    if values is None:
        sys.exit("refused")
    print(json.dumps(values))

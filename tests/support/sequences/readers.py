"""The programs that own the formats. Each reads many files at once if it can, and starts no server.

A reader takes files, and returns for each its values, or None if the program refuses it.
"""

import configparser
import json
import os
import re
import subprocess
from collections.abc import Callable
from typing import NamedTuple

import configobj_owner
import configparser_adapter
import dotenv_owner
import krb5_owner
import postgresql_owner
import properties_owner
import shell_owner

import owners
from support.paths import TESTS


class Owner(NamedTuple):
    programs: tuple  # Their names in support.programs.
    read: Callable
    shows: Callable = dict  # The part of a model's values that the program prints.


def flat(values, path=()):
    """Return the list of values of each key, by its path."""
    if isinstance(values, list) and values and isinstance(values[0], dict):
        values = dict(enumerate(values))
    if not isinstance(values, dict):
        return {path: list(values) if isinstance(values, list) else [values]}
    parts = [flat(value, (*path, name)) for name, value in values.items()]
    return {key: value for part in parts for key, value in part.items()}


def each(read, *arguments):
    return lambda files: [read(file, *arguments) for file in files]


def classic(file):
    try:
        return configparser_adapter.read(file.read_text(encoding="utf-8"), {})
    except configparser.Error:
        return None


def scoped(files):
    scripts = TESTS / "owners" / "perl"
    texts = json.dumps([file.read_bytes().decode() for file in files])
    command = ["perl", "-I", scripts, "-MOneParser", scripts / "batch.pl"]
    return json.loads(subprocess.check_output(command, input=texts, text=True))


def mysql(file):
    groups = re.findall(r"(?m)^\s*\[(\w+)\]", file.read_text(encoding="utf-8"))
    return owners.mysql(file, [*groups, "included"])


def postgresql(file):
    """The server prints one setting in a run, so it is asked only for those that a line may set."""
    text = file.read_text(encoding="utf-8")
    names = set(re.findall(r"(?m)^[^#\n]*?\b(x\.\w+)", text))
    names |= {"x.included"} if "include" in text else set()
    found = {name: postgresql_owner.setting(file, name) for name in names}
    return {"": {name: value for name, value in found.items() if value is not None}}


def systemd(files):
    """Return each unit's conditions and assertions, which systemd shows as it has read them."""
    command = ["systemd-analyze", "verify", "--man=no", *files]
    environment = os.environ | {"SYSTEMD_LOG_LEVEL": "debug"}
    done = subprocess.run(command, capture_output=True, env=environment, encoding="utf-8")
    dumps = dict(re.findall(r"(?ms)^\t-> Unit (\S+):$(.*?)(?=^\t-> Unit |\Z)", done.stdout))
    results = []
    for file in files:
        unit = {}
        dump = dumps.get(file.name, "")
        for key, value in re.findall(r"(?m)^\t\t((?:Condition|Assert)\w+): (.*) untested$", dump):
            unit.setdefault(key, []).insert(0, value)  # They are shown last first.
        has_complaint = re.search(rf"{re.escape(file.name)}:\d+: ", done.stderr)
        results.append({"Unit": unit} if dump and not has_complaint else None)
    return results


def named(file):
    """named-checkconf prints a statement or an item on each line, indented by its depth."""
    accepted, output = owners.call("named-checkconf", "-p", file)
    views = {}
    for name, body in re.findall(r'(?ms)^view "(\w+)" \{$(.*?)^\};', output):
        view = views[name] = {}
        for key, value in re.findall(r"(?ms)^\t([\w-]+) +(\{.*?\}|[^\n]*);$", body):
            view.setdefault(key, []).extend(re.findall(r"[\w:]+", value.replace("/128", "")))
    return {"view": views} if accepted else None


def dhcpd(file):
    """dhcpd prints no values. It only tells whether the file is valid."""
    return {} if owners.call("dhcpd", "-t", "-cf", file)[0] else None


def only_unit(values):
    return {path: value for path, value in values.items() if path[0] == "Unit"}


def only_last(values):
    return {path: value[-1:] for path, value in values.items()}


OWNERS = {
    "classic": Owner((), each(classic)),
    "configobj": Owner((), each(configobj_owner.read, {})),
    "desktop": Owner(("GLib",), owners.desktop),
    "dhcpd": Owner(("dhcpd",), each(dhcpd), lambda values: {}),
    "dotenv": Owner((), each(dotenv_owner.read, {})),
    "git": Owner(("git",), each(owners.git, True)),
    "isc": Owner(("named-checkconf",), each(named)),
    "krb5": Owner(("libkrb5",), each(krb5_owner.read, {})),
    "mysql": Owner(("my_print_defaults",), each(mysql)),
    "named": Owner(("named-checkconf",), each(named)),
    "php": Owner(("php",), owners.php, only_last),
    "postgresql": Owner(("postgres",), each(postgresql)),
    "properties": Owner(("java",), properties_owner.read_all),
    "scoped": Owner(("Config::Scoped",), scoped),
    "shell": Owner(("dash", "bash"), each(shell_owner.read, {})),
    "systemd": Owner(("systemd-analyze",), systemd, only_unit),
}

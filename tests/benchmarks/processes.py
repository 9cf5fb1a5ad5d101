"""The benchmarks of whole processes: the start of the command, and a large file."""

import json
import os
import subprocess
import sys
import time
from functools import partial
from itertools import count
from pathlib import Path

import inputs
from timing import best, report, require, save

INIGRAM, CRUDINI = (Path(sys.executable).parent / name for name in ("inigram", "crudini"))


def printing(wanted, *calls):
    """The time of each call, after a check of what it prints."""
    for call in calls:
        require(subprocess.check_output(call, text=True), f"{wanted}\n", call)
    return best(*(partial(subprocess.check_output, call) for call in calls), rounds=30)


def starting(folder):
    text, values = inputs.ini("classic", 2)
    wanted, names = values["section_1"]["key_02"], ["section_1", "key_02"]
    for what, name in (("without `-d`", "app.ini"), ("on smb.conf", "smb.conf")):
        path = save(folder / name, text)
        mine, theirs = printing(
            wanted, [INIGRAM, "get", path, *names], [CRUDINI, "--get", path, *names]
        )
        report(f"`inigram get` {what}, as a process", "`crudini --get`", mine / theirs)

    path, key = str(folder / "app.ini"), "['section_1']['key_02']"
    ours = f"import inigram; print(inigram.load({path!r}, 'classic'){key})"
    peer = f"import configparser; c = configparser.ConfigParser(); c.read({path!r}); print(c{key})"
    mine, theirs = printing(wanted, [sys.executable, "-c", ours], [sys.executable, "-c", peer])
    report("A process that loads a 40-line file", "the same with configparser", mine / theirs)


def setting(folder):
    text, values = inputs.ini("classic", 2)
    path, numbers = save(folder / "app.ini", text), count()

    def run(*command):
        value = f"changed{next(numbers)}"  # An equal value would not be written.
        subprocess.check_call([*command, path, "section_1", "key_02", value])
        return text.replace(values["section_1"]["key_02"], value)

    calls = [partial(run, INIGRAM, "set"), partial(run, CRUDINI, "--set")]
    for call in calls:
        require(call(), path.read_text(), call)
    mine, theirs = best(*calls, rounds=30)
    report("`inigram set` without `-d`, as a process", "`crudini --set`", mine / theirs)


def measured(call, output):
    """A process's seconds and its peak memory in bytes. What it prints goes to a file."""
    with output.open("w") as handle:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(call, stdout=handle).pid, 0)
    require(status, 0, call)
    return time.perf_counter() - start, usage.ru_maxrss * 1024


def leases(folder):
    if sys.platform != "linux":
        return
    text, addresses = inputs.leases(58_000)
    path, printed = save(folder / "dhcpd.leases", text), folder / "leases.json"
    load = measured([INIGRAM, "load", path], printed)
    delete = measured([INIGRAM, "del", path, "lease", addresses[1000]], folder / "nothing")
    theirs, _ = measured([sys.executable, "-m", "json.tool", printed], folder / "again.json")
    require(list(json.loads(printed.read_text())["lease"]), addresses, "load")
    start, end = (text.index(f"lease {address} ") for address in addresses[1000:1002])
    require(path.read_text(), text[:start] + text[end:], "del")
    for command, (seconds, peak) in (("load", load), ("del", delete)):
        what = f"`inigram {command}` on 20 MB of leases"
        report(what, "`json.tool` on the same values", seconds / theirs)
        report(f"{what}, peak memory", "the file's size", peak / len(text))

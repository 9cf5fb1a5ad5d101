"""`inigram check`, and the pre-commit hook that calls it."""

import json
import re

from support.paths import ROOT


def test_check(write, command, process):
    write("good.iod", "k = 1\n"), write("slip.iod", "k = a#b\n"), write("bad.iod", "k\n")
    assert command("check", "good.iod", "--strict").returncode == 0
    assert command("check", "slip.iod").returncode == 0
    assert command("check", "slip.iod", "--strict").returncode == 1
    result = command("check", "none.iod", "bad.iod", "slip.iod")
    starts = [line.split(": ")[:2] for line in result.stdout.splitlines()]
    assert starts == [
        ["none.iod:1:1", "error"],
        ["bad.iod:1:2", "error"],
        ["slip.iod:1:6", "warning"],
    ]
    assert result.returncode == 1
    write(
        "shape.py",
        "import dataclasses\n@dataclasses.dataclass\nclass S:\n    k: bytes\n    m: int\n",
    )
    (fault,) = json.loads(
        process("check", "good.iod", "--schema", "shape:S", "--format", "json").stdout
    )
    assert [*fault][:7] == ["file", "line", "column", "severity", "code", "message", "includes"]
    assert [*fault][7:] == ["end_line", "end_column"]
    assert fault["code"] == "missing-key"


def test_the_pre_commit_hook_is_a_call_that_works(write, command):
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text()
    program, *arguments = hooks.split("entry:")[1].splitlines()[0].split()
    assert program == "inigram"
    assert command(*arguments, write("bad.iod", "[")).returncode == 1


def test_the_hook_passes_over_a_template_and_checks_an_odd_name(write, command):
    hook = (ROOT / ".pre-commit-hooks.yaml").read_text()
    excluded = re.search(r"exclude: (.*)", hook)[1]
    assert re.search(excluded, "named.conf.j2")
    assert not re.search(excluded, "named.conf.local")
    assert command("check", write("-x.ini", "[a]\nb = 1\n")).returncode == 0

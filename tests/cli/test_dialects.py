"""`inigram dialects` describes each dialect."""

import re

from inigram.dialects import BUILT_IN
from support.dialects import DIALECTS


def test_the_command_lists_the_dialects(command):
    listed = command("dialects").stdout
    assert re.findall(r"^(\w+):", listed, re.MULTILINE) == [*BUILT_IN]
    assert set(BUILT_IN) == set(DIALECTS)
    assert "files: .gitconfig" in listed and "includes=false" in listed
    assert "include.path" in command("dialects", "git").stdout
    assert command("dialects", "gti").returncode == 2


def test_the_command_says_what_a_file_gets_and_why(write, command):
    def explain(file):
        return command("dialects", "--for", file).stdout.splitlines()

    assert explain("missing/.pylintrc.bak") == [
        "dialect: classic",
        "options: inline_comments=true",
        "because: its name matches .pylintrc (Pylint)",
    ]
    assert explain("a.network")[1] == "options: merge_sections=false"
    assert explain("a.toml")[0] == "dialect: none"
    assert "it does not exist" in explain("missing.ini")[-1]
    file = write("a.ini", ";!noop\n[s]\n")
    dialect, reason = explain(file)
    assert dialect == "dialect: iod" and "line 1" in reason
    write("pyproject.toml", '[tool.inigram.files]\n"*.ini" = {dialect = "ini", quotes = true}\n')
    dialect, options, reason = explain(file)
    assert (dialect, options) == ("dialect: ini", "options: quotes=true")
    assert "pyproject.toml" in reason
    assert command("dialects", "git", "--for", file).returncode == 2

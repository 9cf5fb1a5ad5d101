"""The table `tool.inigram.files` of pyproject.toml gives files their dialects."""

import pytest

PROJECT = """[tool.inigram.files]
"typed/*.ini" = "typed"
"*.ini" = { dialect = "ini", quotes = true }
"""


def test_the_project_gives_files_their_dialects(write, command):
    write("pyproject.toml", PROJECT)
    write("typed/pyproject.toml", "[project]\nname = 'inigram-user'\n")
    text = '[s]\nk = "1, 2"\n'
    assert command("get", write("typed/a.ini", text), "s", "k").stdout == '["\\"1", "2\\""]\n'
    file = write("typed/deeper/tox.ini", text)
    assert command("get", file, "s", "k").stdout == "1, 2\n"
    for flags in (["-o", "quotes=off"], ["-d", "classic"]):
        assert command("get", file, "s", "k", *flags).stdout == '"1, 2"\n'


@pytest.mark.parametrize("pattern", ["./in/a.ini", "in/", "**/a.???"])
@pytest.mark.parametrize("header", ["tool.inigram.files", ' tool . "inigram" . files '])
def test_other_spellings_of_the_projects_settings(header, pattern, write, command):
    write("pyproject.toml", f'[{header}]\n"{pattern}" = {{dialect = "ini", comments = "//"}}')
    assert command("get", write("in/a.ini", "[s]\n// c\nk = 1\n"), "s", "k").stdout == "1\n"


@pytest.mark.parametrize(
    "table",
    [
        *('files."*" = "nope"', "files = 1", "a = 1", "["),
        'files."*" = {dialect = "ini", a = 1}',
        'files."*" = {dialect = "ini", quotes = "false"}',
        'files."*" = {dialect = "ini", inline_comments = "false"}',
        'files."*" = {dialect = "iod", default_section = 3}',
        'files.a.ini = "iod"',
        'files."*.{ini,cfg}" = "iod"',
    ],
)
def test_a_fault_in_the_projects_settings_is_named(table, write, command):
    write("pyproject.toml", f"[tool.inigram]\n{table}\n")
    result = command("load", write("a.ini", ""))
    assert result.returncode == 1 and "pyproject.toml: " in result.stderr

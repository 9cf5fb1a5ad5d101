"""The dialect "auto" and the pre-commit hook know a file by its name."""

import json
import re
import textwrap

import pytest

import inigram
from support.paths import ROOT

NAMES = {
    "git": ".gitconfig etc/gitconfig .gitmodules a/.git/config .config/git/config",
    "systemd": "a.service a@.timer a.netdev a.service.d/b.conf service.d/b.conf",
    "desktop": "a.desktop .directory index.theme mimeapps.list a.nmconnection",
    "php": "php.ini php.ini-production .user.ini etc/php/8.2/cli/conf.d/a.ini php/conf.d/a.ini",
    "mysql": "my.cnf .my.cnf my.ini etc/mysql/a.cnf mysql/conf.d/a.cnf",
    "ini": "smb.conf wg0.conf openssl.cnf pacman.conf .editorconfig",
    "classic": ".flake8 mypy.ini pytest.ini .pylintrc pip.conf .aws/config a.repo supervisord.conf",
}


@pytest.mark.parametrize(
    ("dialect", "file"), [(name, file) for name, files in NAMES.items() for file in files.split()]
)
def test_auto_and_the_hook_know_the_file(dialect, file, write):
    document = inigram.edit(write(file, ""), "auto")
    assert (document._state.dialect.name, document._state.source.guess) == (dialect, None)
    inigram.dump({"s": {"k": "v"}}, file, "auto")
    assert inigram.load(file, dialect) == {"s": {"k": "v"}}
    hook = (ROOT / ".pre-commit-hooks.yaml").read_text()
    assert re.search(textwrap.dedent(hook.split("files: |\n")[1].split("  exclude")[0]), file)


@pytest.mark.parametrize("file", ["a.service.in", "php.ini.j2", "conf.d/a.ini", "a.cnf", "config"])
def test_auto_does_not_know_the_file(file, write):
    assert inigram.edit(write(file, ""), "auto")._state.source.guess


def test_an_option_of_the_guess_keeps_the_guess(write, command):
    unit = write("a.service", "[S]\nA=1\nA=2\n")
    assert json.loads(command("load", unit).stdout) == {"S": {"A": ["1", "2"]}}
    assert json.loads(command("load", unit, "-o", "strict=false").stdout) == {"S": {"A": "2"}}

"""The dialect "auto" and the pre-commit hook know a file by its name."""

import json
import re
import textwrap
from pathlib import Path

import pytest

import inigram
from inigram._tools.auto.names import program_for
from support.paths import ROOT

NAMES = {
    "git": ".gitconfig etc/gitconfig .gitmodules a/.git/config .config/git/config",
    "systemd": "a.service a@.timer a.netdev a.service.d/b.conf service.d/b.conf",
    "desktop": "a.desktop .directory index.theme mimeapps.list a.nmconnection",
    "php": "php.ini php.ini-production .user.ini etc/php/8.2/cli/conf.d/a.ini php/conf.d/a.ini",
    "mysql": "my.cnf .my.cnf my.ini etc/mysql/a.cnf mysql/conf.d/a.cnf",
    "shell": "etc/default/grub etc/sysconfig/network-scripts/ifcfg-eth0 os-release",
    "dotenv": ".env .env.local app.env",
    "ini": "smb.conf wg0.conf openssl.cnf pacman.conf .editorconfig",
    "classic": ".flake8 mypy.ini pytest.ini .pylintrc pip.conf .aws/config a.repo supervisord.conf",
}


@pytest.mark.parametrize(
    ("dialect", "file"), [(name, file) for name, files in NAMES.items() for file in files.split()]
)
def test_auto_and_the_hook_know_the_file(dialect, file, write):
    document = inigram.edit(write(file, ""), "auto")
    assert (document._state.dialect.name, document._state.source.guess) == (dialect, None)
    data = {"s" if document._state.dialect.has_sections else "": {"k": "v"}}
    inigram.dump(data, file, "auto")
    assert inigram.load(file, dialect) == data
    hook = (ROOT / ".pre-commit-hooks.yaml").read_text()
    assert re.search(textwrap.dedent(hook.split("files: |\n")[1].split("  exclude")[0]), file)


@pytest.mark.parametrize("file", ["a.service.in", "php.ini.j2", "conf.d/a.ini", "a.cnf", "config"])
def test_auto_does_not_know_the_file(file, write):
    assert inigram.edit(write(file, ""), "auto")._state.source.guess


@pytest.mark.parametrize(
    ("file", "program"),
    [
        ("etc/sysctl.d/mpv.conf", "sysctl"),
        ("a.service.d/sssd.conf", "systemd's units"),
        ("php/8.2/mods-available/odbc.ini", "PHP"),
        ("fail2ban/filter.d/stunnel.conf", "Fail2ban"),
        ("dbus-1/services/a.service", "D-Bus"),
        ("sysconfig/app/setup.cfg", "setuptools"),
        (".git/modules/a/b/config", "Git"),
        ("sysusers.d/fwupd.conf", "a list for tmpfiles.d or sysusers.d"),
        (".env.toml", "TOML"),
        ("modules/a/config", None),
        ("meson.build", None),
        ("nginx/conf.d/a.conf", None),
        ("dbus-1/system.conf", None),
        ("php.ini.j2.bak", None),
    ],
)
def test_a_name_that_several_programs_use_goes_by_its_folder(file, program):
    assert getattr(program_for(f"/{file}"), "name", None) == program


@pytest.mark.parametrize("suffix", [".dpkg-dist", ".rpmnew", ".BAK", "~", ".example.orig"])
def test_a_copy_is_read_as_its_original(suffix, write):
    file = write(f"a.network{suffix}", "[Route]\nA=1\n[Route]\nA=2\n")
    assert inigram.load(file, "auto") == {"Route": [{"A": "1"}, {"A": "2"}]}


OTHER_FORMATS = [
    ("ssh.service", '<?xml version="1.0"?>\n', "XML"),
    ("mpv.conf", '{"a": 1}\n', "JSON"),
    ("a.service", "#!/bin/sh\nA=1\n", "a script"),
    ("a.toml", '[a]\nb = "c"\n', "TOML"),
    ("inventory.ini", "[web]\nwww ansible_port=22\n", "an Ansible inventory"),
    ("a.inf", '[Version]\r\nSignature="$Windows NT$"\r\n', "a Windows setup file"),
    ("project.godot", "config_version=5\n", "a Godot file"),
]


@pytest.mark.parametrize(("name", "text", "format"), OTHER_FORMATS)
def test_another_format_is_named_and_not_edited(name, text, format, write, command):
    file = write(name, text)
    assert format in command("load", file).stderr
    refused = command("set", file, "s", "k", "v")
    assert refused.returncode == 1 and f"this is {format}" in refused.stderr
    assert Path(file).read_bytes() == text.encode()


def test_binary_data_is_refused_whatever_its_name(write):
    with pytest.raises(inigram.DecodeError, match="not text"):
        inigram.load(write("a.link", "[Match]\nName=a\0\n"), "auto")


def test_the_library_names_a_format_without_a_dialect(write):
    file = write("a.toml", "[a]\nb = 1\n")
    with pytest.warns(inigram.ConfigWarning, match="TOML"):
        assert inigram.load(file, "auto") == {"a": {"b": "1"}}
    with pytest.warns(inigram.ConfigWarning, match="TOML"):
        document = inigram.edit(file, "auto")
    with pytest.raises(inigram.WriteError, match="TOML"):
        document["a"]["b"] = "2"
    assert str(document) == "[a]\nb = 1\n"
    with pytest.raises(inigram.WriteError, match="TOML"):
        inigram.dump({"a": {}}, file, "auto")
    inigram.edit(file, "classic")["a"]["b"] = "2"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.desktop", "#!/usr/bin/env xdg-open\n[s]\nk=1\n"),
        ("autorun.inf", "[s]\nk=1\n"),
        ("inventory.ini", "[s]\nk=1\n"),
        ("etc/default/app", "# It has sections.\n[s]\nk=1\n"),
    ],
)
def test_a_file_that_only_resembles_another_format_is_edited(name, text, write, command):
    file = write(name, text)
    assert command("set", file, "s", "k", "2").returncode == 0
    assert Path(file).read_text() == text.replace("1", "2")


def test_an_arrow_is_no_mistake_for_tuned(write):
    text = "[sysctl]\nkernel.pid_max=>4096\n"
    assert inigram.check(write("tuned/a/tuned.conf", text), "auto") == []
    assert [fault.code for fault in inigram.check(write("a.conf", text), "auto")] == ["arrow"]


def test_an_option_of_the_guess_keeps_the_guess(write, command):
    unit = write("a.service", "[S]\nA=1\nA=2\n")
    assert json.loads(command("load", unit).stdout) == {"S": {"A": ["1", "2"]}}
    assert json.loads(command("load", unit, "-o", "strict=false").stdout) == {"S": {"A": "2"}}

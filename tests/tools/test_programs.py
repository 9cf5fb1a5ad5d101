"""The table of programs, what is generated from it, and its rule for `%`."""

import configparser
import itertools
import re
import textwrap

import pytest

import inigram
from inigram._tools.auto.names import program_for
from inigram.dialects import find
from inigram.dialects.programs import PROGRAMS
from support import program_table


@pytest.mark.parametrize("file", program_table.WRITERS, ids=lambda file: file.name)
def test_a_generated_file_is_up_to_date(file):
    assert file.read_text() == program_table.WRITERS[file](), program_table.__doc__


@pytest.mark.parametrize("row", PROGRAMS, ids=lambda row: row.name)
def test_each_pattern_leads_to_its_row(row):
    hook = program_table.HOOK.read_text()
    files = textwrap.dedent(hook.split("files: |\n")[1].split("  exclude")[0])
    for pattern in row.patterns:
        path = "/" + pattern.replace("**", "a/b").replace("*", "x")
        assert program_for(path) is row, path
        if row.dialect and not pattern.endswith(".leases"):
            assert re.search(files, path), path
    if row.dialect:
        find(row.dialect)(**row.options)
        assert set(row.patterns) <= set(find(row.dialect).file_names)


def _is_written(document, key, value):
    try:
        document["s"][key] = value
    except inigram.WriteError as error:
        assert '"%%"' in error.message
        return False
    return True


def test_a_percent_sign_is_refused_just_where_configparser_rejects_it(write):
    document = inigram.edit(write("setup.cfg", "[s]\na = 1\nk = 2\n"), "auto")
    for pieces in itertools.product(["%", "(a)", "s", "d", "(", ""], repeat=4):
        value = "".join(pieces)
        parser = configparser.ConfigParser()
        parser.read_string(f"[s]\na = 1\n(a = 1\nk = {value}\n")
        try:
            parser["s"]["k"]
        except configparser.InterpolationSyntaxError:
            assert not _is_written(document, "k", value), value
        except configparser.InterpolationMissingOptionError:
            continue  # The names are not checked, since a program may supply more.
        else:
            assert _is_written(document, "k", value), value


@pytest.mark.parametrize(
    ("file", "key", "value", "is_written"),
    [
        ("supervisord.conf", "k", "%(program_name)s_%(process_num)02d", True),
        ("supervisord.conf", "k", "date +%Y", False),
        ("alembic.ini", "datefmt", "%H:%M", True),
        ("alembic.ini", "sqlalchemy.url", "db://a:p%40@h", False),
        ("setup.cfg", "k", inigram.Raw("5%"), False),
        ("setup.cfg", "k", "no sign", True),
        ("tox.ini", "k", "5%", True),
    ],
)
def test_each_owner_has_its_own_rule_for_percent_signs(file, key, value, is_written, write):
    document = inigram.edit(write(file, "[s]\nold = 1%\n"), "auto")
    assert _is_written(document, key, value) == is_written


def test_the_command_and_dump_refuse_a_percent_sign(write, command):
    file = write("setup.cfg", "[s]\n# off = 5%\nk = 1\n")
    assert "%%" in command("set", file, "s", "k", "5%").stderr
    assert "%%" in command("enable", file, "s", "off").stderr
    with pytest.raises(inigram.WriteError, match="%%"):
        inigram.dump({"s": {"k": "5%"}}, file, "auto")
    assert inigram.load(file, "classic") == {"s": {"k": "1"}}
    assert command("set", file, "s", "k", "5%", "-o", "interpolation=basic").returncode == 0
    assert command("set", file, "s", "j", "5%", "-d", "classic").returncode == 0
    assert inigram.load(file, "classic") == {"s": {"k": "5%%", "j": "5%"}}


@pytest.mark.parametrize(
    ("name", "wanted"),
    [("journald.conf", "[s]\nStorage=new\n"), ("openssl.cnf", "[s]\nStorage=old\nstorage=new\n")],
)
def test_the_command_finds_a_programs_own_key_in_any_case(name, wanted, command, write):
    file = write(f"etc/systemd/{name}", "[s]\nStorage=old\n")
    assert command("set", file, "s", "storage", "new").returncode == 0
    assert file.read_text() == wanted

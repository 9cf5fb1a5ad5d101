"""A save heeds the program that the file's name belongs to, in the library as in the command."""

import configparser
import subprocess

import pytest

import inigram
from support.programs import require

SETUP = "[s]\nTarget = x\n"


@pytest.mark.parametrize("dialect", ["classic", "auto"])
def test_save_refuses_what_configparser_would(dialect, write):
    file = write("setup.cfg", SETUP)
    document = inigram.edit(file, dialect)
    document["s"]["target"] = "y"
    with pytest.raises(configparser.DuplicateOptionError):
        configparser.ConfigParser().read_string(str(document))
    for save in (document.save, lambda: inigram.dump(document, file, dialect)):
        with pytest.raises(inigram.WriteError, match='"target" twice'):
            save()
    assert file.read_text() == SETUP


def test_the_command_writes_it_when_the_dialect_is_named(command, write):
    file = write("setup.cfg", SETUP)
    assert command("set", file, "", "top", "y").returncode == 1
    assert command("set", "-d", "classic", file, "", "top", "y").returncode == 0


PHP_INI = "[PHP]\nprecision = 1\n[Session]\nsession.name = A\n"
MY_CNF = "[mysqld]\nmax_connections=20\nloose-max-connections=30\nssl\n[server]\nskip-ssl\nport=1\n"


@pytest.mark.parametrize(
    ("name", "text", "words", "warning"),
    [
        ("php.ini", PHP_INI, "PHP session.name B", '"Session" > "session.name" on line 5'),
        ("php.ini", PHP_INI, "php precision 2", 'only in letter case from "PHP"'),
        ("a.service", "[Service]\n", "service User a", 'only in letter case from "Service"'),
        ("my.cnf", MY_CNF, "mysqld max_connections 40", '"loose-max-connections" on line 3'),
        ("my.cnf", MY_CNF, "mysqld ssl 1", '"skip-ssl" on line 6'),
        ("my.cnf", MY_CNF, "mysqld port 2", '"server" > "port" on line 8'),
        ("php.ini", PHP_INI, "Session precision 2", None),
        ("php.ini", PHP_INI + "extension=a\n", "PHP extension b", None),
        ("php.ini", PHP_INI + "[PATH=/a]\nprecision = 3\n", "PHP precision 2", None),
        ("php-fpm.conf", "[a]\nuser = a\n[b]\nuser = b\n", "a user c", None),
        ("my.cnf", MY_CNF + "[client]\nuser=a\n", "mysqld user b", None),
    ],
)
def test_an_edit_without_effect_is_warned_of(name, text, words, warning, command, write):
    file = write(name, text)
    for flags in (["--dry-run"], []):
        result = command("set", file, *words.split(), *flags)
        assert result.returncode == 0
        assert warning in result.stderr if warning else not result.stderr


def test_php_does_use_the_other_line(write):
    file = write("php.ini", "[PHP]\n[Other]\nprecision = 3\n")
    document = inigram.edit(file, "php")
    document["PHP"]["precision"] = "5"
    with pytest.warns(inigram.ConfigWarning, match="on line 4"):
        document.save()
    require("php")
    call = ["php", "-c", file, "-r", "echo ini_get('precision');"]
    assert subprocess.run(call, capture_output=True, text=True).stdout == "3"

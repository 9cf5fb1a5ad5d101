"""`inigram.perl`: when Perl runs, and how it fails. owners/test_config_scoped.py has its values."""

import subprocess
from dataclasses import make_dataclass
from pathlib import Path
from unittest import mock

import pytest

import inigram
from support.programs import require

PERL = inigram.Scoped(evaluate=inigram.perl)
REGEX = 'v = eval { my $s = "a b"; $s =~ s/ /_/; $s }\n'


@pytest.fixture
def processes():
    """The processes that are started during the test."""
    require("perl")
    started, popen = [], subprocess.Popen

    def start(*arguments, **keywords):
        started.append(popen(*arguments, **keywords))
        return started[-1]

    with mock.patch("subprocess.Popen", start):
        yield started


def test_a_read_has_one_process_and_ends_it(processes):
    assert inigram.loads('a = "x\\$"', PERL) == {"_GLOBAL": {"a": "x$"}}
    assert processes == []
    text = 'a = eval { ++$n } b = eval { ++$n } c = "$n"'
    for _ in range(2):
        assert inigram.loads(text, PERL) == {"_GLOBAL": {"a": 1, "b": 2, "c": "2"}}
    assert [process.returncode is not None for process in processes] == [True, True]


def test_variables_and_types(processes):
    variables = {"hosts": ("é", 2.5), "ports": {80: "http"}, "off": False}
    dialect = inigram.Scoped(evaluate=inigram.perl, variables=variables)
    text = "v = eval { [@hosts, $hosts->[1], \\%ports, $off, 1 < 2, '1', 6 / 2, undef, 9**9**9] }"
    wanted = ["é", 2.5, 2.5, {"80": "http"}, "", 1, "1", 3, None, "Inf"]
    assert repr(inigram.loads(text, dialect)["_GLOBAL"]["v"]) == repr(wanted)
    schema = make_dataclass("Schema", [("on", bool)])
    assert inigram.loads("on = eval { 'a' =~ /b/ }", PERL, schema=schema).on is False


def test_it_can_be_called(processes):
    assert inigram.perl("ucfirst 'a' =~ tr/a/b/r") == "B"


@pytest.mark.parametrize(
    ("code", "says", "line"),
    [
        ("1;\n die 'stop'", "Perl says: stop", 2),
        ("1 +", "syntax error", 1),
        ("system 'true'", "trapped by operation mask", 1),
        ("open my $f, '<', 'x'", "trapped by operation mask", 1),
        ("dbmopen my %h, 'x', 0600", "trapped by operation mask", 1),
        ("sub { 1 }", "CODE reference", 1),
        ("bless {}", "an object", 1),
        ("my $r = []; push @$r, $r; $r", "holds itself", 1),
        ("chr 0xD800", "not Unicode", 1),
    ],
)
def test_check_goes_on_after_an_error(code, says, line, processes, write):
    file = write("a.cfg", f"a = eval {{ {code} }}\nb = eval {{ warn 'next' }}")
    error, warning = inigram.check(file, PERL)
    assert (error.code, error.line) == ("expression", line)
    assert says in error.message
    assert (warning.code, warning.message) == ("warn", "next")


def test_an_unknown_variable_in_a_string_is_a_warning(processes):
    with pytest.warns(inigram.ConfigWarning, match="@example.*unknown-variable"):
        inigram.loads('a = "me@example.org"', PERL)


@pytest.mark.parametrize(
    ("code", "limit"),
    [
        ("1 while 1", {"seconds": 1}),
        ("'x' x 1000", {"text": 100}),
        ("[1 .. 100]", {"values": 50}),
        ("[[[[1]]]]", {"depth": 3}),
    ],
)
def test_limits(code, limit, processes):
    with pytest.raises(inigram.LimitError, match=f"{next(iter(limit))}="):
        inigram.loads(f"v = eval {{ {code} }}", PERL, limits=inigram.Limits(**limit))
    assert processes[0].returncode is not None


def test_without_a_perl_there_is_one_error(write, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    (error,) = inigram.check(write("a.cfg", 'a = eval { 1 } b = eval { 2 } c = "$x"'), PERL)
    assert error.code == "perl"
    assert "no perl on the PATH" in error.message


def test_a_perl_that_cannot_start_says_why(processes, monkeypatch):
    monkeypatch.setenv("PERL5OPT", "-MNot::Installed")
    with pytest.raises(inigram.ExpressionError, match="Perl has stopped: Can't locate Not/"):
        inigram.loads(REGEX, PERL)


def test_only_the_caller_can_turn_it_on(processes, write, command):
    file = write("a.cfg", REGEX)
    assert "inigram.perl (--perl)" in command("load", "-d", "scoped", file).stderr
    assert "isolation" in command("load", "-d", "scoped", "--perl", "--isolated", file).stderr
    assert command("load", "-d", "scoped", "-o", "evaluate=perl", file).returncode == 2
    entry = '"a.cfg" = { dialect = "scoped", evaluate = "inigram.perl" }'
    write("pyproject.toml", f"[tool.inigram.files]\n{entry}\n")
    assert command("load", file).returncode == 1
    assert processes == []


def test_the_command(processes, write, command):
    text = "%macro M m\n" + REGEX + "h = eval { join '', keys %{{ map { $_, 1 } 'a' .. 'z' }} }\n"
    file = write("a.cfg", text + "k = 1\n")
    assert command("get", "--perl", file, "_GLOBAL", "v").stdout == "a_b\n"
    assert command("set", "--perl", file, "_GLOBAL", "k", "2").returncode == 0
    assert Path(file).read_text() == text + "k = 2\n"
    php = write("php.ini", "a = E_ALL\n")  # Its option of the same name is a switch.
    assert command("get", "--perl", php).stdout == command("get", php).stdout


def test_the_cache(processes, write):
    def perl(code):
        return code

    perl.__qualname__ = "perl"
    file = write("a.cfg", REGEX)
    assert PERL.store_cache(file) == PERL.retrieve_cache(file) == {"_GLOBAL": {"v": "a_b"}}
    assert len(processes) == 1
    for other in (None, perl):
        with pytest.raises(inigram.CacheError, match="other options"):
            inigram.Scoped(evaluate=other).retrieve_cache(file)

"""Edits of shell files keep their expansions and commands, or are refused."""

import io
import shlex
from dataclasses import dataclass

import pytest

import inigram

pytestmark = pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")


def run(command, file, call):
    name, *arguments = shlex.split(call)
    return command(name, file, "", *arguments)


@pytest.mark.parametrize(
    ("before", "call", "after"),
    [
        ("export A=1 # c\n", "set A 'x y'", 'export A="x y" # c\n'),
        ("A= # c\n", "set A x", "A=x # c\n"),
        ("A= # c\n", "set B x", "A= # c\nB=x\n"),
        ("A=1\nB=2\n", "set A ''", "A=\nB=2\n"),
        ("A=1\n# c\nB=2\n", "set A 'x\ny'", 'A="x\ny"\n# c\nB=2\n'),
        ("format=1\ndone=2\n", "set done 3", "format=1\ndone=3\n"),
        ("A=1\nA=2\n", "set A '~'", 'A=1\nA="~"\n'),
        ('A="$B"\n', "set A '$B'", 'A="$B"\n'),
        ('A="$B"\n', "set A '$C'", 'A="\\$C"\n'),
        ("A=1\n", "set A '$C' --raw", "A=$C\n"),
        ("A=1 B=2; export A\n", "set A ''", "A= B=2; export A\n"),
        (
            "A=1\nif x; then\n  C=1\nfi\nexit\n",
            "set B 2",
            "A=1\nB=2\nif x; then\n  C=1\nfi\nexit\n",
        ),
        ('A="$A a"\n', "set A '$b' --list ' '", 'A="$A a \\$b"\n'),
        ("A=$B\n", "set A c --list x", 'A=$B""xc\n'),
        ('A="$(b c) d"\n', "set A 'c)' --list ' '", 'A="$(b c) d c)"\n'),
        ('A="$AB $A"\n', "del A --value '$AB' --list ' '", 'A="$A"\n'),
        ("A=($B 'c d')\n", "set A 'e f' --list ,", "A=($B 'c d' 'e f')\n"),
        ("A=(\n  b # c\n)\n", "set A d --list ' '", "A=(\n  b # c\n  d\n)\n"),
        ("A=(b $C)\n", "del A --value b --list ' '", "A=($C)\n"),
        (": '\n# b'\nA=1\n", "set A 1 --comment c", ": '\n# b'\n# c\nA=1\n"),
        ("export A='b\nc'\n", "disable A", "#export A='b\n#c'\n"),
    ],
)
def test_an_edit_changes_only_what_it_must(before, call, after, command, write):
    file = write("os-release", before)
    assert run(command, file, call).returncode == 0
    assert file.read_text() == after


@pytest.mark.parametrize(
    ("text", "call"),
    [
        ("export A=1 B=2\n", "del A"),
        ("A=1; run\n", "del A"),
        ("run; A=1\n", "disable A"),
        ("exit 0\n", "set A 1"),
        ("A=1; if x; then\n  y\nfi\nexit\n", "set A '1; run' --raw"),
        ("A=1 \\\n\n", "set B 2"),
        ("A=~\n", "set A b --list ' '"),
        ("#A=1; run\n", "enable A"),
        ("if x; then\n#A=1\n:\nfi\n", "enable A"),
        (": <<E\n#A=1\nE\n", "enable A"),
        ("A=1\n", "set a-b 1"),
    ],
)
def test_a_harmful_edit_is_refused(text, call, command, write):
    file = write("os-release", text)
    assert run(command, file, call).returncode != 0
    assert file.read_text() == text


@pytest.mark.parametrize(
    "line",
    [
        *["x && A=2", "A=2 | x", "A=2 &", "A=2 run", "A=2>file", "A = 2", "A+=2", "A[0]=2"],
        *["if x; then A=2; fi", "f() { A=2; }", "for A in b; do :; done", "case x in y) A=2; esac"],
        *[": ${A:=2}", 'B="${A=2}"', ": $((A += 1))", "((A++))", "read -r A", "declare -i A=2"],
        *["export 'A=2'", "eval A=2", "x || unset A", "unset A; A=2", "readonly A; A=2"],
        *["x || return\nA=2", "exit\nA=2", "A\\\n=2", "! A=2"],
    ],
)
def test_a_name_in_doubt_is_reported_and_locked(line):
    text = f"C=0\nA=1\n{line}\n"
    assert {d.code for d in inigram.check(io.BytesIO(text.encode()), "shell")} == {"conditional"}
    document = inigram.parse(text, "shell")
    table = document[""]
    for edit in (
        lambda: table.update(A="1"),
        lambda: table.update(A="3"),
        lambda: table.pop("A"),
        lambda: table.rename("A", "Z"),
        lambda: table.disable("A"),
    ):
        with pytest.raises(inigram.WriteError):
            edit()
    table["C"] = "4"
    assert str(document) == text.replace("C=0", "C=4")


def test_load_warns_of_a_value_that_a_command_may_change():
    with pytest.warns(inigram.ConfigWarning, match="may be set here"):
        assert inigram.loads("A=1\nx && A=2\n", "shell") == {"": {"A": "1"}}


def test_a_rename_cannot_lose_an_export():
    with pytest.raises(inigram.WriteError, match="named in a command"):
        inigram.parse("A=1\nexport A\n", "shell")[""].rename("A", "B")


def test_merge_copies_expansions(command, write):
    new = 'A="$X"\nB="$X\n\ty"\nC=1\nC=$(x)\nD=(a b)\n'
    file = write("os-release", "A='$X'\n")
    assert command("merge", file, write("other/os-release", new)).returncode == 0
    assert file.read_text() == new.replace("C=1\n", "")


@pytest.mark.parametrize("dialect", ["shell", "dotenv"])
@pytest.mark.parametrize("raw", ["'x", '"x', 'x\nZ="'])
def test_a_quote_cannot_pair_with_one_far_away(dialect, raw):
    text = "A=1\nB=2\nC=3\nD=4\n# '\n# \"\n"
    document = inigram.parse(text, dialect)
    with pytest.raises(inigram.WriteError):
        document[""]["A"] = inigram.Raw(raw)
    assert str(document) == text


@pytest.mark.parametrize("dialect", ["shell", "dotenv"])
def test_a_schema_reads_and_writes_the_keys(dialect):
    @dataclass
    class Settings:
        PORT: int
        DEBUG: bool

    assert inigram.loads("PORT='80'\nDEBUG=yes\n", dialect, schema=Settings) == Settings(80, True)
    assert inigram.dumps(Settings(80, False), dialect) == "PORT=80\nDEBUG=false\n"

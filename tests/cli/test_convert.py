"""`inigram convert` keeps the values, or says what it could not keep."""

import json

import pytest

import inigram
from support.dialects import DIALECTS


@pytest.mark.parametrize("dialect", DIALECTS)
def test_convert_there_and_back(command, dialect):
    section = "s" if DIALECTS[dialect].has_sections else ""
    data = {section: {"k": "x; y, $z %PATH%", "m": "no"}}
    there = command("convert", "-", "-d", "json", "--to", dialect, stdin=json.dumps(data))
    back = command("convert", "-", "-d", dialect, "--to", "json", stdin=there.stdout)
    assert json.loads(back.stdout) == data
    assert "comments are not carried over" in back.stderr


@pytest.mark.parametrize(
    ("text", "status", "says"),
    [
        ('{"s": {"k": [1, 2]}}', 1, '"s" > "k": som cannot hold a list'),
        ('{"s": {"k": 1}}', 0, 'back as text: 1 here, the first at "s" > "k"'),
        ('{"s": {},\n "s": {}}', 1, "twice"),
        ('{"s":\n  x}', 1, "<stdin>:2:3: this is not valid JSON"),
        ('{"s": {"k": "\\ud800"}}', 1, "surrogate"),
        ("[1]", 1, "only a mapping"),
        ("[" * 100_000, 1, "--limit depth="),
    ],
    ids=lambda value: str(value)[:20],
)
def test_convert_alters_nothing_in_silence(command, text, status, says):
    result = command("convert", "-", "-d", "json", "--to", "som", stdin=text)
    assert result.returncode == status
    assert says in result.stderr


def test_convert_keeps_phps_spellings(write, command):
    text = '[s]\na = "Off"\nb = none\nc[] = ${HOME}/y\n'
    assert command("convert", write("php.ini", text), "--to", "php").stdout == text


def test_convert_keeps_a_list_of_sections(write, command):
    text = "[Route]\nA=1\n\n[Route]\nA=2\n"
    assert command("convert", write("a.network", text), "--to", "systemd").stdout == text
    with pytest.raises(inigram.WriteError, match="merge_sections=False"):
        inigram.dumps(inigram.load("a.network", "auto"), "systemd")

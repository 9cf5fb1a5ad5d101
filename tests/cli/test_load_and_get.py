"""`inigram load` and `inigram get` print values, in each output format."""

import json
import subprocess

import pytest

from support.samples import ASCII_LOCALE, INI


def test_load_prints_utf_8_json_in_any_locale(app, process):
    result = process("load", app, **ASCII_LOCALE)
    server = {"port": "80", "hosts": ["a", "é"], "key": {"$base64": "AP8A"}}
    assert (json.loads(result.stdout), result.stderr) == ({"server": server}, "")
    assert "é" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        (["server", "port"], "80\n"),
        (["server", "hosts"], '["a", "é"]\n'),
        (["server", "-o", "numbers=true", "hosts", "1"], "é\n"),
    ],
)
def test_get(app, command, arguments, output):
    assert command("get", app, *arguments).stdout == output


@pytest.mark.parametrize(
    ("call", "output"),
    [
        ("", '{"": {"top": "0"}, "s": {"a": "1", "list": "x,y", "r": ["p", "q"]}}\n'),
        ("--names", "\ns\n"),
        ("s --names", "a\nlist\nr\n"),
        ("s b --default z", "z\n"),
        ("t b --default z --format sh", "b=z\n"),
        ("s a --default z", "1\n"),
        ("s r --last", "q\n"),
        ("--format lines", "[] top = 0\n[s] a = 1\n[s] list = x,y\n[s] r = p\n[s] r = q\n"),
        ("--format sh --last", "top=0\ns_a=1\ns_list=x,y\ns_r=q\n"),
        ("s r --format sh", 'r=\'["p", "q"]\'\n'),
    ],
)
def test_get_flags(call, output, write, command):
    assert command("get", "-d", "ini", write("f", INI), *call.split()).stdout == output


def test_the_shell_gets_text_and_never_code(write, command):
    value = "$(echo no) `x` 'a' \"b\" \\ ;\n*"
    file = write("a.iod", "")
    command("set", file, "s", "k", value)
    script = command("get", file, "s", "--format", "sh").stdout + 'printf %s "$k"'
    assert subprocess.run(["sh", "-c", script], capture_output=True, text=True).stdout == value
    assert command("get", file, "--format", "lines").stdout.count("\n") == 1


@pytest.mark.parametrize("text", ["[s]\nk = 1\na;b = 2", "[a]\nb_c = 1\n[a_b]\nc = 2", "1 = x"])
def test_a_name_that_the_shell_cannot_hold(text, write, command):
    result = command("get", "-d", "ini", write("f", text), "--format", "sh")
    assert (result.returncode, result.stdout) == (1, "")

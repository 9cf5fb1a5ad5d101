import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import inigram
from support.dialects import DIALECTS
from support.paths import ROOT

APP = '[server]\nport = 80 ; http\nhosts = ["a", "é"]\nkey = !hex 00ff00\n'
ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.fixture
def app(write):
    return write("app.iod", APP)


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
    ("arguments", "status", "says"),
    [
        (
            "get app.iod server prot",
            1,
            'app.iod: there is no "prot" in "server"; did you mean "port"?',
        ),
        ("get app.iod server port x", 1, "single value"),
        ("del app.iod nothing", 1, "there is no"),
        ("set app.iod server x", 1, "this is a section"),
        ("load none.iod", 1, "none.iod: no such file"),
        ("load .", 1, "is a directory"),
        ("load app.iod -o forbid=hex,json", 1, "app.iod:3:9: the json encoding is not allowed"),
        ("load app.iod --limit values=2", 1, "--limit values="),
        ("load app.iod -d nope", 2, "there is no dialect"),
        ("load app.iod -o number=true", 2, 'did you mean "numbers"'),
        ("load app.iod -o numbers=maybe", 2, "true or false"),
        ("load app.iod -o variables=x", 2, "JSON object"),
        ("load app.iod -o ignore=nope", 2, "ignore takes"),
        ("load app.iod --limit depth=x", 2, "whole number"),
        ("load app.iod --encoding hex", 2, "no text encoding"),
        ("set app.iod a b --json [", 2, "not valid JSON"),
        ("check app.iod --schema no.module:X", 2, "cannot use the schema"),
        ("", 2, "usage"),
    ],
)
def test_failures(app, command, arguments, status, says):
    result = command(*arguments.split())
    assert (result.returncode, result.stdout) == (status, "")
    assert says in result.stderr
    assert app.read_text(encoding="utf-8") == APP


@pytest.mark.parametrize(("arguments", "status"), [(["load", "none.iod"], 1), (["load"], 2)])
def test_a_process_fails_as_the_function_does(app, command, process, arguments, status):
    inside, outside = command(*arguments), process(*arguments)
    assert (inside.returncode, outside.returncode) == (status, status)
    assert inside.stderr.splitlines()[-1] == outside.stderr.splitlines()[-1]


def test_an_error_shows_its_line_clipped_and_escaped(command):
    result = command("load", "-", "-d", "iod", stdin="[日本\x1b" + "x" * 5 + "\n")
    assert result.stderr.splitlines()[1:] == ["    [日本\\x1bxxxxx", "    " + " " * 14 + "^"]
    assert len(command("load", "-", "-d", "iod", stdin="x" * 100_000).stderr) < 400


@pytest.mark.parametrize(("environment", "coloured"), [({}, True), ({"NO_COLOR": "1"}, False)])
def test_colour_on_a_terminal(write, environment, coloured):
    ours, theirs = os.openpty()
    clean = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    call = [sys.executable, "-m", "inigram", "load", write("a.iod", "[")]
    subprocess.run(call, stderr=theirs, env=clean | environment)
    assert (b"\x1b[" in os.read(ours, 1000)) == coloured
    os.close(ours), os.close(theirs)


def test_set_and_del(app, process):
    for call in [
        ["set", app, "server", "port", "é;"],
        ["set", app, "server", "hosts", "0", "b"],
        ["set", app, "new", "k", "--json", '{"$base64": "/w=="}'],
        ["set", app, "new", "k", "--add", "--", "-x"],
        ["del", app, "server", "key"],
    ]:
        assert process(*call, **ASCII_LOCALE).returncode == 0
    assert app.read_text(encoding="utf-8") == (
        '[server]\nport = "é;" ; http\nhosts = ["b", "é"]\n\n[new]\nk = !base64 /w==\nk = -x\n'
    )


def test_set_says_when_a_number_has_become_a_string(write, command):
    call = ("set", write("a.ini", "[s]\nk = 1\n"), "-d", "typed", "s", "k")
    assert "string now" not in command(*call, "two\nlines").stderr  # This one is refused.
    assert "string now" in command(*call, "2").stderr


def test_a_dry_run_and_standard_input_change_no_file(app, command):
    diff = command("set", app, "server", "port", "81", "--dry-run").stdout
    assert "\n-port = 80 ; http\n+port = 81 ; http\n" in diff
    assert app.read_text(encoding="utf-8") == APP
    assert command("del", "-", "-d", "iod", "server", stdin=APP + "[b]\n").stdout == "[b]\n"


def test_commands_at_once_lose_no_edit(app, process):
    with ThreadPoolExecutor(8) as pool:
        results = pool.map(lambda n: process("set", app, "s", f"k{n}", n), range(8))
    assert [result.returncode for result in results] == [0] * 8
    assert inigram.load(app, "iod")["s"] == {f"k{n}": str(n) for n in range(8)}


def test_check(write, command, process):
    write("good.iod", "k = 1\n"), write("slip.iod", "k = a#b\n"), write("bad.iod", "k\n")
    assert command("check", "good.iod", "--strict").returncode == 0
    assert command("check", "slip.iod").returncode == 0
    assert command("check", "slip.iod", "--strict").returncode == 1
    result = command("check", "none.iod", "bad.iod", "slip.iod")
    starts = [line.split(": ")[:2] for line in result.stdout.splitlines()]
    assert starts == [
        ["none.iod:1:1", "error"],
        ["bad.iod:1:2", "error"],
        ["slip.iod:1:6", "warning"],
    ]
    assert result.returncode == 1
    write(
        "shape.py",
        "import dataclasses\n@dataclasses.dataclass\nclass S:\n    k: bytes\n    m: int\n",
    )
    (fault,) = json.loads(
        process("check", "good.iod", "--schema", "shape:S", "--format", "json").stdout
    )
    assert [*fault][:7] == ["file", "line", "column", "severity", "code", "message", "includes"]
    assert [*fault][7:] == ["end_line", "end_column"]
    assert fault["code"] == "missing-key"


def test_the_pre_commit_hook_is_a_call_that_works(write, command):
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text()
    program, *arguments = hooks.split("entry:")[1].splitlines()[0].split()
    assert program == "inigram"
    assert command(*arguments, write("bad.iod", "[")).returncode == 1


@pytest.mark.parametrize("dialect", DIALECTS)
def test_convert_there_and_back(command, dialect):
    data = {"s": {"k": "x; y, $z %PATH%", "m": "no"}}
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


def test_tree(write, command):
    path = write("a.iod", "[s]\r k = 1 ; c")
    assert command("tree", path).stdout.splitlines()[3:] == [
        "  key 2:2-2:11",
        '    NAME 2:2-2:3 "k"',
        '    TEXT 2:6-2:7 "1"',
        '    COMMENT 2:8-2:11 "; c"',
    ]
    key = json.loads(command("tree", path, "--format", "json").stdout)["children"][1]
    assert (key["rule"], key["line"], key["children"][1]["start_pos"]) == ("key", 2, 9)
    assert 'the "]"' in command("tree", write("b.iod", "[s")).stderr


def start(*arguments):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    # A shell's background jobs ignore Ctrl-C, and would pass that on.
    return subprocess.Popen(
        [sys.executable, "-m", "inigram", *arguments],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **pipes,
    )


def test_a_closed_pipe_ends_quietly(app):
    with start("load", app) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_ctrl_c_ends_quietly():
    with start("load", "-", "-d", "iod") as process:
        process.stdin.write(b";" * 1_000_000)  # More than a pipe holds, so it is reading by now.
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == (b"", 130)

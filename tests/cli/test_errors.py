"""How the command fails: its messages, its exit status, a closed pipe and Ctrl-C."""

import os
import signal
import subprocess
import sys

import pytest

from support.samples import APP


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


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("mysql", "!includedir missing\n"),
        ("krb5", "includedir /missing\n"),
        ("krb5", "include /missing\n"),
        ("postgresql", "include_dir 'missing'\n"),
        ("postgresql", "include 'missing'\n"),
        ("named", 'include "missing";\n'),
        ("dhcpd", 'include "missing";\n'),
        ("iod", ";!include missing\n"),
        ("scoped", "%include missing\n"),
    ],
)
def test_a_missing_include_advises_an_option_that_works(write, command, dialect, text):
    file = write("file", text)
    assert "-o includes=false" in command("load", "-d", dialect, file).stderr
    assert command("load", "-d", dialect, file, "-o", "includes=false").returncode == 0

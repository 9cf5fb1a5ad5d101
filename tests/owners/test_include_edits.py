"""The owners follow the includes that we add or enable, and not those that we take away."""

import subprocess
from pathlib import Path

import krb5_owner
import postgresql_owner
import pytest

import inigram
from support.programs import require

NAMES = ["x.cnf", "it's a #1; é.cnf"]


def output(*command):
    require(command[0])
    done = subprocess.run(command, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def printed(*command):
    status, text = output(*command)
    assert status == 0, text
    return text


def ask_named(file):
    return printed("named-checkconf", "-p", file)


def ask_mariadb(file):
    return printed("my_print_defaults", f"--defaults-file={file}", "a")


def ask_postgres(file):
    require("postgres")
    assert postgresql_owner.setting(file, "x.a") == "1"
    return str(postgresql_owner.setting(file, "x.n"))


def ask_kerberos(file):
    try:
        krb5_owner.library()
    except OSError:
        pytest.skip(f"needs {krb5_owner.LIBRARY}, from Debian's libkrb5-3")
    values = krb5_owner.read(file, {})
    assert values["a"]["k"] == "1"
    return str(values)


def ask_perl(file):
    require("Config::Scoped")
    script = "print %{Config::Scoped->new(file => shift, warnings => 'off')->parse}"
    return printed("perl", "-MConfig::Scoped", "-e", script, file)


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("dialect", "keyword", "text", "included", "ask"),
    [
        ("named", "include", "options { };", "acl marker { any; };", ask_named),
        ("mysql", "!include", "[a]\nk=1", "[a]\nmarker=1\n", ask_mariadb),
        ("mysql", "!includedir", "[a]\nk=1", "[a]\nmarker=1\n", ask_mariadb),
        ("postgresql", "include", "x.a = 1", "x.n = marker\n", ask_postgres),
        ("postgresql", "include_if_exists", "x.a = 1", "x.n = marker\n", ask_postgres),
        ("postgresql", "include_dir", "x.a = 1", "x.n = marker\n", ask_postgres),
        ("krb5", "include", "[a]\n k = 1", "[a]\nmarker = 1\n", ask_kerberos),
        ("krb5", "includedir", "[a]\n k = 1", "[a]\nmarker = 1\n", ask_kerberos),
        ("scoped", "%include", "a { k = 1 }", "marker { k = 1 }", ask_perl),
    ],
)
def test_each_edit(dialect, keyword, text, included, ask, name, tmp_path):
    target = tmp_path / (name.replace("'", "") if dialect == "scoped" else name)
    if keyword.endswith("dir"):
        target.mkdir()
        for file in ("a.cnf", "a.conf"):
            (target / file).write_text(included)
    else:
        target.write_text(included)
    doc = inigram.parse(text, dialect)
    steps = [(doc.add, True), (doc.disable, False), (doc.enable, True), (doc.remove, False)]
    for number, (edit, is_followed) in enumerate(steps):
        edit(keyword, str(target))
        file = tmp_path / str(number)  # Kerberos caches a file by its name.
        file.write_text(str(doc))
        assert ("marker" in ask(file)) == is_followed


NAMED = """\
acl a { any; };
options { listen-on { any; }; rate-limit { slip 1; }; };
controls { };
logging { channel c { null; }; };
key k { algorithm hmac-sha256; secret "AAAA"; };
view v { zone z { type forward; forwarders { 10.0.0.1; }; }; };
"""
DHCPD = """\
key k { algorithm hmac-md5; secret AAAA; }
zone z. { primary 10.0.0.1; }
class "c" { match hardware; }
subclass "c" 1:2:3:4:5:6:7 { default-lease-time 1; }
if exists host-name { default-lease-time 1; }
on commit { default-lease-time 1; }
shared-network s { subnet 10.0.0.0 netmask 255.0.0.0 { pool { range 10.0.0.5; } } }
group { host h { default-lease-time 1; } }
"""


def blocks(table, path=()):
    for name, value in table.items():
        if isinstance(value, dict):
            yield (*path, name)
            yield from blocks(value, (*path, name))


@pytest.mark.parametrize(
    ("dialect", "text", "check", "expected"),
    [
        ("named", NAMED, ["named-checkconf"], "options rate-limit controls logging c k v z"),
        ("dhcpd", DHCPD, ["dhcpd", "-t", "-cf"], "c 1:2:3:4:5:6:7 s 255.0.0.0 pool group h"),
    ],
    ids=["named", "dhcpd"],
)
def test_blocks_get_an_include_only_where_the_server_takes_one(dialect, text, check, expected):
    Path("empty").write_text("\n")
    taken = []
    for path in blocks(inigram.loads(text, dialect)):
        table = doc = inigram.parse(text, dialect)
        for name in path:
            table = table[name]
        try:
            table.add("include", "empty")
        except inigram.WriteError:
            continue
        Path("main").write_text(str(doc))
        printed(*check, "main")
        taken.append(path[-1])
    assert taken == expected.split()

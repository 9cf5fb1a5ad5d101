"""What named and dhcpd refuse or warn of, beyond the type of a value. Their checkers agree."""

import shlex
import subprocess
from pathlib import Path

import pytest

import inigram
from support.programs import require

CHECKERS = {"named": ["named-checkconf"], "dhcpd": ["dhcpd", "-t", "-cf"]}
BLOCK = '{ type primary; file "f"; };'
KEY = '{ algorithm hmac-md5; secret "abcd"; };'
NET = "subnet 10.0.0.0 netmask 255.255.255.0"
RANGE = "range 10.0.0.100 10.0.0.150;"
SUBNET = f"{NET} {{ {RANGE} }}"
PREFIX = "subnet6 2001:db8::/32 { prefix6 2001:db8:1:: 2001:db8:2:: / 64; }"


def is_accepted(dialect, text):
    """Call this last: without the checker it skips, and the test's other checks should run."""
    program, *options = CHECKERS[dialect]
    require(program)
    Path("asked").write_text(text + "\n")
    version = ["-6"] if "subnet6" in text else []
    return not subprocess.run(
        [program, *version, *options, "asked"], capture_output=True
    ).returncode


@pytest.fixture
def run(write, command):
    """Runs a command on a text, and returns the result and the text afterwards."""

    def run(dialect, text, call):
        file = write("f", text)
        verb, *arguments = shlex.split(call)
        return command(verb, file, *arguments, "-d", dialect), file.read_text()

    return run


@pytest.mark.parametrize(
    ("dialect", "text", "call", "complaint", "would_be"),
    [
        (
            "dhcpd",
            "host nas { }",
            "set host nas 'hardware ethernet' 2:0:0:0:0:2",
            "each word as its own name",
            'host nas { "hardware ethernet" 2:0:0:0:0:2; }',
        ),
        ("dhcpd", "", "set 'option routers' 10.0.0.1", "one plain", '"option routers" 10.0.0.1;'),
        ("dhcpd", "", "set option 'time offset' 1", "one plain", 'option "time offset" 1;'),
        ("named", "options { };", "set options 'a b' c", "one plain", 'options { "a b" c; };'),
        (
            "named",
            f'zone "b.test" {BLOCK}',
            """set zone b.test. --json '{"type": "primary", "file": "f"}'""",
            'this is the zone "b.test"',
            f'zone "b.test" {BLOCK} zone "b.test." {BLOCK}',
        ),
        (
            "named",
            f'view v IN {{ zone "B.test." IN {BLOCK} }};',
            "set view v zone b.test file g",
            'this is the zone "B.test."',
            f'view v IN {{ zone "B.test." IN {BLOCK} zone "b.test" {BLOCK} }};',
        ),
        (
            "named",
            f'zone "a" IN {BLOCK}',
            "set zone a CH file g",
            "a second zone",
            f'zone "a" IN {BLOCK} zone "a" CH {BLOCK}',
        ),
        ("named", f"key k {KEY}", "set key K. secret abcd", "the key", f"key k {KEY} key K. {KEY}"),
        (
            "named",
            "acl a { any; };",
            """set acl A --json '["any"]'""",
            "the acl",
            "acl a { any; }; acl A { any; };",
        ),
        (
            "dhcpd",
            "group { host a { } }",
            "set host a fixed-address 10.0.0.1",
            "only once",
            "group { host a { } } host a { fixed-address 10.0.0.1; }",
        ),
        ("dhcpd", "host a { }", "set host a --add --json {}", "only once", "host a { } host a { }"),
        (
            "dhcpd",
            SUBNET,
            f"set {NET} range 10.0.0.90 10.0.0.150",
            '{"10.0.0.90": "10.0.0.150"}',
            f"{NET} {{ {RANGE} range 10.0.0.90 10.0.0.150; }}",
        ),
        (
            "dhcpd",
            f"{NET} {{ pool {{ {RANGE} }} range 10.0.0.5 10.0.0.9; }}",
            f"set {NET} range 10.0.0.5 10.0.0.100",
            "would overlap",
            f"{NET} {{ pool {{ {RANGE} }} range 10.0.0.5 10.0.0.100; }}",
        ),
        (
            "dhcpd",
            f"{NET} {{\n{RANGE}\n#range 10.0.0.90 10.0.0.150;\n}}",
            f"enable {NET} range 10.0.0.90",
            "would overlap",
            f"{NET} {{ {RANGE} range 10.0.0.90 10.0.0.150; }}",
        ),
    ],
)
def test_what_the_server_refuses_is_refused(dialect, text, call, complaint, would_be, run):
    result, after = run(dialect, text, call)
    assert (result.returncode, after) == (1, text)
    assert complaint in result.stderr
    assert is_accepted(dialect, text)
    assert not is_accepted(dialect, would_be)


@pytest.mark.parametrize("text", [SUBNET, f"{NET} {{ }}", ""])
def test_a_range_is_no_list_of_two(text, run):
    result, after = run("dhcpd", text, f"""set {NET} range --json '["10.0.0.9", "10.0.0.20"]'""")
    assert (result.returncode, after) == (1, text)
    assert '{"10.0.0.9": "10.0.0.20"}' in result.stderr


@pytest.mark.parametrize(
    ("dialect", "text", "call", "old", "new"),
    [
        (
            "dhcpd",
            SUBNET,
            f"""set {NET} range --json '{{"10.0.0.90": "10.0.0.150"}}'""",
            ".100",
            ".90",
        ),
        ("dhcpd", SUBNET, f"set {NET} range 10.0.0.100 10.0.0.160", "150", "160"),
        (
            "dhcpd",
            SUBNET,
            f"set {NET} range 10.0.0.5 10.0.0.99",
            ";",
            "; range 10.0.0.5 10.0.0.99;",
        ),
        (
            "dhcpd",
            f"{NET} {{ range 10.0.0.5; }}",
            f"set {NET} range 10.0.0.9 --add",
            ";",
            "; range 10.0.0.9;",
        ),
        ("dhcpd", SUBNET, f"set {NET} interface eth0", ";", "; interface eth0;"),
        ("dhcpd", SUBNET, f"set {NET} interface eth0.1", ";", '; interface "eth0.1";'),
        (
            "dhcpd",
            PREFIX,
            "set subnet6 2001:db8::/32 prefix6 2001:db8:1:: 2001:db8:2:: / 56",
            "64",
            "56",
        ),
        ("dhcpd", "host a { }", "set host A --json {}", "}", "} host A { }"),
        ("named", f'zone "a" IN {BLOCK}', "set zone a file g", '"f"', '"g"'),
        ("named", f'zone "a" {BLOCK}', "set zone a IN file g", '"f"', '"g"'),
        ("named", f'zone "a" in {BLOCK}', "set zone a IN file g", '"f"', '"g"'),
        ("named", f'zone "a" IN {BLOCK}', "set zone a notify no", '"f";', '"f"; notify no;'),
        (
            "named",
            f'zone "a" IN {BLOCK}',
            """set zone a --json '{"type": "primary", "file": "g"}'""",
            '"f"',
            '"g"',
        ),
        (
            "named",
            f'view v IN {{ zone "a" IN {BLOCK} }};',
            "set view v zone a file g",
            '"f"',
            '"g"',
        ),
        (
            "named",
            'zone "a" { type hint; file "h"; };',
            """set zone a. --json '{"type": "primary", "file": "f"}'""",
            "};",
            f'}}; zone "a." {BLOCK}',
        ),
    ],
)
def test_what_the_server_takes_is_written(dialect, text, call, old, new, run):
    result, after = run(dialect, text, call)
    assert (result.returncode, result.stderr) == (0, "")
    assert after.split() == text.replace(old, new, 1).split()
    assert is_accepted(dialect, after)


def test_only_the_result_of_a_transaction_must_be_free_of_overlaps():
    document = inigram.parse(SUBNET, "dhcpd")
    ranges = document["subnet"]["10.0.0.0"]["netmask"]["255.255.255.0"]["range"]
    with document.transaction():
        ranges["10.0.0.90"] = "10.0.0.150"
        del ranges["10.0.0.100"]
    assert str(document) == SUBNET.replace(".100", ".90")


@pytest.mark.parametrize("written", ["", "IN "])
def test_a_zone_is_found_with_or_without_its_class(written, run, write, command):
    text = f'zone "a" {written}{BLOCK}'
    for names in ("a file", "a IN file"):
        assert run("named", text, f"get zone {names}")[0].stdout == "f\n"
    assert run("named", text, "get zone a CH file")[0].returncode == 1
    document = inigram.parse(text, "named")
    zone = document["zone"]["a"]
    assert zone["file"] == zone["IN"]["file"] == "f"
    assert ("file" in zone, "IN" in zone) == (True, bool(written))
    assert document.where("zone", "a", "file") == document.where("zone", "a", "IN", "file")
    zone["notify"] = "no"
    zone.rename("notify", "dialup")
    assert zone.pop("dialup") == "no"
    for other, file in (({"file": "g"}, "g"), ({"IN": {"file": "h"}}, "h")):
        document.merge({"zone": {"a": other}})
        assert str(document) == text.replace('"f"', f'"{file}"')
    document["zone"]["a"] = {"IN": {"type": "primary", "file": "f"}}
    assert str(document) == text
    for other in ("", "IN "):
        result, after = run(
            "named", text, "merge " + str(write("o", f'zone a {other}{{ file "g"; }};'))
        )
        assert (result.stderr, after) == ("", text.replace('"f"', '"g"'))
    assert is_accepted("named", str(document))


def test_setdefault_gives_a_table_that_is_written_with_its_first_entry(write):
    named, dhcpd = inigram.parse("", "named"), inigram.parse("", "dhcpd")
    zones = named.setdefault("zone", {})
    assert (zones, str(named)) == ({}, "")
    zones["a"] = {"type": "primary", "file": "f"}
    assert str(named).split() == f'zone "a" {BLOCK}'.split()
    assert list(zones) == ["a"]
    host = dhcpd.setdefault("host", {}).setdefault("a", {})
    host.setdefault("option", {})["routers"] = "10.0.0.1"
    assert str(dhcpd).split() == ["host", "a", "{", "option", "routers", "10.0.0.1;", "}"]
    assert is_accepted("named", str(named))
    assert is_accepted("dhcpd", str(dhcpd))


@pytest.mark.parametrize(
    ("dialect", "text", "names", "value", "warning"),
    [
        ("named", "options { };", "options recursoin", "no", 'did you mean "recursion"'),
        ("named", f"zone a IN {BLOCK}", "zone a IN notfy", "no", 'did you mean "notify"'),
        ("dhcpd", "", "max-lease-tmie", "1", 'did you mean "max-lease-time"'),
        ("dhcpd", "group { min-secs 1; }", "group filenmae", "a", 'did you mean "filename"'),
        ("dhcpd", "option time-offset 1;", "option routres", "10.0.0.1", 'mean "routers"'),
        ("dhcpd", SUBNET, f"{NET} range 10.0.1.1", "10.0.1.9", "not within its subnet"),
    ],
)
def test_set_the_library_and_check_warn_alike(dialect, text, names, value, warning, run):
    result, after = run(dialect, text, f"set {names} {value}")
    assert (result.returncode, result.stderr.count(warning)) == (0, 1)
    (found,) = inigram.check("f", dialect)
    assert found.severity == "warning"
    assert warning in found.message
    assert run(dialect, after, "check --strict")[0].returncode == 1
    table = inigram.parse(text, dialect)
    *outer, last = names.split()
    for name in outer:
        table = table[name]
    with pytest.warns(inigram.ConfigWarning, match=warning):
        table[last] = value
    assert not is_accepted(dialect, after)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("named", 'dyndb a "b" { uri "c"; inner { d e; }; };'),
        ("named", "acl a { b; }; acl b { any; }; logging { category default { null; }; };"),
        ("dhcpd", 'option router code 250 = text; group g { option router "a"; set x = 1; }'),
        ("dhcpd", 'group { filename="a"; option routers 10.0.0.1; host b { } }'),
        ("dhcpd", 'switch (option host-name) { case "a": break; default: filename "c"; }'),
        ("dhcpd", "if known { } elsif static { } else if not known { } else { }"),
    ],
)
def test_what_the_server_knows_gets_no_warning(dialect, text, write):
    assert inigram.check(write("f", text), dialect) == []
    assert is_accepted(dialect, text)


def test_a_key_store_is_known(run):
    result, after = run("named", "", "set key-store hsm pkcs11-uri pkcs11:token=a")
    assert (result.stderr, after) == (
        "",
        'key-store "hsm" {\n    pkcs11-uri "pkcs11:token=a";\n};\n',
    )
    assert inigram.check("f", "named") == []


def test_a_spare_semicolon_is_a_warning_and_to_check_an_error(write):
    text = "group {\n  host a { };\n  host b { };\n}\n"
    file = write("f", text)
    for read in (inigram.load, inigram.edit):
        with pytest.warns(inigram.ConfigWarning, match=r"f:2:13: .*, and 1 more") as caught:
            values = read(file, "dhcpd")
        assert len(caught) == 1
    values["group"]["host"]["a"]["filename"] = "x"
    assert str(values) == text.replace("a { }", 'a { filename "x"; }')
    found = [(fault.line, fault.severity) for fault in inigram.check(file, "dhcpd")]
    assert found == [(2, "error"), (3, "error")]
    assert not is_accepted("dhcpd", text)

"""Edits of named.conf and dhcpd.conf, whose results the server's own checker must accept."""

import json
import subprocess

import pytest

import inigram
from support.programs import require

CHECKERS = {"named": ["named-checkconf"], "dhcpd": ["dhcpd", "-t", "-cf"]}
SUBNET = "subnet 10.0.0.0 netmask 255.0.0.0 { }\n"
BRANCHES = (
    'if exists user-class { filename "a\\\\\\\\n.efi"; # c\n'
    '  option dhcp-client-identifier "de:ad"; } else { filename "b"; }\n'
)
CONTROLS = (
    'key "k" { algorithm hmac-md5; secret "c2VjcmV0"; };\n'
    'controls { inet 127.0.0.1 allow { /* c */ "localhost"; } keys { "k"; } read-only no; };\n'
)
CHANNEL = 'logging { channel c { file "a" versions 3 size 5m; }; };'
ZONE = 'zone "Example.com" { type primary; file "a"; };'
OWN_OPTION = 'option wpad code 252 = text;\noption wpad "a";\n'
HOST = "host a { hardware ethernet 02:00:00:00:00:01; }"


def assert_accepted(dialect, file="f"):
    """Call this last: without the checker it skips, and the test's other checks should run."""
    checker = CHECKERS[dialect]
    require(checker[0])
    result = subprocess.run([*checker, file], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


# The file, the command, and the piece of the file that changes with what takes its place.
EDITS = {
    "named": [
        (ZONE, "set zone example.com file b", '"a"', '"b"'),
        (
            CHANNEL,
            'set --json logging channel c file {"b":{"size":"1m"}}',
            '"a" versions 3 size 5m',
            '"b" size 1m',
        ),
        (CONTROLS, "set controls inet 127.0.0.1 allow keys read-only yes", "only no", "only yes"),
        ("options { };", "set options max-types-per-name 50", "{ }", "{ max-types-per-name 50; }"),
        ("options { version none; };", "set options version hidden", "none", '"hidden"'),
        ('options { pid-file "a"; };', "set options pid-file none", '"a"', "none"),
        ('options { pid-file "a"; };', 'set --raw options pid-file "none"', '"a"', '"none"'),
        ('acl a { "any"; };', "set acl a 0 10.0.0.1", '"any"', "10.0.0.1"),
        ("acl a { ! 10.0.0.1; };", "set acl a 0 !10.0.0.2", "0.1", "0.2"),
        ("acl a { any; };", "set --add acl a !10/8", "any;", "any; !10/8;"),
    ],
    "dhcpd": [
        (OWN_OPTION, "set option wpad 1 b", '"a"', '"b"'),
        (
            "option wpad code 252 = text;\n",
            'set --add --raw option wpad "a"',
            "text;",
            'text;\noption wpad "a";',
        ),
        (
            "if known { min-secs 1; }",
            'set --json if known {"{}":{"min-secs":1},"else":{"min-secs":2}}',
            "{ min-secs 1; }",
            "{\n    min-secs 1;\n} else {\n    min-secs 2;\n}",
        ),
        (BRANCHES, "set if exists_user-class else filename c", '"b"', '"c"'),
        ('filename "a";', r"set filename boot\x64\new.efi", '"a"', r'"boot\\x64\\new.efi"'),
        ("option routers 10.0.0.1, 10.0.0.2;", "del option routers 0", "10.0.0.1, ", ""),
        ("option routers 10.0.0.1;", "set --add option routers 10.0.0.2", ".1", ".1, 10.0.0.2"),
        ("option routers 10.0.0.1 # c\n, 10.0.0.2;", "set option routers 0 10.0.0.2", ".1", ".2"),
        (SUBNET, "set --json authoritative null", "subnet ", "authoritative;\n\nsubnet "),
        ("group { min-secs 2;# c\n}", "set group min-secs 4", "2", "4"),
        ('log(info, # c\n"a");', 'set log (error,_"a")', "info", "error"),
        (
            'class "c" { match hardware; }\n',
            "set subclass c 1:8:0:2b:4c:39:ad",
            "}\n",
            '}\n\nsubclass "c" 1:8:0:2b:4c:39:ad;\n',
        ),
        (
            SUBNET,
            "set zone a.test. primary 10.0.0.1",
            "}\n",
            "}\n\nzone a.test. {\n    primary 10.0.0.1;\n}\n",
        ),
    ],
}


@pytest.mark.parametrize(
    ("dialect", "text", "call", "old", "new"),
    [(dialect, *edit) for dialect, edits in EDITS.items() for edit in edits],
)
def test_an_edit_changes_one_piece(dialect, text, call, old, new, write, command):
    file = write("f", text)
    verb, *arguments = (word.replace("_", " ") for word in call.split())
    result = command(verb, "-d", dialect, file, *arguments)
    assert result.returncode == 0, result.stderr
    assert file.read_text() == text.replace(old, new, 1)
    assert_accepted(dialect)


def test_a_prefix_length_is_bare():
    text = "subnet6 2001:db8::/32 { prefix6 2001:db8:1:: 2001:db8:2:: /56; }"
    document = inigram.parse(text, "dhcpd")
    document["subnet6"]["2001:db8::/32"]["prefix6"]["2001:db8:1::"]["2001:db8:2::"] = "/60"
    assert str(document) == text.replace("/56", "/60")


@pytest.mark.parametrize(
    ("dialect", "text", "names", "value", "complaint"),
    [
        ("dhcpd", "option routers a;", ["option", "routers"], "a, b", "takes an address"),
        ("dhcpd", "", ["option", "dhcp-client-identifier"], "de:ad", "with quotes and without"),
        ("dhcpd", "", ["default-lease-time"], "long", "takes a whole number"),
        ("named", "options { };", ["options", "recursion"], "maybe", "takes yes or no"),
        ("named", "options { };", ["options", "directory"], "C:\\", "a backslash"),
        ("named", "options { };", ["options", "forwarders"], "10.0.0.1", "a list"),
    ],
)
def test_what_may_not_mean_the_same_is_refused(
    dialect, text, names, value, complaint, write, command
):
    file = write("f", text)
    result = command("set", "-d", dialect, file, *names, value)
    assert (result.returncode, file.read_text()) == (1, text)
    assert complaint in result.stderr


def test_a_switch_is_written_only_with_its_order():
    text = 'switch (option host-name) { case "a": filename "b"; break; default: filename "c"; }'
    values = inigram.loads(text, "dhcpd")
    assert inigram.dumps(values, "dhcpd").index("break") > 0
    with pytest.raises(inigram.WriteError, match="loses its order"):
        inigram.dumps(json.loads(json.dumps(values)), "dhcpd")


def test_a_new_condition_loses_no_comment():
    document = inigram.parse('if known # c\n and static { filename "a"; }', "dhcpd")
    document["if"].rename("known and static", "known and not static")
    assert str(document) == 'if known # c\n and not static { filename "a"; }'


FORMS = [
    'zone "a\\\\\\\\b.test" { type hint; file "a"; };',
    "dnssec-policy p { keys { ksk lifetime 1d algorithm 13; zsk lifetime 60d algorithm 13; }; };",
    'options { prefetch 2 9; version "none"; listen-on { any; }; listen-on { none; }; };',
    'view "z" { }; view "v" ch { }; view "a" { };',
    f'trust-anchors {{ a.test. static-ds 1 13 2 "{"AB" * 32}"; }};',
]


@pytest.mark.parametrize("text", FORMS)
def test_dumps_and_convert_keep_the_form(text, write, command):
    assert inigram.dumps(inigram.loads(text, "named"), "named").split() == text.split()
    converted = command("convert", write("named.conf", text), "--to", "named").stdout
    assert converted.split() == text.split()


def test_values_are_equal_to_plain_ones():
    values = inigram.loads('acl a { "b"; }; options { version "c"; };', "named")
    assert values == json.loads(json.dumps(values))
    assert values == {"acl": {"a": ["b"]}, "options": {"version": "c"}}


def test_includes_start_at_the_directory_option(write):
    write("etc/named.conf", 'options { directory "var"; };\ninclude "zs/*.conf";\n')
    write("var/zs/b.conf", 'include "c.inc";\n')
    write("var/zs/a.conf", "acl a { any; };\n")
    write("var/c.inc", "acl c { any; };\n")
    write("var/zs/c.inc", "acl beside { any; };\n")
    assert list(inigram.load("etc/named.conf", "auto")["acl"]) == ["c", "a"]  # The last match first
    assert_accepted("named", "etc/named.conf")


def test_the_working_directory_can_be_named(write):
    write("etc/dhcpd.conf", 'include "a";\n')
    write("etc/a", "min-secs 1;\n")
    write("run/a", "min-secs 2;\n")
    assert inigram.load("etc/dhcpd.conf", "dhcpd") == {"min-secs": "1"}
    elsewhere = inigram.DHCPD(working_directory="run")
    assert inigram.load("etc/dhcpd.conf", elsewhere) == {"min-secs": "2"}


def test_a_copy_is_edited_without_its_includes(write, command):
    file = write("named.conf", 'include "/nowhere/a";\noptions { recursion no; };\n')
    assert command("set", file, "options", "recursion", "yes").returncode == 1
    assert command("set", file, "options", "recursion", "yes", "-o", "includes=off").returncode == 0
    assert file.read_text() == 'include "/nowhere/a";\noptions { recursion yes; };\n'


def test_a_lost_semicolon_is_one_error(write):
    file = write("named.conf", 'zone "a" { type hint; }\nzone "b" { type hint; };\n')
    (fault,) = inigram.check(file, "auto")
    assert (fault.line, fault.column, fault.severity) == (1, 24, "error")


def test_braces_in_a_plug_ins_comment_are_refused():
    with pytest.raises(inigram.Error, match="counts the braces in comments"):
        inigram.loads('dyndb a "b" { one two; // {\n};', "named")


def test_only_statements_with_names_can_be_made_twice_from_a_mapping(write):
    zone = {"type": "primary", "file": "a"}
    values = {
        "acl": {"a": ["any"], "b": ["any"]},
        "options": {"check-names": {"primary": "warn", "secondary": "warn"}},
        "logging": {"channel": {"a": {"null": None}, "b": {"null": None}}},
        "zone": {"a": zone, "b": zone},
    }
    write("f", inigram.dumps(values, "named"))
    values["options"]["query-source"] = {"address": "10.0.0.1", "port": "5300"}
    with pytest.raises(inigram.WriteError, match="only once"):
        inigram.dumps(values, "named")
    assert_accepted("named")


@pytest.mark.parametrize(
    ("dialect", "text", "call", "complaint"),
    [
        ("named", CHANNEL, "set logging channel c file a versions 5 size 5m", "only once"),
        ("named", CHANNEL, "del logging channel c file a versions 3 size", "would go with it"),
        ("named", CHANNEL, "del logging channel c file a versions 3", "would go with it"),
        (
            "named",
            "options { query-source address 10.0.0.1; };",
            "set options query-source port 5300",
            "only once",
        ),
        ("named", ZONE, "set zone Example.com CH file b", "beside it"),
        (
            "named",
            "options {\nrecursion yes;\n#recursion no;\n};",
            "enable options recursion --value no",
            "set already",
        ),
        ("named", ZONE, "set include other.conf", "with --add"),
        ("dhcpd", OWN_OPTION, 'set --raw option wpad "b"', "definition"),
        ("dhcpd", HOST, "set --add host a hardware ethernet 02:00:00:00:00:02", "cannot repeat"),
        ("dhcpd", BRANCHES, "del if exists_user-class {}", "beside it"),
        (
            "dhcpd",
            'if exists user-class { filename "a"; }',
            "set if exists_user-class else filename z",
            "beside it",
        ),
    ],
)
def test_an_edit_that_the_server_would_reject_is_refused(
    dialect, text, call, complaint, write, command
):
    file = write("f", text)
    verb, *arguments = [word.replace("_", " ") for word in call.split()]
    result = command(verb, file, *arguments, "-d", dialect)
    assert (result.returncode, file.read_text()) == (1, text)
    assert complaint in result.stderr
    assert_accepted(dialect)


def test_include_alone_is_a_name_that_can_be_written():
    assert inigram.dumps({"include": None}, "isc") == "include;\n"


def test_a_renamed_keyword_has_its_own_type():
    document = inigram.parse("options { recursion yes; };", "named")
    with pytest.raises(inigram.WriteError, match="takes a port"):
        document["options"].rename("recursion", "port")
    document["options"].rename("recursion", "version")
    assert str(document) == 'options { version "yes"; };'


def test_merge_takes_other_quotes_since_they_are_another_meaning(write, command):
    file = write("named.conf", 'options { version "none"; };')
    assert command("merge", file, write("other", "options { version none; };")).returncode == 0
    assert file.read_text() == "options { version none; };"

"""Picking a section or a block that repeats by what it holds."""

import shlex
import subprocess

import pytest

import inigram
from support.programs import require

INTERFACE = "[Interface]\nListenPort = 1\n"
A = "\n# laptop\n[Peer]\nPublicKey = a=\nAllowedIPs = 10.0.0.2/32\n"
B = "\n[Peer]\nPublicKey = b=\n# at home\nAllowedIPs = 10.0.0.3/32  # phone\n"
ROUTES = "[Route]\nGateway=10.0.0.1\nMetric=1\n\n[Route]\nGateway=10.0.0.2\nMetric=1\n"
DHCPD = """\
subnet 10.0.0.0 netmask 255.255.255.0 {
  pool {
    range 10.0.0.10 10.0.0.20;
    deny unknown-clients;
  }
}
group {
  next-server 10.0.0.1;
  host a {
    hardware ethernet 02:00:00:00:00:01;
  }
}
host b {
  hardware ethernet 02:00:00:00:00:02;
}
"""
NAMED = """\
view "inside" {
    match-clients { 10.0.0.0/8; localhost; };
    zone "a.test" {
        type primary;
        file "a.db";
    };
};
view "outside" IN {
    match-clients { any; };
    recursion yes;
};
"""
POOL = "subnet 10.0.0.0 netmask 255.255.255.0 pool"
WG = INTERFACE + A + B
FILES = {"wg0.conf": WG, "a.network": ROUTES, "dhcpd.conf": DHCPD, "named.conf": NAMED}
CHECKERS = {"dhcpd.conf": ["dhcpd", "-t", "-cf"], "named.conf": ["named-checkconf"]}


@pytest.fixture
def run(command):
    def run(file, call):
        name, *rest = shlex.split(call)
        result = command(name, file, *rest)
        assert result.returncode == 0, result.stderr
        return result.stdout

    return run


def show_to_owner(file):
    if checker := CHECKERS.get(file.name):
        require(checker[0])
        result = subprocess.run([*checker, file], capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize(
    ("name", "call", "printed"),
    [
        ("wg0.conf", "peer allowedips --where 'publickey = b='", "10.0.0.3/32"),
        ("wg0.conf", "Peer AllowedIPs --where PublicKey=c= --default no", "no"),
        ("a.network", "Route Gateway --where Metric=1 --where Gateway=10.0.0.2", "10.0.0.2"),
        ("dhcpd.conf", f"{POOL} deny --where 'range=10.0.0.10 10.0.0.20'", "unknown-clients"),
        ("dhcpd.conf", "group host a --names --where next-server=10.0.0.1", "hardware"),
        ("dhcpd.conf", "host --names --where 'hardware ethernet=02:00:00:00:00:02'", "hardware"),
        ("named.conf", "view recursion --where match-clients=any", "yes"),
        ("named.conf", "view zone a.test file --where match-clients=localhost", "a.db"),
        ("named.conf", "view inside zone type --where file=a.db", "primary"),
    ],
)
def test_get(write, run, name, call, printed):
    assert run(write(name, FILES[name]), f"get {call}") == printed + "\n"


@pytest.mark.parametrize(
    ("name", "call", "old", "new"),
    [
        ("wg0.conf", "set Peer AllowedIPs x --where PublicKey=b=", "10.0.0.3/32", "x"),
        ("wg0.conf", "set Peer PublicKey c= --where PublicKey=b=", "b=", "c="),
        ("wg0.conf", "set Peer AllowedIPs x --list , --where PublicKey=a=", "2/32", "2/32,x"),
        ("wg0.conf", """set Peer --json '{"AllowedIPs": "x"}' --where PublicKey=a=""",
         "10.0.0.2/32", "x"),
        ("wg0.conf", "set Peer K v --where PublicKey=c=",
         B, B + "\n[Peer]\nPublicKey = c=\nK = v\n"),
        ("wg0.conf", "set Peer PublicKey c= --raw --where PublicKey=b=", "b=", "c="),
        ("wg0.conf", "move Interface --before 0 --where ListenPort=1", WG, WG),
        ("wg0.conf", "del Peer --missing-ok --where PublicKey=b=", B, ""),
        ("wg0.conf", "rename Peer PublicKey K --where PublicKey=b=", "PublicKey = b", "K = b"),
        ("wg0.conf", "move Peer --before 0 --where PublicKey=b=", A + B, B + A),
        ("wg0.conf", "move Peer --after 1 --where PublicKey=a=", A + B, B + A),
        ("a.network", "move Route Metric --before Gateway --where Gateway=10.0.0.2",
         "Gateway=10.0.0.2\nMetric=1", "Metric=1\nGateway=10.0.0.2"),
        ("named.conf", "set view recursion no --where match-clients=any", "yes", "no"),
        ("named.conf", "rename view world --where match-clients=any", "outside", "world"),
        ("named.conf", "del view --missing-ok --where recursion=yes",
         NAMED[NAMED.index('view "out') :], ""),
        ("dhcpd.conf", "del host --missing-ok --where 'hardware=ethernet 02:00:00:00:00:02'",
         DHCPD[DHCPD.index("host b") :], ""),
        ("dhcpd.conf", f"set {POOL} max-lease-time 60 --where 'range=10.0.0.30 10.0.0.40'",
         "clients;\n  }\n",
         "clients;\n  }\n  pool {\n    range 10.0.0.30 10.0.0.40;\n    max-lease-time 60;\n  }\n"),
    ],
)  # fmt: skip
def test_an_edit_can_be_run_twice(write, run, name, call, old, new):
    file = write(name, FILES[name])
    for _ in range(2):
        run(file, call)
        assert file.read_text() == FILES[name].replace(old, new)
    show_to_owner(file)


@pytest.mark.parametrize("old", ["", INTERFACE, INTERFACE + A])
def test_set_adds_the_first_and_the_second_section(write, run, old):
    file = write("wg0.conf", old)
    for _ in range(2):
        run(file, "set Peer AllowedIPs x --where PublicKey=c=")
        assert file.read_text() == (old + "\n[Peer]\nPublicKey = c=\nAllowedIPs = x\n").lstrip()


def test_set_adds_a_group(write, run):
    file = write("dhcpd.conf", DHCPD)
    for _ in range(2):
        run(file, "set group host c fixed-address 10.0.0.7 --where next-server=10.0.0.2")
    old, new = inigram.load(file, "dhcpd")["group"]
    assert old == inigram.loads(DHCPD, "dhcpd")["group"]
    assert new == {"next-server": "10.0.0.2", "host": {"c": {"fixed-address": "10.0.0.7"}}}
    show_to_owner(file)


@pytest.mark.parametrize(
    ("name", "text", "names"),
    [
        ("wg0.conf", WG, "Peer --where PublicKey=a="),
        ("wg0.conf", WG, "Peer --where PublicKey=b="),
        ("wg0.conf", WG.replace("\n", "\r\n").rstrip(), "Peer --where PublicKey=b="),
        ("wg0.conf", INTERFACE + A, "Peer --where PublicKey=a="),
        ("wg0.conf", WG, "Peer AllowedIPs --where PublicKey=b="),
        ("a.network", ROUTES, "Route --where Gateway=10.0.0.1"),
        ("a.network", ROUTES, "Route Gateway --where Gateway=10.0.0.2"),
        ("dhcpd.conf", DHCPD, f"{POOL} --where deny=unknown-clients"),
        ("dhcpd.conf", DHCPD, "group --where next-server=10.0.0.1"),
        ("dhcpd.conf", DHCPD, "host --where 'hardware ethernet=02:00:00:00:00:02'"),
        ("named.conf", NAMED, "view --where match-clients=any"),
        ("named.conf", NAMED, "view --where match-clients=localhost"),
        ("named.conf", NAMED, "view recursion --where recursion=yes"),
    ],
)
def test_enable_undoes_disable(write, run, command, name, text, names):
    file = write(name, text)
    for _ in range(2):
        run(file, f"disable {names}")
        assert command("get", file, *shlex.split(names)).returncode == 1
    show_to_owner(file)
    for _ in range(2):
        run(file, f"enable {names}")
        assert file.read_bytes() == text.encode()


@pytest.mark.parametrize("order", ["ab", "ba"])
def test_each_of_several_disabled_sections_is_found(write, run, order):
    file = write("wg0.conf", WG)
    for key in "ab":
        run(file, f"disable Peer --where PublicKey={key}=")
    run(file, f"enable Peer --where PublicKey={order[0]}=")
    assert run(file, "get Peer PublicKey") == f"{order[0]}=\n"
    run(file, f"enable Peer --where PublicKey={order[1]}=")
    assert file.read_text() == WG


@pytest.mark.parametrize(
    ("name", "text", "call", "error"),
    [
        ("a.network", ROUTES, "del Route --missing-ok --where Metric=1",
         '"Route" > "0", "Route" > "1"'),
        ("a.network", ROUTES, "get Route --default x --where Metric=1", "more than one"),
        ("a.network", "#[Route]\n#Metric=1\n\n#[Route]\n#Metric=1\n",
         "enable Route --where Metric=1", "lines 1, 4"),
        ("a.service", ROUTES, "set Route Metric 2 --where Gateway=10.0.0.1", "merge_sections"),
        ("wg0.conf", WG, "set Peer K v --existing --where PublicKey=c=", "there is no"),
        ("wg0.conf", WG, "set Peer PublicKey d= --where PublicKey=c=", "there is no"),
        ("wg0.conf", WG, "set Peer PublicKey a= --where PublicKey=b=", "more than one"),
        ("wg0.conf", WG, "set Peer PublicKey x --list , --where PublicKey=b=", "a second run"),
        ("wg0.conf", WG, "set Peer x --where PublicKey=c=", "this is a section"),
        ("wg0.conf", WG, "disable Peer --where PublicKey=c=", "nor a comment"),
        ("wg0.conf", WG, "del Peer 0 --where PublicKey=b=", "none to pick"),
        ("named.conf", NAMED, "set view recursion no --where match-clients=none", "its name"),
        ("wg0.conf", WG, "set Peer K v --where PublicKey=", "an empty value"),
        ("dhcpd.conf", DHCPD, "set group g filename a --where next-server=1", "none to pick"),
        ("named.conf", NAMED, "rename view b --where recursion=no", 'there is no "view"'),
        (".env", "A=1\n", "set A 2 --where B=1", "none to pick"),
    ],
)  # fmt: skip
def test_refusals(write, command, name, text, call, error):
    file = write(name, text)
    verb, *rest = call.split()
    result = command(verb, file, *rest)
    assert (result.returncode, file.read_text()) == (1, text)
    assert error in result.stderr


def test_a_condition_needs_its_equals_sign(write, command):
    assert command("get", write("wg0.conf", WG), "Peer", "--where", "PublicKey").returncode == 2


def test_adding_what_is_commented_out_warns(write, run, command):
    file = write("wg0.conf", WG)
    run(file, "disable Peer --where PublicKey=a=")
    result = command("set", file, "Peer", "K", "v", "--where", "PublicKey=a=")
    assert "commented out on line 5" in result.stderr


def test_a_program_can_do_the_same(write):
    doc = inigram.edit(write("wg0.conf", INTERFACE + A), "auto")
    a, c = {"PublicKey": "a="}, {"PublicKey": "c="}
    assert doc.section("Peer", where=a)["AllowedIPs"] == "10.0.0.2/32"
    with pytest.raises(KeyError):
        doc.section("Peer", where=c)
    for _ in range(2):
        doc.section("Peer", where=c, create=True)["K"] = "v"
    text = str(doc)
    assert text == INTERFACE + A + "\n[Peer]\nPublicKey = c=\nK = v\n"
    assert doc.find("Peer", "K", where=c) == ("Peer", 1, "K")
    doc.disable("Peer", where=a)
    assert doc["Peer"]["PublicKey"] == "c="
    doc.enable("Peer", where=a)
    assert str(doc) == text
    with pytest.raises(TypeError):
        doc.section("Peer")
    doc.remove("Peer", doc.section("Peer", where=c).to_dict())
    assert str(doc) == INTERFACE + A
    assert doc.section("New", create=True) == {}

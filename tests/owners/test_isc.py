"""BIND reads what the generic isc dialect edits and writes."""

import subprocess

import inigram
from support.programs import require

NAMED = """\
// A server with one of most things.
acl "inside" { 10.0.0.0/8; ! 10.9.0.0/16; !{ !10.8.0.0/16; any; }; };
key "control" { algorithm hmac-sha256; secret "c2VjcmV0c2VjcmV0"; };
controls { inet 127.0.0.1 port 953 allow { localhost; } keys { "control"; }; };
logging {
    channel main { file "main.log" versions 3 size 5m; severity info; print-time yes; };
    category default { main; };
};
options {
    directory "/tmp";
    version "none of your business";
    disable-empty-zone "a.test";
    disable-empty-zone "b.test";
    listen-on { 127.0.0.1; };
    listen-on port 5353 { any; };
    forwarders { 192.0.2.1; 192.0.2.2 port 5353; };
    allow-transfer { key "control"; inside; };
    rate-limit { responses-per-second 5; };
    query-source address * ;
};
view "in" {
    match-clients { inside; };
    zone "a.test" IN { type primary; file "a.db"; };
    zone "b.test" { type secondary; primaries { 192.0.2.3; }; };
};
"""


def test_bind_accepts_what_we_edit_and_write(write):
    require("named-checkconf")

    def as_bind_reads(text):
        return subprocess.check_output(["named-checkconf", "-p", write("named.conf", text)])

    document = inigram.parse(NAMED, "isc")
    assert as_bind_reads(inigram.dumps(document, "isc")) == as_bind_reads(NAMED)
    document["options"]["recursion"] = "no"
    document["options"]["pid-file"] = "named.pid"
    document["options"]["allow-query"] = ["inside", "!192.0.2.0/24"]
    document["options"]["forwarders"].append("2001:db8::1")
    document["view"]["in"]["zone"]["c.test"] = {"type": "primary", "file": "c.db"}
    document["acl"]["outside"] = ["any"]
    del document["view"]["in"]["zone"]["b.test"], document["options"]["version"]
    read = as_bind_reads(str(document))
    assert as_bind_reads(inigram.dumps(document, "isc")) == read
    for wanted in (b"recursion no;", b'zone "c.test"', b"!192.0.2.0/24;", b"2001:db8::1;"):
        assert wanted in read
    assert b'zone "b.test" {' not in read

"""Deferred blocks, which a large file's read makes, against the same file read in full."""

import copy
import pickle
import warnings
from random import Random
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inigram
from inigram._base.forms import form_of
from inigram._syntax.parser import Parser
from inigram.dialects._servers import reading
from inigram.dialects._servers.entries import entries
from support.cases import CASES, dialect_of, enter
from support.random_edits import play
from support.strategies import tidy_file

SERVERS = ("isc", "named", "dhcpd")
LEASES = "".join(
    f'lease 10.0.0.{n} {{\n  binding state active;\n  uid "{n}";\n}}\n' for n in range(1, 31)
)


def deferring():
    return mock.patch.object(reading, "_WORTH_DEFERRING", 0)


def forms_in(values):
    return [(path, form_of(value)) for path, value in entries((), values)]


def outcome(file, dialect):
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            values, document = inigram.load(file, dialect), inigram.edit(file, dialect)
    except inigram.Error as error:
        return str(error)
    nodes = [(n.path, n.lead, n.head, n.body, n.close, n.tail) for n in tree_of(document).walk()]
    messages = [str(found.message) for found in caught]
    return repr(values), forms_in(values), document.entries(), nodes, messages


def tree_of(document):
    return document._state.index.root


@pytest.mark.parametrize("name", SERVERS)
def test_deferring_changes_no_value_form_position_or_fault(name, case_copies, monkeypatch):
    for case in (case_copies[case.name] for case in CASES if case.dialect == name):
        enter(case, monkeypatch)
        wanted = outcome(case.file, dialect_of(case))
        with deferring():
            assert outcome(case.file, dialect_of(case)) == wanted, case.name


@pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")
@pytest.mark.parametrize("name", SERVERS)
@settings(max_examples=max(60, settings().max_examples // 2))
@given(data=st.data(), seed=st.integers(0, 10**6))
def test_deferring_changes_no_edit(name, data, seed):
    text = data.draw(tidy_file(name))
    wanted = list(play(inigram.parse(text, name), Random(seed)))
    with deferring():
        assert list(play(inigram.parse(text, name), Random(seed))) == wanted


def test_the_entries_of_a_wildcards_files_come_file_by_file(write):
    write("zones/a.conf", 'zone "a" { type hint; };\n')
    write("zones/b.conf", '\n\nzone "b" { type hint; };\n')
    document = inigram.edit(write("named.conf", 'include "zones/*.conf";\n'), "named")
    assert [entry.path[1] for entry in document.entries()] == list(document["zone"])


def test_deleting_a_lease_parses_only_it_and_its_neighbours_again(write):
    path = write("dhcpd.leases", LEASES)
    spy = mock.patch.object(Parser, "statement_at", autospec=True, side_effect=Parser.statement_at)
    with deferring(), spy as parsed_again:
        document = inigram.edit(path, "dhcpd")
        del document["lease"]["10.0.0.9"]
        document.save()
    assert 0 < parsed_again.call_count <= 6
    gone = 'lease 10.0.0.9 {\n  binding state active;\n  uid "9";\n}\n'
    assert path.read_text() == LEASES.replace(gone, "")


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda v: pickle.loads(pickle.dumps(v))])
def test_values_keep_their_quotes_after_they_were_changed_or_copied(duplicate):
    with deferring():
        lease = inigram.loads(LEASES, "dhcpd")["lease"]["10.0.0.7"]
    del lease["binding"]
    written = inigram.dumps({"lease": {"10.0.0.7": duplicate(lease)}}, "isc")
    assert written == 'lease 10.0.0.7 {\n    uid "7";\n}\n'
    assert b"10.0.0.8" not in pickle.dumps(lease)

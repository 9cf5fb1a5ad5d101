"""Random edits, one after another. After each, the document must be what its text reads as."""

import copy
from contextlib import suppress
from unittest import mock

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

import inigram
from inigram._edit.transaction import DocumentState
from support.custom_dialects import Dotted, Hosts, Levelled, Units
from support.dialects import WITH_LF_ONLY

INCLUDED = {
    "p.iod": "a = 3\nc = 4\n",
    "p.cfg": "u { a = 1 }\n",
    "p.conf": "b 7;\n",
    "p.cnf": "[s]\na = 8\n[u]\nb = 7\n",
    "p.units": "a = 9\n",
}
FILES = {
    "links": ("typed", "[s]\na = x ; c\nb = ${s#a}/y\nc = 0644,0755\n[t]\na = ${s#c}, 1\nb = p:q"),
    "elements": ("typed", "[s]\na = 1, 2\nb = x\n\n; c\n[t]\na = on\n"),
    "merges": (
        "iod",
        "a = 0\n[s]\na = [1]\nb = 2\n[t]\n;!merge s\nb = !e val('s.b')\n[u]\nc = 1\n",
    ),
    "includes": ("iod", "[s]\na = 1\na = 2\n;!include p.iod\n[t]\nb = 1\n"),
    "repeats": ("iod", '#!/bin/x\n[s]\na=1\nb={"a": [1.50]}\na=2\n[t]\nc=[1]\nc=[2]\n[s]\nc=1'),
    "nested": (inigram.IOD(nested=True), "[s]\na = 1\n[s.t]\nb = 2\n[u.t]\n"),
    "defaults": (
        inigram.Classic(interpolation="extended"),
        "[DEFAULT]\na = 1\n[s]\nb = ${a}\n[t]\nc = ${s:b}\n",
    ),
    "continuation": ("classic", "[s]\na =\n  x\n  # c\n  y\nb = 1\n[t]\n  a = 1\n  b = 2\n    3\n"),
    "lines": ("som", "a=\nx\n;c\ny\nb=1\nc\n[s]\na=\nb=2\nb=3\nc\n"),
    "defines": (inigram.SOM(defines=True, variables={}), "Game\n0\na=%GAME%\n[s]\nb=%a%\n"),
    "hooks": (Hosts(), "s {\n  a = h\n  b = [ x y ]\n}\nt { a = i }\n"),
    "scopes": ("scoped", '%macro x y\nc = 1\ns { a = "x"; b = { a = 1 } }\n%include p.cfg\n'),
    "blocks": ("scoped", "s {\n  a = <<E # c\nx\nE\n  b = [ x, y ]\n}\nt u { a = [ { b = 1 } ] }"),
    "statements": ("isc", "s { a x; b { x; y; }; c 1, 2; };\nt a 1;\nt b 2;\nu 1;\nu 2;\n"),
    "named": ("named", 's { a "x"; b { x; y; } keys { z; }; };\nt a 1;\nt b 2;\nu 1;\nu 2;\n'),
    "dhcpd": ("dhcpd", 's { a "x"; c 1, 2; }\nif x { a 1; } else { a "2"; }\nu 1;\nu 2;\n'),
    "statement lists": ("isc", 's { a { !x; key y; }; b; c 1; };\nt { include "p.conf"; a 1; };'),
    "git": ("git", 'a = 0\n[s] a = 1\n\tb = "x" ; c\n\tc\n[t]\na = x\\\ny\n[S]\nA = 2\n[u "x"]'),
    "systemd": ("systemd", "[s]\na=\na=1\nb=x\\\n#c\n y\n[t]\nc=z\\"),
    "desktop": ("desktop", "[s]\na=x;y;\nb=\\s1 \n[t]\nc=\n"),
    "php": ("php", 'a=0\n[s]\na[] = 1\na[] = 2\nb[a] = "x\ny" ; c\nc = 1\nc = 2\n[t]\na[] = On'),
    "php evaluated": (inigram.PHP(evaluate=True), "[s]\na[]=1\nb=On\nb=E_ALL\n[t]\nc[a]=1\n"),
    "mysql": ("mysql", "[s]\na = 1 # c\n!include p.cnf\nb\n[t]\nc = 'x'\n!other\n"),
    "krb5": (
        "krb5",
        'text\n[s]\n a = 1\n a = "x"\n t = {\n  b = 1\n  u =\n  {\n  }*\n }\n'
        "[t]\nc* = 2\n[s]\nt = {\nc = 3\n}",
    ),
    "configobj": (
        "configobj",
        "a = 0\n[s]\na = x, 'y' # c\n  [[t]]\n  b = '''x\ny'''\n  [[[u]]]\n[t]\nc = z,",
    ),
    "properties": ("properties", "a=0\n! c\nb : x\\\n  y\nc\na 1\ns:\nt=z\\"),
    "postgresql": ("postgresql", "a = 0 # c\n\t# d\nb 'x'\ninclude 'p.units'\nA = 2\n#c = 1\nt=''"),
    "shell": ("shell", "a=1 # c\nexport b='x\ny'\nc= # c\na=(p q)\n"),
    "shell commands": ("shell", 'a=1; export a\nb="$a"\nif x; then\n  c=1\nfi\ns=1 t=2\nexit\n'),
    "dotenv": ("dotenv", "a = 1 # c\nexport b='x\ny'\nc\ns= # c\na=\"2\""),
    "ini": ("ini", "a=0\n[s]\na = 1\n  A = 2\nb\n[t]\nc = 1\n; c\n[T]\nc = 2\n"),
    "ini with options": (
        inigram.INI(quotes=True, continuation=True, inline_comments=True, delimiters=(":", "=")),
        '[s]\na: "x" ; c\nb = x \\\n  y\n[t]\nc = z\\',
    ),
    "plug-in": (Units(), '[s]\nA = 1\nb = x\\\ny\nc\n[t]\na = 1\na = 2\n[T]\nb = 1\n[u]\nc = z"\n'),
    "plug-in includes": (Units(), "[s]\na = 1\n@include p.units\n[t]\nb = 2\n"),
    "dotted": (Dotted(), "a = 0\n[s]\na = 1\n[s.t]\nb = 2\n[u.t]\n"),
    "levelled": (Levelled(), "[s]\na = 1\n[[t]]\nb = 2\n[[[u]]]\n; c\n[[c]]\n[t]\n[[s]]\na = 3"),
}

names = st.sampled_from(["a", "b", "c", "s", "t", "u", "A", "new", "DEFAULT", "GLOBAL"])
scalars = st.sampled_from(["x", "y", "1", "", "x\\", '"x', "x\ny", "${s#a}", "%a%", "!x", 7, None])
lists = st.lists(scalars, max_size=3)
values = scalars | lists | st.dictionaries(names, scalars | lists, max_size=3)
actions = st.sampled_from(["set", "set", "delete", "add", "rename", "clear", "update"])
edits = st.tuples(st.integers(0, 30), actions, st.integers(0, 9), names, values)


def holders_in(view):
    yield view
    for item in view.values() if isinstance(view, inigram.Table) else view:
        if isinstance(item, inigram.Table | inigram.Items):
            yield from holders_in(item)


def apply(document, edit):
    which, action, choice, name, value = copy.deepcopy(edit)
    holders = list(holders_in(document))
    holder = holders[which % len(holders)]
    if isinstance(holder, inigram.Items):
        edit_list(holder, action, choice, value)
    else:
        edit_table(holder, action, [*holder, name][choice % (len(holder) + 1)], name, value)


def edit_table(table, action, old, name, value):
    if action == "add":
        table.add(old, value)
    elif action == "clear":
        table.clear()
    elif action == "update":
        table.update({old: value, name: "z"})
    elif action == "delete" and old in table:
        del table[old]
    elif action == "rename" and old in table:
        table.rename(old, name)
    else:
        table[old] = value


def edit_list(items, action, choice, value):
    if action == "clear":
        while items:
            items.pop()
        items.append(value)
    elif action == "delete" and items:
        del items[choice % len(items)]
    elif action == "set" and items:
        items[choice % len(items)] = value
    else:
        items.insert(choice % (len(items) + 1), value)


class Editing(RuleBasedStateMachine):
    """A twin gets the same edits without the shortcut, which must change nothing but the time."""

    def __init__(self, dialect, text):
        super().__init__()
        self.dialect = dialect
        self.text = text

    @initialize(eol=st.sampled_from(["\n", "\r\n"]))
    def open(self, eol):
        eol = "\n" if self.dialect in WITH_LF_ONLY else eol
        self.document = inigram.parse(self.text.replace("\n", eol), self.dialect)
        self.twin = inigram.parse(self.text.replace("\n", eol), self.dialect)

    def on_both(self, change):
        with suppress(inigram.WriteError):
            change(self.document)
        no_shortcut = mock.patch.object(DocumentState, "_check_nearby", return_value=False)
        with no_shortcut, suppress(inigram.WriteError):
            change(self.twin)

    @rule(edit=edits)
    def edit(self, edit):
        self.on_both(lambda document: apply(document, edit))

    @rule(several=st.lists(edits, min_size=2, max_size=4), gives_up=st.booleans())
    def transaction(self, several, gives_up):
        def change(document):
            before = str(document), repr(document)
            try:
                with document.transaction():
                    for edit in several:
                        with suppress(inigram.WriteError):
                            apply(document, edit)
                    if gives_up:
                        raise inigram.WriteError("never mind")
            except inigram.WriteError:
                assert (str(document), repr(document)) == before

        self.on_both(change)

    @invariant()
    def it_is_what_its_text_reads_as(self):
        assert repr(self.document) == repr(inigram.loads(str(self.document), self.dialect))
        assert str(self.document) == str(self.twin)


@pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")
@pytest.mark.parametrize("name", FILES)
def test_a_document_is_always_what_its_text_reads_as(name, write):
    for file, content in INCLUDED.items():
        write(file, content)
    dialect, text = FILES[name]
    examples = settings(max_examples=settings().max_examples // 8, stateful_step_count=12)
    run_state_machine_as_test(lambda: Editing(dialect, text), settings=examples)

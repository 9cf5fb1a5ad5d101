"""The grammars as other tools use them."""

import json
import os
import re
import subprocess
import sys
from functools import cache

import lark
import pytest

import inigram
from support.cases import VALID_CASES, text_of
from support.dialects import DIALECTS
from support.paths import ROOT

START_RULES = {"classic": ["start", "basic", "extended"], "expression": ["start", "string"]}
GRAMMARS = [*DIALECTS, "expression"]

PLAIN_LARK = """
import json, sys, lark
texts = json.load(sys.stdin)
for path in sys.argv[1:]:
    parser = lark.Lark.open(path, parser="lalr", strict=True)
    print(len([parser.parse(text) for text in texts]), "inigram" in sys.modules)
"""
STANDALONE = """
import json, sys, made
parser = made.Lark_StandAlone()
print(len([parser.parse(text) for text in json.load(sys.stdin)]), "lark" in sys.modules)
"""


@cache
def plain_lark(name):
    starts = START_RULES.get(name, ["start"])
    return lark.Lark.open(inigram.grammar_path(name), parser="lalr", start=starts)


def inputs(name, start="start"):
    if name != "expression":
        cases = [case for case in VALID_CASES if case.dialect == name]
        if start != "start":
            cases = [case for case in cases if case.file.stem == f"interpolation-{start}"]
        return [text_of(case) for case in cases]
    scoped = plain_lark("scoped")
    found = []
    for text in inputs("scoped"):
        for tree in scoped.parse(text).find_data("eval" if start == "start" else "double_quoted"):
            first = tree.children[1] if start == "start" else tree.children[0]
            last = tree.children[-1]
            found.append(text[first.start_pos + 1 : last.end_pos - 1])
    return found


def run_python(program, texts, *arguments):
    call = [sys.executable, "-c", program, *arguments]
    return subprocess.check_output(call, input=json.dumps(texts), text=True)


@pytest.mark.parametrize("name", GRAMMARS)
def test_plain_lark_reads_every_valid_case(name, write, command):
    texts = inputs(name)
    printed = write("printed.lark", command("grammar", name).stdout)
    lines = run_python(PLAIN_LARK, texts, inigram.grammar_path(name), printed).splitlines()
    assert lines == [f"{len(texts)} False"] * 2


@pytest.mark.parametrize("name", GRAMMARS)
def test_a_standalone_parser_does_too(name, write):
    write("interegular.py", "raise ImportError")  # The test above looks for colliding terminals.
    call = [sys.executable, "-m", "lark.tools.standalone", "--maybe_placeholders"]
    write("made.py", subprocess.check_output([*call, inigram.grammar_path(name)]))
    texts = inputs(name)
    assert run_python(STANDALONE, texts) == f"{len(texts)} False\n"


@pytest.mark.parametrize("name", GRAMMARS)
def test_every_rule_is_used_by_a_case(name):
    parser = plain_lark(name)
    used = set()
    for start in parser.options.start:
        for text in inputs(name, start):
            # A rule that is inlined leaves nothing in the tree, so the reductions are watched.
            state = parser.parse_interactive(text, start)
            conf = state.parser_state.parse_conf
            conf.callbacks = {
                rule: lambda children, rule=rule, make=make: used.add(rule) or make(children)
                for rule, make in conf.callbacks.items()
            }
            state.resume_parse()
    assert rule_names(used) == rule_names(parser.rules)


def rule_names(rules):
    names = {n for r in rules for n in (r.options.template_source or r.origin.name, r.alias)}
    return {str(name) for name in names if name and not name.startswith("__")}


@pytest.mark.parametrize("name", GRAMMARS)
def test_the_manual_lists_the_rules_and_terminals(name):
    parser = plain_lark(name)
    text = inigram.grammar_path(name).read_text() + inigram.grammar_path("common").read_text()
    terminals = {t.name for t in parser.terminals if re.search(rf"^{t.name}[.:]", text, re.M)}
    manual = (ROOT / "docs/reference/grammar-names.md").read_text(encoding="utf-8")
    section = manual.split(f"\n## {name}\n")[1].split("\n## ")[0]
    assert set(re.findall(r"`(\w+)`", section)) == rule_names(parser.rules) | terminals


@pytest.mark.parametrize("name", DIALECTS)
def test_each_grammar_can_be_imported(name):
    ignored = re.findall(r"^%ignore (\w+)", inigram.grammar_path(name).read_text(), re.M)
    grammar = f"%import grammar.{name} ({', '.join(['start', *ignored])})\n"
    grammar += "".join(f"%ignore {terminal}\n" for terminal in ignored)
    home = inigram.grammar_path(name).parent.parent
    parser = lark.Lark(grammar, parser="lalr", import_paths=[home])
    assert all(parser.parse(text).data == "start" for text in inputs(name))


class Arrows(inigram.Dialect):
    name = "arrows"
    grammar = r"""
        start: (_line? _NL)* _line?
        _line: section | setting
        section: "@" NAME
        setting: NAME "->" [VALUE]
        NAME: /\w+/
        VALUE: /[^\r\n;]*[^\s;]/
        %import grammar.common (_NL, BLANKS)
        %ignore BLANKS
        %ignore /;[^\r\n]*/
    """
    style = inigram.Style(assign=" -> ")

    def spell_header(self, path):
        return f"@{path[0]}"


def test_a_third_partys_dialect_gets_everything(write):
    text = "@s\n  a -> 1 ; note\n  b ->\n"
    document = inigram.parse(text, Arrows())
    assert document == {"s": {"a": "1", "b": ""}}
    document["s"].update(a="2", b="3", c="4")
    document["t"] = {"d": "5"}
    assert str(document) == "@s\n  a -> 2 ; note\n  b -> 3\n  c -> 4\n\n@t\n  d -> 5\n"
    for value in ("x ; y", "x\n@u"):
        with pytest.raises(inigram.WriteError):
            document["s"]["a"] = value
    found = inigram.check(write("a", "a = 1\nb -> 1\nb -> 2\n@\n"), Arrows())
    assert [(d.line, d.message) for d in found] == [
        (1, 'expected "->", not "="'),
        (3, '"b" is set twice; remove one'),
        (4, "expected name, not the end of the line"),
    ]
    with pytest.raises(inigram.LimitError):
        inigram.loads(text, Arrows(), limits=inigram.Limits(values=2))


def test_a_third_partys_names_may_repeat_and_its_rules_are_never_dropped():
    class Repeating(Arrows):
        repeats = True

    class Misnamed(Arrows):
        grammar = Arrows.grammar.replace("setting", "pair")

    assert inigram.loads("a -> 1\na -> 2\na -> 3", Repeating()) == {"": {"a": ["1", "2", "3"]}}
    with pytest.raises(TypeError, match="makes nothing of the rule pair"):
        inigram.loads("a -> 1", Misnamed())


def test_an_entry_point_brings_a_dialect_to_the_command(write, process):
    write("site/arrows-1.dist-info/METADATA", "Name: arrows\nVersion: 1\n")
    write(
        "site/arrows-1.dist-info/entry_points.txt", "[inigram.dialects]\narrows = arrows:Arrows\n"
    )
    write(
        "site/arrows.py",
        f"import inigram\nclass Arrows(inigram.Dialect):\n    name = 'arrows'\n"
        f"    grammar = {Arrows.grammar!r}\n",
    )
    site = {"PYTHONPATH": os.path.abspath("site")}
    assert (
        process("get", write("a", "@s\nk -> v"), "s", "k", "-d", "arrows", **site).stdout == "v\n"
    )
    assert "%import" not in process("grammar", "arrows", **site).stdout

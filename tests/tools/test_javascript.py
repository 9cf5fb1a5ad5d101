"""The parsers of `inigram grammar --format js`, in node, against Lark."""

import json
import re
import subprocess
import sys
from random import Random

import lark
import pytest
import run
import write_trees

import inigram
from inigram._base.source import Source
from inigram._cli.commands.tree import _as_json
from inigram._syntax.grammar import Grammar
from inigram._syntax.trees import tree_of
from inigram._tools.export.javascript import as_javascript
from inigram._tools.export.js_patterns import Translator
from support.cases import CASES, text_of
from support.dialects import DIALECTS
from support.paths import ROOT
from support.programs import require

NOISE = [
    *"\"'\\#;=[]{}$%!,: \t\n\r",
    "é",
    "😀",
    "\x85",
    "\x1c",
    "\ufeff",
    "\u017f",
    "\u212a",
    "٣",
    "include",
]
PARSE_ALL = """
import { readFileSync } from "node:fs";
import { parse } from "./parser.mjs";
console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map((text) => {
  try { return parse(text); } catch (error) { return [error.line, error.column]; }
})));
"""


def in_node(program, data, folder):
    (folder / "main.mjs").write_text(program)
    done = subprocess.run(
        ["node", folder / "main.mjs"], input=json.dumps(data), capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def in_lark(text, grammar):
    source = Source(text.removeprefix("\ufeff"), "")
    try:
        return _as_json(tree_of(source, grammar))
    except lark.UnexpectedInput as error:
        is_at_end = getattr(getattr(error, "token", None), "type", "") == "$END"
        return list(source.place(len(source.text) if is_at_end else error.pos_in_stream)[1:])


def assert_same_in_node(grammar, texts, folder):
    (folder / "parser.mjs").write_text(as_javascript(grammar, "test"))
    for text, theirs in zip(texts, in_node(PARSE_ALL, texts, folder), strict=True):
        assert theirs == in_lark(text, grammar), text


def mutated(texts, count):
    random = Random(0)
    for text in random.choices(texts, k=count):
        for _ in range(random.randint(1, 3)):
            at = random.randint(0, len(text))
            text = text[:at] + random.choice(NOISE) + text[at + random.randint(0, 1) :]
        yield text


@pytest.mark.parametrize("name", DIALECTS)
def test_the_trees_and_the_places_of_errors_are_larks(name, tmp_path):
    require("node")
    texts = [text_of(case) for case in CASES if case.dialect == name]
    assert_same_in_node(Grammar(name), [*texts, *mutated(texts, 200)], tmp_path)


def test_a_grammar_with_keywords_aliases_and_collapsing_rules(tmp_path):
    require("node")
    grammar = r"""
        start: (item ";")* empty
        ?item: NAME | "(" item ")" | "if" NAME ["!"] [NAME] -> test | "<" pair ">"
        pair: NAME NAME
        empty:
        NAME: /\w+/
        %ignore /\s+/
    """
    texts = ["", "a;", "((b));", "if x; if y ! z; iffy;", "(<a\n😀b>);", "(<a b>);", "if;"]
    assert_same_in_node(Grammar(grammar), texts, tmp_path)


def test_the_grammar_of_expressions(tmp_path):
    require("node")
    texts = ["1 + 2 * $a", 'join ", ", map { "$_é" } qw(a b)', "$h->{k}[0] x 2 ? 'a' : uc 'b'"]
    assert_same_in_node(Grammar("expression"), [*texts, *mutated(texts, 100)], tmp_path)


def test_patterns_match_as_in_python(tmp_path):
    require("node")
    patterns = [
        r"\s+",
        r"\w+\b",
        r"\d|\B.",
        r".\Z",
        r".$",
        r"(?m:.$\n^)",
        r"(?s:.)",
        r"(?i:[j-l]s)",
    ]
    patterns += [r"(?a:\w+)", r"[^\S\n]|😀{2}", r"(?:|a)?", r"(?P<q>.)(?P=q)", r"`\$\{"]
    texts = [
        "\x1c\x85",
        "\ufeff",
        "é٣_ ",
        "٣",
        "a\n",
        "a\r",
        "\r\n\n",
        "\u212a\u017f",
        "😀😀",
        "aa",
        "`${",
    ]
    translator = Translator()
    sources = [f"String.raw`{translator.translate(pattern)}`" for pattern in patterns]
    program = "".join(f"const {n} = String.raw`{text}`;" for text, n in translator.classes.items())
    program += f"""
        const texts = {json.dumps(texts)};
        const all = (source) => texts.map((t) => new RegExp(source, "uy").exec(t)?.[0] ?? null);
        console.log(JSON.stringify([{", ".join(sources)}].map(all)));
    """
    wanted = [[(m := re.match(p, text)) and m[0] for text in texts] for p in patterns]
    assert in_node(program, None, tmp_path) == wanted


@pytest.mark.parametrize("pattern", [r"(a)?(?(1)b)", r"(a)?\1", r"(?>a)", r"a*+", r"(?:|a)*b"])
def test_what_would_not_be_exact_is_refused(pattern):
    with pytest.raises(inigram.Error, match="JavaScript"):
        Translator().translate(pattern)


def test_each_case_says_what_the_grammar_makes_of_it():
    """To renew the trees: python spec-conformance/write_trees.py"""
    for case in CASES:
        tree = write_trees.tree_of(case)
        assert case.expectation["grammar"] == ("accepts" if tree else "refuses"), case.name
        assert tree == run.trees_of(case.dialect).get(case.file.stem), case.name


def test_the_runner_holds_a_port_to_the_trees(tmp_path, command):
    require("node")
    call = [sys.executable, ROOT / "spec-conformance/run.py", "--grammar", "-v", "-d", "git"]
    call += ["node", ROOT / "spec-conformance/adapters/grammar.mjs", tmp_path]
    (tmp_path / "git.mjs").write_text(command("grammar", "git", "--format", "js").stdout)
    assert subprocess.run(call, capture_output=True).returncode == 0
    (tmp_path / "git.mjs").write_text(command("grammar", "ini", "--format", "js").stdout)
    failures = subprocess.run(call, capture_output=True, text=True).stdout
    assert "gave another tree" in failures and "accepted what the grammar refuses" in failures

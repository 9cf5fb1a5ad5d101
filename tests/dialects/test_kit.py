"""What a third party's dialect can state, and what it gets for that."""

import ast
import inspect
import os
import re
from dataclasses import dataclass, field
from importlib import import_module

import jedi
import pytest

import inigram
from inigram import kit
from support.custom_dialects import Units
from support.dialects import DIALECTS
from support.paths import ROOT


def variant(**members):
    return type("Variant", (Units,), members)()


def codes(write, text, dialect):
    return [(found.line, found.code) for found in inigram.check(write("file", text), dialect)]


@pytest.mark.parametrize(
    ("members", "values"),
    [
        ({}, {"s": [{"a": ["1", "2"]}, {"b": None}]}),
        ({"repeated_keys": "last", "repeated_sections": "merge"}, {"s": {"a": "2", "b": None}}),
        ({"case_blind": False}, {"s": {"a": "1", "A": "2"}, "S": {"b": None}}),
    ],
)
def test_the_rules_decide_what_a_repeat_means(members, values):
    assert inigram.loads("[s]\na=1\nA=2\n[S]\nb\n", variant(**members)) == values


def test_what_the_rules_forbid_is_an_error_at_its_line(write):
    strict = variant(
        top_section=None, repeated_keys="error", repeated_sections="error", keys_alone=False
    )
    assert codes(write, "a=1\n[s]\na=1\nA=2\nb\n[S]\na=1\n", strict) == [
        (1, "no-section"),
        (4, "duplicate-key"),
        (5, "syntax"),
        (6, "duplicate-section"),
    ]


def test_an_error_from_decoding_gets_its_place(write):
    def decode_value(self, value):
        raise inigram.Error("no", code="mine")

    assert codes(write, "[s]\na=1\nb=2", variant(decode_value=decode_value)) == [
        (2, "mine"),
        (3, "mine"),
    ]


def test_repeats_are_written_as_lines_and_sections():
    data = {"s": [{"a": ["1", "2"]}, {"b": None}]}
    assert inigram.dumps(data, Units()) == "[s]\na = 1\na = 2\n\n[s]\nb\n"
    released_way = variant(repeats=True, repeated_keys=inigram.Dialect.repeated_keys)
    assert inigram.dumps({"s": {"a": ["1", "2"]}}, released_way) == "[s]\na = 1\na = 2\n"


def test_each_section_of_a_list_is_edited_by_itself():
    document = inigram.parse("[p]\na=1\n\n[q]\n\n[P]\na=2 \n", Units())
    assert document.where("p", 0, "a").line == 2
    document["p"][1]["A"] = "3"
    document["p"].append({"b": "4"})
    del document["p"][0]
    assert str(document) == "[q]\n\n[P]\na=3 \n\n[p]\nb=4\n"


def test_any_spelling_finds_a_name(write):
    @dataclass
    class Server:
        port: int
        hosts: list[str] = field(default_factory=list)

    @dataclass
    class Settings:
        server: Server
        debug: bool = False

    text = "DEBUG\n[SERVER]\nPort = 1\nHOSTS = a\n"
    assert inigram.loads(text, Units(), schema=Settings) == Settings(Server(1, ["a"]), True)
    (fault,) = inigram.check(write("a", text.replace("1", "x")), Units(), schema=Settings)
    assert fault[1:3] == (3, 8)
    document = inigram.parse(text, Units())
    document["server"] = {"port": "2", "New": "3"}
    document["Server"].rename("PORT", "PORT")
    document["server"]["new"] = "4"
    assert str(document) == "DEBUG\n[SERVER]\nPORT = 2\nNew = 4\n"


class Nesting(inigram.Reading):
    def section_path(self, name):
        return tuple(name.split())


class Subsections(inigram.Dialect):
    name = "subsections"
    grammar = r"""
        start: (_line? _NL)* _line?
        _line: section _key? | _key
        _key: setting | flag
        section: "[" TEXT "]"
        setting: NAME "=" TEXT
        flag: NAME
        NAME: /\w+/
        TEXT: /\w+(?: \w+)*/
        %import grammar.common (_NL, BLANKS)
        %ignore BLANKS
        %ignore /[#;][^\r\n]*/
    """
    transformer = inigram.LineStatements
    case_blind = keys_alone = True


class NestedSubsections(Subsections):
    reading = Nesting

    def fold_name(self, path):
        return path[-1] if path[:-1] == ("remote",) else path[-1].lower()

    def is_subsection(self, path, value):
        return isinstance(value, dict)

    def spell_header(self, path):
        return f"[{' '.join(path)}]"


def test_a_key_may_stand_on_its_headers_line():
    text = "[a] k = 1 # c\n[b] on # d\nm = 2 ; e\n[c] z = 3\n"
    document = inigram.parse(text, Subsections())
    assert str(document) == text
    document["a"].update(k="4", new="5")
    document["b"]["m"] = None
    del document["c"]["z"]
    assert str(document) == "[a] k = 4 # c\nnew = 5\n[b] on # d\nm ; e\n[c]\n"


def test_sections_may_nest():
    document = inigram.parse("[remote A]\nu = 1\n[remote a]\nu = 2\n", NestedSubsections())
    document["REMOTE"]["b"] = {"u": "3"}
    values = {"remote": {"A": {"u": "1"}, "a": {"u": "2"}, "b": {"u": "3"}}}
    for text in (str(document), inigram.dumps(values, NestedSubsections())):
        assert inigram.loads(text, NestedSubsections()) == values


def test_a_subclass_that_spells_values_spells_items_too():
    class Wordy(inigram.Typed):
        def spell_value(self, path, value, like, style):
            return super().spell_value(path, value, "enabled", style)

    document = inigram.parse("[s]\na=on,off", Wordy())
    document["s"]["a"].append(True)
    assert str(document) == "[s]\na=enabled, disabled, enabled"


def test_entries_that_are_noted_out_of_order_are_never_edited():
    class Backwards(Units):
        def read(self, reader):
            values = super().read(reader)
            reader.marks.reverse()
            return values

    document = inigram.parse("a=1\nb=2\n", Backwards())
    with pytest.raises(inigram.WriteError, match="out of order"):
        document[""]["a"] = "3"
    assert str(document) == "a=1\nb=2\n"


def test_auto_knows_a_plug_ins_file_names(write, process):
    write("site/units-1.dist-info/METADATA", "Name: units\nVersion: 1\n")
    points = (
        "[inigram.dialects]\nunits = support.custom_dialects:Units\nbroken = no_such_module:X\n"
    )
    write("site/units-1.dist-info/entry_points.txt", points)
    site = {"PYTHONPATH": os.pathsep.join([os.path.abspath("site"), str(ROOT / "tests")])}
    for name in ("a.UNITS", "etc/units/config"):
        result = process("get", write(name, "[S]\nk=1\nK=2\n"), "s", "k", **site)
        assert result.stdout == '["1", "2"]\n'
        assert "'broken' cannot be loaded" in result.stderr


@pytest.mark.parametrize(
    ("name", "extension", "text"),
    [
        ("iod", "_line", "?x"),
        ("typed", "_line", "?x"),
        ("som", "_line", "?x"),
        ("classic", "_line", "?x"),
        ("scoped", "_item", "d { ?x }"),
        ("isc", "_entry", "d { ?x };"),
    ],
)
def test_a_statement_that_nobody_handles_is_an_error(name, extension, text):
    source = inigram.grammar_path(name).read_text().replace(".common", "grammar.common")
    more = f'%extend {extension}: query\nquery: QUERY\nQUERY.9: "?x"\n'
    dialect = type("Extended", (DIALECTS[name],), {"grammar": source + more})()
    with pytest.raises(TypeError, match="makes nothing of the rule query"):
        inigram.loads(text, dialect)


def test_whatever_a_built_in_line_dialect_uses_is_public():
    """The exceptions are what only one format needs: its `EditRules`, and classic's layers."""
    for_edit_rules = {"EditRules", "Separator", "Mark", "Trace", "line_start"}
    public = {*inigram.__all__, *kit.__all__, *for_edit_rules}
    for_layers = {"_joins_layers_of", "_finish_layers", "Origins"}
    public |= for_layers
    folder = ROOT / "src/inigram/dialects"
    for name in (name for name, dialect in DIALECTS.items() if not dialect.closers):
        for file in [*folder.glob(f"{name}.py"), *folder.glob(f"{name}/*.py")]:
            source = file.read_text(encoding="utf-8") if file.name != "layers.py" else ""
            for node in ast.walk(ast.parse(source)):
                if isinstance(node, ast.ImportFrom) and node.level and node.module[0] == "_":
                    assert {alias.name for alias in node.names} <= public, file
            for base in (inigram.Dialect, inigram.Reading):
                private = {
                    member for member in dir(base) if re.match("_[a-z]", member)
                } - for_layers
                assert not private.intersection(re.findall(r"(?:\w\.|def )(\w+)", source)), file


def parameters(function):
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for n, p in signature.parameters.items() if n != "self"]
    return str(inspect.Signature(bare))


def test_the_manual_gives_every_signature():
    page = (ROOT / "docs/reference/dialect-hooks.md").read_text(encoding="utf-8")
    given = re.findall(r"`(Dialect|Reading|Reader|kit)\.(\w+)(\(.*?\))?`", page)
    for owner, name, signature in given:
        member = getattr(kit if owner == "kit" else getattr(inigram, owner), name)
        assert signature in ("", parameters(member) if signature else ""), name
    assert {name for owner, name, _ in given if owner == "kit"} == set(kit.__all__)
    for kind in (inigram.Dialect, inigram.Reading):
        members = {name for name in dir(kind) if not name.startswith("_")} - {"run"}
        assert not {name for name in members if not re.search(rf"[`.]{name}\b", page)}


def test_editors_see_every_public_name_with_its_options(tmp_path, monkeypatch):
    monkeypatch.setattr(jedi.settings, "cache_directory", str(tmp_path))
    project = jedi.Project(
        tmp_path, sys_path=[os.path.dirname(import_module("inigram").__path__[0])]
    )

    def script(code):
        environment = jedi.InterpreterEnvironment()
        return jedi.Script(f"import inigram\n{code}", project=project, environment=environment)

    assert set(inigram.__all__) <= {found.name for found in script("inigram.").complete()}
    (signature,) = script("inigram.Typed(").get_signatures()
    assert [parameter.name for parameter in signature.params] == ["infer", "any_names"]
    assert "any_names" in signature.docstring()

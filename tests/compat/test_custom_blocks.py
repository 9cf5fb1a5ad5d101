"""A third party's dialect with blocks keeps working.

Every expectation here holds for release 0.1.0. Add to them, but do not change one to suit the code.
"""

from typing import NamedTuple

import pytest

import inigram


class Block(NamedTuple):
    name: str
    brackets: list
    statements: list


class BlockStatements(inigram.Statements):
    def block(self, children):
        name, opener, *statements, closer = children
        return Block(name, [opener, closer], statements)


class Blocks(inigram.Dialect):
    name = "blocks"
    grammar = r"""
        start: _statement*
        _statement: block | setting
        block: NAME OPEN _statement* CLOSE
        setting: NAME ":" VALUE ";"

        OPEN: "{"
        CLOSE: "}"
        NAME: /\w+/
        VALUE: /[\w.\/]+/
        COMMENT: /#[^\r\n]*/
        %ignore /\s+/
        %ignore COMMENT
    """
    transformer = BlockStatements
    closers = ("CLOSE",)
    top_section = None
    comment = "#"
    style = inigram.Style(assign=": ", terminator=";", step="  ")
    trailer = r";?(?P<line>[ \t]*(?:#[^\r\n]*)?)"

    def read(self, reader):
        return self.read_block(reader, reader.statements(), ())

    def read_block(self, reader, statements, outer):
        """Without `start`, a note would begin where the outermost block does."""
        reader.budget.nest(len(outer))
        values = {}
        for statement in statements:
            name = str(statement.name)
            path = (*outer, name)
            if name in values:
                reader.fault("this name is taken", statement.name, code="duplicate-key")
            if isinstance(statement, Block):
                if reader.tracing:
                    names, brackets = [statement.name], statement.brackets
                    reader.note(path, names, brackets, kind="block", start=statement.name)
                values[name] = self.read_block(reader, statement.statements, path)
            else:
                if reader.tracing:
                    reader.note(path, [statement.name], [statement.value], start=statement.name)
                values[name] = str(statement.value)
        return values

    def explain(self, failure):
        if failure.unclosed and failure.offset == len(failure.text):
            return "this block is never closed", failure.unclosed.start_pos
        return super().explain(failure)

    def spell_entry(self, path, value, depth, style):
        name, *deeper = path[depth:]
        for step in reversed(deeper):
            value = {step: value}
        path = path[: depth + 1]
        if not isinstance(value, dict):
            text = self.spell_value(path, value, "", style)
            return f"{style.indent}{name}{style.assign}{text};\n"
        inner = style._replace(indent=style.indent + style.step)
        lines = [self.spell_entry((*path, k), v, depth + 1, inner) for k, v in value.items()]
        return f"{style.indent}{name} {{\n{''.join(lines)}{style.indent}}}\n"


BLOCKS = """\
user: www;
server {
  port: 80;  # the usual
  tls {
    key: /etc/key;
  }
  a: 1; b: 2;
}
"""
SERVER = {"port": "80", "tls": {"key": "/etc/key"}, "a": "1", "b": "2"}


def test_blocks_are_read_and_written():
    values = inigram.loads(BLOCKS, Blocks())
    assert values == {"user": "www", "server": SERVER}
    assert inigram.loads(inigram.dumps(values, Blocks()), Blocks()) == values
    assert inigram.dumps({"a": {"b": {"c": 1}}}, Blocks()) == "a {\n  b {\n    c: 1;\n  }\n}\n"
    with pytest.raises(inigram.LimitError):
        inigram.loads(BLOCKS, Blocks(), limits=inigram.Limits(depth=1))


def test_a_check_goes_on_inside_a_block(write):
    text = "s {\n  a 1;\n  b: 2;\n  b: 3;\n  t {\n    c: ;\n  }\n}\nu {\n"
    found = inigram.check(write("file", text), Blocks())
    assert [(d.line, d.column, d.code) for d in found] == [
        (2, 5, "syntax"),
        (4, 3, "duplicate-key"),
        (6, 8, "syntax"),
        (9, 3, "syntax"),
    ]
    assert found[-1].message == "this block is never closed"


def test_blocks_are_edited():
    document = inigram.parse(BLOCKS, Blocks())
    assert document.where("server", "tls", "key")[1:] == (5, 5)
    server = document["server"]
    server["port"] = 8080
    server["tls"]["chain"] = "/etc/chain"
    server.rename("tls", "ssl")
    del server["a"]
    del document["user"]
    document["client"] = {"retry": {"times": 3}}
    assert str(document) == (
        "server {\n  port: 8080;  # the usual\n"
        "  ssl {\n    key: /etc/key;\n    chain: /etc/chain;\n  }\n  b: 2;\n}\n"
        "\nclient {\n  retry {\n    times: 3;\n  }\n}\n"
    )
    assert document.to_dict() == inigram.loads(str(document), Blocks())


@pytest.mark.parametrize("value", ["1; x: 2", "1; } t { x: 2", "two words", ["a", "list"]])
def test_what_a_block_cannot_hold_is_refused(value):
    document = inigram.parse(BLOCKS, Blocks())
    with pytest.raises(inigram.WriteError):
        document["server"]["port"] = value
    assert str(document) == BLOCKS

"""Dialects as a third party would write them."""

import re

import inigram

ESCAPES = {"n": "\n", "\n": ""}


class Units(inigram.Dialect):
    name = "units"
    grammar = r"""
        start: (_line? _NL)* _line?
        _line: section | setting | flag | include | COMMENT

        section: "[" NAME "]"
        setting: NAME "=" [value]
        flag:    NAME
        include: "@include" PATH
        value:   (TEXT | ESCAPE | QUOTED)+

        NAME:     /\w+/
        PATH:     /\S+/
        TEXT:     /[^\\\r\n]*[^\\\s]|[ \t]+(?=\\)/
        ESCAPE.1: /\\(?:\r\n|[\s\S])/
        QUOTED.2: /"[^"]*"/
        COMMENT:  /#[^\r\n]*/

        %import grammar.common (_NL)
        BLANKS.1: /[ \t]+(?![ \t]*\\)|(?<==)[ \t]+/
        %ignore BLANKS
    """
    transformer = inigram.LineStatements
    file_names = ("*.units", "units/config")
    comment = "#"
    repeated_keys = "list"
    repeated_sections = "list"
    case_blind = True
    keys_alone = True

    def decode_value(self, value):
        return "".join(map(decode, value or []))

    def spell_value(self, path, value, like, style):
        text = super().spell_value(path, value, like, style)
        return re.sub(r"\\|^[ \t]|[ \t]$", r"\\\g<0>", text).replace("\n", "\\n")


def decode(token):
    if token.type == "ESCAPE":
        return ESCAPES.get(token[-1], token[-1])
    return token[1:-1] if token.type == "QUOTED" else str(token)


class Hosts(inigram.Scoped):
    """One hook refuses, and one derives."""

    def declaration_validate(self, name, value, tail):
        super().declaration_validate(name, value, tail)
        if "a" not in value:
            raise inigram.DeclarationError("a is needed")
        value["url"] = f"http://{value['a']}"


NESTING_GRAMMAR = r"""
    start: (_line? _NL)* _line?
    _line: section | setting | COMMENT

    section: HEADER
    setting: NAME "=" [VALUE]

    HEADER:  /\[+[\w.]+\]+/
    NAME:    /\w+/
    VALUE:   /[^\s][^\r\n]*/
    COMMENT: /;[^\r\n]*/

    %import grammar.common (_NL, BLANKS)
    %ignore BLANKS
"""


class DottedReading(inigram.Reading):
    def section_name(self, token):
        return token.strip("[]")

    def section_path(self, name):
        return tuple(name.split("."))


class Dotted(inigram.Dialect):
    """Sections nest, and a header has the whole path: `[a.b]`."""

    name = "dotted"
    grammar = NESTING_GRAMMAR
    reading = DottedReading

    def is_subsection(self, path, value):
        return isinstance(value, dict)

    def spell_header(self, path):
        return f"[{'.'.join(path)}]"


class LevelledReading(inigram.Reading):
    def section_name(self, token):
        self.level = token.count("[")
        return token.strip("[]")

    def section_path(self, name):
        return (*self.section.path[: self.level - 1], name)


class Levelled(Dotted):
    """Sections nest, and a header has only its own name and level: `[[b]]`."""

    name = "levelled"
    reading = LevelledReading

    def spell_header(self, path):
        return "[" * len(path) + path[-1] + "]" * len(path)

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

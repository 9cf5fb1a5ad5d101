"""Prints, as JSON, what comes of reading, checking and editing files, with whatever Lark is found.

The input is a list of [file, dialect, options, environment].
"""

import json
import os
import sys
import warnings
from pathlib import Path
from unittest import mock

from lark import v_args

import inigram
from inigram._syntax import parser
from inigram.dialects import find

LIMITED = [
    ("scoped", "{" * 5000, {}),
    ("isc", "a {" * 101 + "};" * 101, {}),
    ("scoped", "a=[" + "1 " * 2000, {"values": 10}),
    ("iod", "a=1\n" * 2000, {"values": 10}),
    ("iod", "a=1\n" * 2000, {"values": 2100}),
    ("iod", "a=!e " + "1+" * 2000, {"steps": 100}),
    ("iod", "a=!e " + "1+" * 600 + "1", {}),
    ("iod", "a=!e 1 + system(1)", {}),
]


class Inline(inigram.Statements):
    @v_args(inline=True)
    def setting(self, name, value):
        return inigram.Setting(name, value)


class Own(inigram.Dialect):
    name = "own"
    transformer = Inline
    grammar = r"""
        start: (setting ";")*
        setting: NAME "=" [NAME] | "let" NAME "=" NAME
        NAME: /[a-z]+/
        %ignore " "
    """


def attempt(call, *arguments, **keywords):
    try:
        return repr(call(*arguments, **keywords))
    except inigram.Error as error:
        return f"{type(error).__name__}: {error}"


def first_error(file, dialect):
    return [found for found in inigram.check(file, dialect) if found.severity == "error"][:1]


def edited(file, dialect):
    document = inigram.edit(file, dialect)
    for table in document.values():
        if isinstance(table, inigram.Table):
            for name in list(table)[-1:]:
                attempt(table.__setitem__, name, "changed")
            attempt(table.__setitem__, "added", "new")
    return str(document)


def outcomes(files):
    found = {}
    for file, name, options, environment in files:
        dialect = find(name)(**options)
        os.chdir(Path(file).parent)
        with mock.patch.dict(os.environ, environment):
            for call in (inigram.load, first_error, edited):
                found[f"{call.__name__} {file}"] = attempt(call, file, dialect)
    names = {name for _, name, _, _ in files}
    for number, (name, text, limits) in enumerate(LIMITED):
        if name in names:
            limits = inigram.Limits(**limits)
            found[f"limit {number}"] = attempt(inigram.loads, text, name, limits=limits)
    for text in ("a = b; let c = d; letter =;", "a = b; let = c;"):
        found[text] = attempt(inigram.loads, text, Own())
    return found


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    found = outcomes(json.load(sys.stdin))
    own = parser.parser_for(Own()._syntax(), Inline)
    ways = [type(own._scanner(False)).__name__, type(own._driver).__name__]
    print(json.dumps([found, ways]))

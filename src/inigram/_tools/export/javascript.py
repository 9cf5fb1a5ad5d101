"""Exporting a grammar as a JavaScript parser."""

import json
from importlib.resources import files

from ..._base.errors import Error
from ..._syntax.grammar import Grammar
from ..._syntax.prebuilt import table_of
from .js_patterns import Translator


def as_javascript(grammar: Grammar, name: str) -> str:
    """Return an ES module with the grammar's table, its patterns, and the driver in driver.mjs."""
    table = table_of(grammar)
    if table is None:
        raise Error("this release of Lark does not show its table, so no parser can be made of it")
    translator, patterns = Translator(), []
    for terminal, pattern in table.patterns.items():
        try:
            source = translator.translate(pattern)
        except Error as error:
            raise Error(f"the terminal {terminal} cannot be translated: {error.message}") from None
        patterns.append(f'  {json.dumps(terminal)}: new RegExp(String.raw`{source}`, "uy"),')
    terminals = {pattern: terminal for terminal, pattern in table.patterns.items()}
    keywords = [
        {name: [terminals[pattern] for pattern in words] for name, words in state.items()}
        for state in table.keywords
    ]
    data = {
        "ignored": table.ignored,
        "lexers": table.lexers,
        "keywords": keywords,
        "actions": table.actions,
        "reductions": [reduction._asdict() for reduction in table.reductions],
        "initial": table.initial,
        "start": grammar.start,
    }
    lines = [
        f"// A parser for {name}, made by `inigram grammar {name} --format js`.",
        "",
        *(f"const {own} = String.raw`{text}`;" for text, own in translator.classes.items()),
        "const PATTERNS = {",
        *patterns,
        "};",
        f"const TABLE = {json.dumps(data, separators=(',', ':'))};",
        "",
        files(__package__).joinpath("driver.mjs").read_text(encoding="utf-8"),
    ]
    return "\n".join(lines)

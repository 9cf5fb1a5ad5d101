"""Drawing a grammar's rules as railroad diagrams. This needs the extra `diagrams`."""

import io
from functools import cache
from html import escape
from typing import Any

import railroad
from lark import Lark, Tree

from ..._syntax.grammar import Grammar
from ..._syntax.notation import statements_of

_STYLE = """
path { fill: none; stroke: #555; stroke-width: 2 }
rect { fill: #e8f0fe; stroke: #555; stroke-width: 1.5 }
.terminal rect { fill: #fef7e0 }
rect.paper { fill: white; stroke: none }
text { font: 13px monospace; fill: #111; text-anchor: middle; white-space: pre }
text.comment { font-style: italic }
text.title { font-weight: bold; text-anchor: start }
"""
_TITLE_HEIGHT = 20


def as_svg(grammar: Grammar) -> str:
    """Return one picture of all the rules. A round box is a terminal, and a square one a rule."""
    parts, width, top = [], 0.0, 0.0
    for name, alternatives in _rules(grammar).items():
        diagram = railroad.Diagram(_choice(alternatives))
        picture = io.StringIO()
        diagram.writeSvg(picture.write)
        top += _TITLE_HEIGHT
        parts.append(f'<text class="title" x="10" y="{top:g}">{escape(name)}</text>')
        parts.append(
            f'<g transform="translate(0 {top:g})">{picture.getvalue()}</g>'.replace("\n", "")
        )
        width = max(width, float(diagram.attrs["width"]))
        top += float(diagram.attrs["height"])
    size = f'width="{width:g}" height="{top:g}"'
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:g} {top:g}">'
    paper = f'<rect class="paper" {size}/>'
    return "\n".join([opening, f"<style>{_STYLE}</style>", paper, *parts, "</svg>\n"])


def as_html(grammar: Grammar, name: str) -> str:
    """Return a page with the diagrams and the grammar's text."""
    title = f"The grammar {escape(name)}"
    return (
        f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>{title}</title>\n'
        f"<h1>{title}</h1>\n{as_svg(grammar)}<h2>Its text, with the terminals</h2>\n"
        f"<pre>{escape(grammar.text())}</pre>\n</html>\n"
    )


def _rules(grammar: Grammar) -> dict[str, list[Any]]:
    """Return the alternatives of each rule that the grammar's own text defines or changes."""
    rules: dict[str, list[Any]] = {}
    for statement in statements_of(grammar.text()):
        if statement.directive not in ("", "%override", "%extend") or statement.words[0].isupper():
            continue
        text = statement.text.replace(statement.directive, "", 1)
        (rule,) = _notation().parse(text).find_data("rule")
        name = str(rule.children[0]).lstrip("!?")
        earlier = rules.get(name, []) if statement.directive == "%extend" else []
        rules[name] = [*earlier, rule.children[-1]]
    return rules


@cache
def _notation() -> Lark:
    return Lark.open_from_package("lark", "lark.lark", ["grammars"], parser="lalr")


def _choice(alternatives: list[Any]) -> Any:
    return (
        railroad.Choice(0, *map(_item, alternatives))
        if len(alternatives) > 1
        else _item(alternatives[0])
    )


def _item(node: Tree[Any]) -> Any:
    kind = node.data
    children: list[Any] = [child for child in node.children if child is not None]
    if kind == "expansions":
        return _choice(children)
    if kind == "expansion":
        return railroad.Sequence(*map(_item, children)) if children else railroad.Skip()
    if kind == "alias":
        return _item(children[0])
    if kind == "maybe":
        return railroad.Optional(_item(children[0]))
    if kind == "expr":
        return _repeated(_item(children[0]), children[1:])
    text = "..".join(children) if kind == "literal_range" else " ".join(node.scan_values(bool))
    is_rule = kind == "template_usage" or (kind == "name" and not text.isupper())
    return railroad.NonTerminal(text) if is_rule else railroad.Terminal(text)


def _repeated(item: Any, how: list[str]) -> Any:
    plain = {"?": railroad.Optional, "*": railroad.ZeroOrMore, "+": railroad.OneOrMore}
    if not how:
        return item
    if how[0] in plain:
        return plain[how[0]](item)
    return railroad.OneOrMore(item, railroad.Comment(f"{' to '.join(how)} times"))

"""Hypothesis strategies: files that are drawn from the grammars, mutated, or written by hand."""

import re
from functools import cache

from hypothesis import strategies as st

from inigram._syntax.grammar import Grammar
from support.cases import VALID_CASES, text_of
from support.dialects import WITH_LF_ONLY, WITHOUT_CR

# Text that means something in at least one dialect.
SYNTAX = [
    *"[]{}()<>=:;,#%$@!~^\\/*'\"-+.",
    *["\n", "\n", "\r\n", "\r", " ", " ", "\t", "\f", "\x85", "\u2028", "\xa0", "é", "\x03"],
    *[
        "a",
        "b",
        "s",
        "1",
        "0x10",
        "1.5",
        "no",
        "=>",
        "%%",
        "^=",
        "^%",
        "<<E\n",
        "\nE\n",
        "//",
        "/*",
    ],
    *[
        "[x]",
        ";!include x",
        "!hex ",
        "!e ",
        "!j ",
        "${s#a}",
        "%PATH%",
        "%(a)s",
        "$x",
        "eval",
        "_M_",
    ],
    *["%macro ", "%warnings ", "off", "zone", "if", "else", "include", "DEFAULT"],
]
soup = st.lists(st.sampled_from(SYNTAX), max_size=30).map("".join)
awkward_text = st.lists(st.sampled_from(SYNTAX), max_size=4).map("".join) | st.text(max_size=5)


_insertions = st.sampled_from(["", *SYNTAX])


@cache
def _valid_file(dialect):
    return st.sampled_from([text_of(case) for case in VALID_CASES if case.dialect == dialect])


@st.composite
def mutated(draw, dialect):
    text = draw(_valid_file(dialect))
    for _ in range(draw(st.integers(0, 3))):
        start = draw(st.integers(0, len(text)))
        end = start + draw(st.integers(0, 3))
        text = text[:start] + draw(_insertions) + text[end:]
    return text


@cache
def _grammar(name):
    """A strategy for each rule's expansion and each terminal's text, and what parts tokens."""
    lark = Grammar(name).compile()
    expansions = {}
    for rule in lark.rules:
        expansions.setdefault(rule.origin.name, []).append([part.name for part in rule.expansion])
    rules = {rule: st.sampled_from(sorted(found, key=len)) for rule, found in expansions.items()}
    # A terminal's examples are what it matches in the conformance cases and the list above.
    corpus = "\n".join([*SYNTAX, *(text_of(case) for case in VALID_CASES)])
    examples = {}
    for terminal in lark.terminals:
        found = {m[0] for m in re.finditer(terminal.pattern.to_regexp(), corpus)}
        shortest = sorted(found, key=lambda text: (len(text), text))[:40]
        examples[terminal.name] = st.sampled_from(shortest or [""])
    return rules, examples, " " if lark.ignore_tokens else ""


@st.composite
def from_grammar(draw, name):
    """A random derivation. Its tokens may run together, so it is not always valid."""
    rules, examples, separator = _grammar(name)
    tokens, stack = [], ["start"]
    for _ in range(400):
        if not stack:
            break
        symbol = stack.pop()
        if symbol in rules:
            stack += reversed(draw(rules[symbol]))
        else:
            tokens.append(draw(examples[symbol]))
    return separator.join(tokens)


@cache
def any_file(dialect):
    return soup | mutated(dialect) | from_grammar(dialect)


# Tidy files in many styles, for the tests of editing. A line is a template for a key's name.
_LINES = {
    "iod": [
        *["{k}=v", "{k} = v w ; note", "  {k}  =  1", '{k} = "q" # note', "{k} =", "{k} = ; note"],
        *["{k} = [1, 2]", '{k} = {{"x": "y"}}', "{k}=!hex 41", "{k}=!none [", "{k}=1\n{k}=2"],
        ";!noop",
    ],
    "typed": [
        *["{k}=v", "{k} = v w ; note", "  {k}  =  0x10", "{k} = on", "{k} =", "{k} = ; note"],
        *["{k} = p, q", "{k}=1:2", "{k} = \\ v\\ ", "{k} = 1.5\n{k}link = ${{{s}#{k}}}"],
    ],
    "som": [
        *["{k}=v", "{k} = v ; w", "  {k}  =  1 ", "{k}=%%", "{k}=", "{k}", "{k}=1\n{k}=2"],
        *["{k}=\n x\n;note\ny\n", "{k} =\nx^=1", "{k}=50% ^%"],
    ],
    "classic": [
        *["{k}=v", "{k} = v ; w", "{k}: 1", "{k} =", "{k} =\n    x\n    y", "{k} = x\n\n  # n\n  y"]
    ],
    "scoped": [
        *["{k}=v", "{k} = 'v w' # note", '  {k} => "q";', "{k} = 1, {k}2 = 2", "{k} = [ p q ]"],
        *[
            "{k} = {{ x = y }}",
            "{k} = [\n  p, # note\n  {{ x => y }},\n]",
            "{k} = {{}}",
            "{k} = []",
        ],
        *["{k} = <<E\ntext\nE", "{k} = eval {{ 1 + 1 }}", "%macro {k}_M_ m"],
    ],
    "isc": [
        *["{k} v;", '  {k} "v w"; // note', "{k} 1; {k}2 2;", "{k} {{ p; q; }};", "{k} p, q;"],
        *["{k} {{\n  x y; # note\n}};", "{k} x y;", "{k} 1;\n{k} 2;", "{k} {{ p; }} x y;"],
    ],
    "named": [
        *["{k} v;", '  {k} "v w"; // note', "{k} 1; {k}2 2;", "{k} {{ p; q; }};", '{k} "a\\\\b";'],
        *["{k} {{\n  x y; # note\n}};", "{k} x y;", "{k} 1;\n{k} 2;", "{k} {{ p; }} keys y;"],
    ],
    "dhcpd": [
        *["{k} v;", '  {k} "v w"; # note', "{k} 1; {k}2 2;", "{k} p, q;", '{k} "a\\101";'],
        *["{k} {{\n  x y; # note\n}}", "{k} x y;", "{k} 1;\n{k} 2;", "{k} = f(x, y);"],
        "if {k} {{ x 1; }} else {{ x 2; }}",
    ],
    "git": ["{k} = v", '\t{k} = "v w" ; note', "{k}", "{k} = a\\\n b", "{k} = 1\n{k} = 2", "{k}="],
    "systemd": ["{k}=v", "  {k} = v ; w", "{k}=a\\\n# note\n b", "{k}=\n{k}=2"],
    "desktop": ["{k}=v", "{k} = v ", "{k}[de]=\\sv", "{k}=p;q\\;r;", "{k}="],
    "php": [
        *["{k} = v", '{k} = "v\nw" ; note', "{k} = 'v'", "{k} = A & ~B", "{k} =", "{k}"],
        *["{k}[] = 1\n{k}[] = 2", "{k}[x] = 1\n{k}[y] = 2", "{k} = 1\n{k} = 2"],
    ],
    "mysql": ["{k} = v", '  {k}="v w" # note', "{k}", "{k} # note", "{k} = 1\n{k} = 2", "{k} ="],
    "krb5": [
        "{k} = v",
        '  {k}="v w"',
        "{k}* = v # w",
        "{k} = 1\n{k} = 2",
        "{k} = {{\n  x = 1\n}}",
        "{k} =\n{{\n}}*",
    ],
    "configobj": [
        "{k} = v",
        '  {k}="v w" # note',
        "{k} = p, q",
        "{k} = ,",
        "{k} = '''v\nw'''",
        "{k} =",
        "[[{k}_]]\nx = 1",
    ],
    "properties": [
        "{k}=v",
        "  {k} : v # w",
        "{k} v",
        "{k}",
        "{k}=a\\\n  b",
        "{k}=1\n{k}=2",
        "{k}:",
    ],
    "postgresql": ["{k} = v", "  {k}='v w' # note", "{k} 1", "{k} = 1\n{k} = 2", "{k} = ''"],
    "shell": [
        *["{k}=v", '  export {k}="v $w" # note', "{k}='v\nw'", "{k}=", "{k}= # note", "{k}=(p q)"],
        *["{k}=1\n{k}=2", "{k}=1; export {k}", "if true; then\n  {k}=1\nfi", ". ./other"],
    ],
    "dotenv": ["{k}=v", 'export {k} = "v\nw" # note', "{k}", "{k}= # note", "{k}=1\n{k}='2'"],
    "ini": ["{k} = v", "  {k}=v ; w", "{k}", "{k} = 1\n{k} = 2", "{k} ="],
}
_HEADERS = {
    "properties": ("{s}=1", ""),
    "postgresql": ("{s}=1", ""),
    "shell": ("{s}=1", ""),
    "dotenv": ("{s}=1", ""),
    "scoped": ("{s} {{", "}}"),
    "isc": ("{s} {{ first 1;", "}};"),
    "named": ("{s} {{ first 1;", "}};"),
    "dhcpd": ("{s} {{ first 1;", "}}"),
}
_OPENINGS = {
    "iod": ["top = 1", "[base]\nshared = 1\n;!merge base"],
    "som": ["top=1"],
    "classic": ["top = 1", "[DEFAULT]\nshared = 1"],
    "scoped": ["shared = 1", "%macro _M_ m"],
    "isc": ["top 1;"],
    "named": ["top 1;"],
    "dhcpd": ["top 1;"],
    "typed": [],
    "git": ["top = 1"],
    "systemd": [],
    "desktop": [],
    "php": ["top = 1"],
    "mysql": [],
    "krb5": [],
    "configobj": ["top = 1"],
    "properties": ["top = 1"],
    "postgresql": ["top = 1"],
    "shell": [],
    "dotenv": [],
    "ini": ["top = 1"],
}


@st.composite
def tidy_file(draw, dialect):
    comment = "; remark" if dialect in ("iod", "typed", "som", "php") else "# remark"
    opening, closing = _HEADERS.get(dialect, ("[{s}]", ""))
    lines = draw(st.lists(st.sampled_from([comment, *_OPENINGS[dialect]]), max_size=1))
    for section in ("s", "t", "u")[: draw(st.integers(1, 3))]:
        lines += draw(st.sampled_from([[], [""], ["", comment]]))
        lines.append(opening.format(s=section))
        for key in "abcd"[: draw(st.integers(0, 4))]:
            lines.append(
                draw(st.sampled_from([comment, *_LINES[dialect]])).format(k=key, s=section)
            )
        if closing:
            lines.append(closing.format())
    text = "\n".join(lines) + draw(st.sampled_from(["\n", "\n", "", "\n\n"]))
    if dialect in WITH_LF_ONLY:
        return text
    line_ends = ["\n", "\n", "\r\n"] if dialect in WITHOUT_CR else ["\n", "\n", "\r\n", "\r"]
    return text.replace("\n", draw(st.sampled_from(line_ends)))


plain_names = st.sampled_from(["a", "b", "c", "x", "new", "shared", "s"])
names = plain_names | plain_names | awkward_text
scalars = awkward_text | awkward_text | st.integers(-5, 20) | st.booleans() | st.just(1.5)
values = st.recursive(
    scalars | st.none() | st.binary(max_size=2),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(names, inner, max_size=3),
    max_leaves=4,
)

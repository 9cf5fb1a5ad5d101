"""The grammars' patterns stay portable, and the parts that users build on stay in place."""

import json
import re
import subprocess

import lark
import pytest

import inigram
from support.paths import ROOT
from support.programs import require

GRAMMARS = sorted(path.stem for path in (ROOT / "grammar").glob("*.lark"))
START_RULES = {"classic": ["start", "basic", "extended"], "expression": ["start", "string"]}

# What JavaScript lacks or reads otherwise. Each is matched against one piece of a pattern.
FOREIGN = {
    "anchor": r"\\[AZz]|[$^]",
    "dot": r"\.",
    "conditional": r"\(\?\(",
    "inline flag": r"\(\?[-aiLmsux]",
    "comment": r"\(\?#",
    "atomic group": r"\(\?>",
    "possessive repeat": r"(?:[*+?]|\{[0-9,]+\})\+",
    "repeat without a minimum": r"\{,[0-9]*\}\??",
    "named group": r"\(\?P<",
    "backreference": r"\(\?P=|\\[1-9]",
    "Python's escape": r"\\[aNU]",
    "] first in a class": r"\[\^?\].*",
    "Unicode digit": r"\\[dD]",
    "Unicode word": r"\\[wWbB]",
    "Unicode space": r"\\[sS]",
}

# Where no other form is as clear.
EXCEPTIONS = {
    # A here-doc ends at its own tag. The groups need names, because Lark joins the terminals
    # into one pattern, which changes their numbers.
    "named group": {"scoped": {"HERE_DOC"}, "shell": {"HERE_DOC", "INDENTED_HERE_DOC"}},
    "backreference": {"scoped": {"HERE_DOC"}, "shell": {"HERE_DOC", "INDENTED_HERE_DOC"}},
    # These read keywords in any case, and [Ss][Uu][Bb][Nn][Ee][Tt] would hide the word.
    "inline flag": {
        "dhcpd": {"IF", "ELSE_IF", "ELSE", "INCLUDE", "OPERATION"},
        "isc": {"IF", "ELSE_IF", "ELSE", "INCLUDE", "OPERATION", "KEYWORD"},
        "postgresql": {"_INCLUDE", "_INCLUDE_IF_EXISTS", "_INCLUDE_DIR"},
        "php": {"KEYWORD", "NAME", "WORD"},
        "named": {"INCLUDE", "FOREIGN", "CLAUSE", "FOREIGN_CLAUSE"},
    },
    # JavaScript's \w is ASCII, and the two languages share no way to say "any letter".
    "Unicode word": {
        "expression": {
            *("CHARACTERS", "DEREFERENCE", "EQUALITY", "FUNCTION", "FUNCTION_ALONE"),
            *("RELATION", "UNSUPPORTED", "VERSION"),
        },
        "iod": {"ENCODING", "UNKNOWN_DIRECTIVE"},
        "isc": {"WORD"},
        "named": {"WORD"},
        "scoped": {"CODE", "HERE_DOC"},
    },
}
# The two languages' \s differ only in U+001C to U+001F, U+0085 and U+FEFF. Spelled out, it is
# ten ranges that would hide the rest of each class.
USE_UNICODE_SPACE = {
    "configobj",
    "classic",
    "dhcpd",
    "dotenv",
    "expression",
    "isc",
    "named",
    "scoped",
}

PIECE = re.compile(
    r"""
      \\.                             # An escape.
    | \[\^?\]?(?:\\.|[^\]\\])*\]      # A class.
    | \(\?P?.                         # The start of a special group.
    | (?:[*+?]|\{[0-9,]+\})[+?]?      # A repeat.
    | .
    """,
    re.VERBOSE | re.DOTALL,
)

COMPILE_IN_NODE = """
for (const pattern of JSON.parse(require("fs").readFileSync(0, "utf8"))) new RegExp(pattern);
"""


def foreign_syntax(pattern):
    pieces = []
    for piece in PIECE.findall(pattern):
        pieces.append(piece)
        # A class with both \s and \S means the same whatever a space is.
        if piece.startswith("[") and r"\s\S" not in piece:
            pieces += re.findall(r"\\[^AZzb1-9]", piece.replace("\\\\", ""))
    return {
        kind
        for kind, syntax in FOREIGN.items()
        if any(re.fullmatch(syntax, piece, re.DOTALL) for piece in pieces)
    }


def patterns(name):
    """The grammar's terminals, with those that no rule uses until an option overrides one."""
    text = inigram.grammar_path(name).read_text(encoding="utf-8")
    if name == "common":
        wanted = re.findall(r"^(_NL|[A-Z]\w*)[.:]", text, re.MULTILINE)
    else:
        wanted = re.findall(r"^(CUT_\w+|NEVER)[.:]", text, re.MULTILINE)
    text += f"\nspare: {' '.join(wanted)}\n"
    starts = [] if name == "common" else START_RULES.get(name, ["start"])
    source = str(inigram.grammar_path(name))
    parser = lark.Lark(text, parser="lalr", start=[*starts, "spare"], source_path=source)
    return {t.name: t.pattern.to_regexp() for t in parser.terminals if t.pattern.type == "re"}


@pytest.mark.parametrize(
    ("pattern", "kinds"),
    [
        (r"a\Z", {"anchor"}),
        (r"^a.$", {"anchor", "dot"}),
        (r"(?i:a)", {"inline flag"}),
        (r"(?P<q>')?(?(q)(?P=q))", {"named group", "conditional", "backreference"}),
        (r"(?>a)b*+", {"atomic group", "possessive repeat"}),
        (r"a{,3}", {"repeat without a minimum"}),
        (r"[]a]", {"] first in a class"}),
        (r"[^\d\s]\b", {"Unicode digit", "Unicode space", "Unicode word"}),
        (r"\\Z[$^.\\w]\(?i\++[\s\S]*?(?<!a)", set()),
    ],
)
def test_foreign_syntax_is_told_from_its_lookalikes(pattern, kinds):
    assert foreign_syntax(pattern) == kinds


@pytest.mark.parametrize("name", GRAMMARS)
def test_only_the_listed_terminals_use_what_javascript_lacks(name):
    found = {}
    for terminal, pattern in patterns(name).items():
        for kind in foreign_syntax(pattern):
            found.setdefault(kind, set()).add(terminal)
    assert bool(found.pop("Unicode space", None)) == (name in USE_UNICODE_SPACE)
    assert found == {kind: where[name] for kind, where in EXCEPTIONS.items() if name in where}


@pytest.mark.parametrize("name", GRAMMARS)
def test_javascript_compiles_every_pattern(name):
    require("node")
    respelled = [
        re.sub(r"\(\?P=(\w+)\)", r"\\k<\1>", pattern).replace("(?P<", "(?<").replace("(?i:", "(?:")
        for pattern in patterns(name).values()
    ]
    call = ["node", "-e", COMPILE_IN_NODE]
    done = subprocess.run(call, input=json.dumps(respelled), text=True, capture_output=True)
    assert done.returncode == 0, done.stderr


def listed_parts():
    manual = (ROOT / "docs/reference/grammar-names.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (\w+) \| (`.*) \|$", manual.split("\n## Parts\n")[1], re.MULTILINE)
    return {name: re.findall(r"`(\w+)`", parts) for name, parts in rows}


@pytest.mark.parametrize(("name", "parts"), listed_parts().items())
def test_the_parts_in_the_manual_can_be_imported(name, parts):
    grammar = f'%import grammar.{name} ({", ".join(parts)})\nstart: ALL\nALL: "x" {" ".join(parts)}'
    lark.Lark(grammar, parser="lalr", import_paths=[ROOT])

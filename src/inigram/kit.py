"""Helpers for writing a dialect of your own. The built-in line dialects use them too.

The manual has each one's signature. The classes to derive from are in `inigram` itself.
"""

from ._base.errors import quote, quote_path, suggest
from ._base.json import JSONError, parse_json, spell_json
from ._base.json_text import respell_json, spans_in_json
from ._base.numbers import BOOLEANS, SIGNED, UNSIGNED, to_float, to_integer
from ._base.source import next_line, unify_line_ends
from ._base.values import MISSING, KeyPath, Repeats, Values, as_text
from ._kit.comments import keep_comments
from ._kit.file_names import has_name
from ._kit.format import spell_any
from ._kit.forward_references import Address, Links
from ._kit.fragments import statements_in
from ._kit.options import advise, any_of, choose
from ._kit.section_state import SectionState
from ._kit.sections import ReportedError
from ._kit.statements import BlockEnd, BlockStart, LineRules, Rules, TextRules
from ._kit.trace import Extent
from ._syntax.failure import name_lookalike
from ._syntax.runs import PlainStatements
from .dialects._perl.context import Context, given_variable
from .dialects._perl.evaluator import evaluate

__all__ = [
    "BOOLEANS",
    "MISSING",
    "SIGNED",
    "UNSIGNED",
    "Address",
    "BlockEnd",
    "BlockStart",
    "Context",
    "Extent",
    "JSONError",
    "KeyPath",
    "LineRules",
    "Links",
    "PlainStatements",
    "Repeats",
    "ReportedError",
    "Rules",
    "SectionState",
    "TextRules",
    "Values",
    "advise",
    "any_of",
    "as_text",
    "choose",
    "evaluate",
    "given_variable",
    "has_name",
    "keep_comments",
    "name_lookalike",
    "next_line",
    "parse_json",
    "quote",
    "quote_path",
    "respell_json",
    "spans_in_json",
    "spell_any",
    "spell_json",
    "statements_in",
    "suggest",
    "to_float",
    "to_integer",
    "unify_line_ends",
]

"""The INI of Python's configparser."""

from dataclasses import dataclass
from functools import cached_property

from ..._base.errors import quote
from ..._base.source import unify_line_ends
from ..._base.values import Values
from ..._kit.edit_rules import EditRules
from ..._kit.reader import Origins, Reader
from ..._syntax.failure import Failure
from ..._syntax.runs import PlainStatements
from ..programs import file_names_of, file_options_of
from .layers import can_join, finish_layers
from .reading import ClassicReading
from .transformer import ClassicRules
from .writing import ClassicWriting


class ClassicEditRules(EditRules):
    has_comments_within_values = True


@dataclass(frozen=True, kw_only=True)
class Classic(ClassicWriting):
    """What Python's configparser reads.

    interpolation: "basic" for `%(name)s`, or "extended" for `${section:name}`.
    lowercase: the names of options become lower case.
    allow_no_value: a name may stand alone, and reads as None.
    inline_comments: the marks that start a comment after a value; True means `#` and `;`.
    strict: a section or an option that comes again is an error.
    delimiters: what may stand between a name and its value. The first is the one that is written.
    comment_prefixes: what starts a comment line.
    default_section: the section whose options all others inherit.
    empty_lines_in_values: a value goes on after a blank line or a comment line.
    """

    name = "classic"
    grammar = "classic"
    statement_rules = ClassicRules
    reading = ClassicReading
    file_names = file_names_of(name)
    file_options = file_options_of(name)
    _edit_rules_class = ClassicEditRules

    @cached_property
    def plain_statements(self) -> PlainStatements:
        return PlainStatements(
            texts=("VALUE",),
            marks=("DELIMITER",),
            setting="option",
            continuation="indented",
            decode_name=str.lower if self.lowercase else None,
        )

    def _joins_layers_of(self, other: object) -> bool:
        return isinstance(other, Classic) and can_join(self, other)

    def _finish_layers(self, reader: Reader, values: Values, origins: Origins) -> None:
        finish_layers(reader, values, origins)

    def explain(self, failure: Failure) -> tuple[str, int]:
        # Every line parses, so only interpolation can fail.
        if self.interpolation == "basic":
            return 'a "%" must start "%(name)s"; for a plain one, write "%%"', failure.offset
        return 'a "$" must start "${name}" or "${section:name}"; else write "$$"', failure.offset

    def owners_complaint(self, text: str) -> str | None:
        import configparser

        parser = configparser.RawConfigParser(
            allow_no_value=self.allow_no_value,
            strict=self.strict,
            delimiters=tuple(self.delimiters),
            comment_prefixes=tuple(self.comment_prefixes),
            default_section=self.default_section,
            empty_lines_in_values=self.empty_lines_in_values,
        )
        try:
            parser.read_string(unify_line_ends(text))
        except configparser.MissingSectionHeaderError:
            return "configparser would refuse the option above the first header"
        except configparser.DuplicateOptionError as error:
            return f"configparser would find {quote(error.option)} twice, since it ignores case"
        except configparser.Error:
            return "configparser would refuse the file"
        return None

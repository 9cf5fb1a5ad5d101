"""A parser of the standard module `configparser` that writes its changes into the text it read.

The standard classes do all the reading and hold all the values. Only `write` is ours: it compares
what the old text reads as with what the standard output would, and edits the old text to match.
"""

import configparser
import io
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .._base.errors import Error, WriteError, warn_caller

if TYPE_CHECKING:
    from _typeshed import SupportsWrite

    from .._edit.document import Document
    from .._edit.table import Table

# Each section's own options, without interpolation. The defaults are a section like any other.
RawValues = dict[str, dict[str, str | None]]

# The constructor's keywords that decide how a text reads.
_SYNTAX_OPTIONS = (
    *("allow_no_value", "delimiters", "comment_prefixes", "inline_comment_prefixes"),
    *("strict", "empty_lines_in_values", "allow_unnamed_section"),
)
_NO_SECTION = "\n"  # No header can spell this name, so no section is the default one.


class KeepingParser(configparser.RawConfigParser):
    """Remembers the last text that was read, and has `write` change only what differs from it."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self.__options = {name: kwargs[name] for name in _SYNTAX_OPTIONS if name in kwargs}
        if len(args) > 2:
            self.__options["allow_no_value"] = args[2]
        self.__text: str | None = None
        super().__init__(*args, **kwargs)

    def _read(self, fp: Iterable[str], fpname: str) -> None:
        """Every public method that reads a text calls this one."""
        lines = list(fp)
        # Any iterable of lines can be read, and those need no line ends.
        ended = [line if line.endswith(("\n", "\r")) else line + "\n" for line in lines[:-1]]
        self.__text = "".join(ended + lines[-1:])
        super()._read(lines, fpname)  # type: ignore[misc]

    def write(self, fp: "SupportsWrite[str]", space_around_delimiters: bool = True) -> None:
        """Write the text that was read last, with only the program's changes made.

        If that text cannot be kept, write as the standard module does, and issue a `ConfigWarning`.
        """
        standard = io.StringIO()
        super().write(standard, space_around_delimiters)
        text = standard.getvalue()
        if self.__text is not None and self.__text.strip():
            try:
                text = self.__edited(self.__text, self.__values_of(text))
            except (Error, configparser.Error) as error:
                reason = str(error).partition("\n")[0]
                warn_caller(f"the comments and the layout could not be kept: {reason}")
        fp.write(text)

    def _write_section(self, fp: io.StringIO, section: object, *args: Any, **kwargs: Any) -> None:
        """Put the unnamed section first. Written below `[DEFAULT]`, its options would join that."""
        later = ""
        if section is getattr(configparser, "UNNAMED_SECTION", _NO_SECTION):
            later = fp.getvalue()
            fp.seek(0)
            fp.truncate()
        super()._write_section(fp, section, *args, **kwargs)  # type: ignore[misc]
        fp.write(later)

    def __edited(self, text: str, wanted: RawValues) -> str:
        old = self.__values_of(text)
        if old == wanted:
            return text
        document = self.__parse(text)
        with document.transaction():
            for section in {**old, **wanted}:
                if section in wanted or section == self.default_section:
                    if section not in document:
                        document[section] = {}
                    self.__update(document[section], old.get(section, {}), wanted.get(section, {}))
                else:
                    del document[section]
        new = str(document)
        if self.__values_of(new) != wanted:
            raise WriteError("configparser would read the edited text differently")
        return new

    def __update(
        self, table: "Table", old: dict[str, str | None], wanted: dict[str, str | None]
    ) -> None:
        """Change a section's options, under the spellings that their names have in the text."""
        spellings: dict[str, list[str]] = {}
        for name in table:
            spellings.setdefault(self.optionxform(name), []).append(name)
        for option in old.keys() - wanted.keys():
            for name in spellings.get(option, ()):
                del table[name]
        for option, value in wanted.items():
            if option not in old or old[option] != value:
                for name in spellings.get(option, [option]):
                    table[name] = value

    def __parse(self, text: str) -> "Document":
        from .._kit.reader import ReadOptions
        from ..dialects.classic import Classic
        from .opening import open_document, open_text

        options = self.__options
        comment_prefixes = options.get("comment_prefixes", ("#", ";"))
        dialect = Classic(
            allow_no_value=options.get("allow_no_value", False),
            delimiters=tuple(options.get("delimiters", ("=", ":"))),
            comment_prefixes=tuple(comment_prefixes or ()),
            inline_comments=tuple(options.get("inline_comment_prefixes") or ()),
            empty_lines_in_values=options.get("empty_lines_in_values", True),
            default_section=_NO_SECTION,
            strict=False,
        )
        return open_document(*open_text(text, dialect, ReadOptions()))

    def __values_of(self, text: str) -> RawValues:
        """Return what the standard module reads from a text, with this parser's options."""
        self.__standard_read(text, default_section=self.default_section)  # It finds the errors.
        parser = self.__standard_read(text, default_section=_NO_SECTION, strict=False)
        values: RawValues = {}
        for section in parser.sections():
            name = section if isinstance(section, str) else ""  # UNNAMED_SECTION is no string.
            options: dict[str, str | None] = dict(parser.items(section))
            if options or name not in ("", self.default_section):
                values[name] = options
        return values

    def __standard_read(self, text: str, **options: Any) -> configparser.RawConfigParser:
        parser: configparser.RawConfigParser
        parser = configparser.RawConfigParser(**self.__options | options)
        parser.optionxform = self.optionxform  # type: ignore[method-assign]
        parser.SECTCRE = self.SECTCRE
        try:
            parser.read_file(io.StringIO(text, newline=None), "<text>")
        except AttributeError:  # This is how older Pythons reject such a line.
            raise WriteError("an indented line follows an option without a value") from None
        return parser

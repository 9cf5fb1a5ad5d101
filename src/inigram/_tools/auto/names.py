"""Finding the program that owns a file, by the file's name."""

import re
import warnings

from ..._base.program import Program
from ..._kit.file_names import first_fitting, has_name, original_name
from ...dialects import BUILT_IN, find, plug_ins
from ...dialects.programs import PROGRAMS

# A template's output is in a dialect, but the template itself is not.
TEMPLATE_SUFFIXES = (".j2", ".jinja", ".jinja2", ".in", ".erb", ".tmpl", ".tpl", ".template")
_HEADER = r"\[\w[^\]]*\]\s*(?:[#;].*)?"


def by_name(file: str) -> str | None:
    """Return the name of the dialect that owns this file name, or None."""
    program = program_for(file)
    return program.dialect if program else None


def program_for(file: str) -> Program | None:
    """Return the row that has this file name, or None. A plug-in's dialect counts as a row.

    The built-in dialects come first, so that installing a package takes no file from them.
    """
    if not file or original_name(file.lower()).endswith(TEMPLATE_SUFFIXES):
        return None
    rows = {pattern: row for row in PROGRAMS for pattern in row.patterns}
    pattern = first_fitting(file, sorted(rows, key=_is_specific, reverse=True))
    program = rows[pattern] if pattern else None
    if program and program.dialect:
        return program
    return _plug_in_for(file) or program


def _is_specific(pattern: str) -> bool:
    """Tell whether a pattern goes first. `sysctl.d/mpv.conf` is sysctl's file, and not mpv's."""
    return "/" in pattern and not pattern.endswith("/*")


def _plug_in_for(file: str) -> Program | None:
    for name in plug_ins():
        try:
            kind = find(name)
            if has_name(file, kind.file_names):
                pattern = first_fitting(file, kind.file_options)
                options = kind.file_options[pattern] if pattern else {}
                return Program(
                    name, " ".join(kind.file_names), name, options=options, has_free_keys=True
                )
        except Exception as error:  # One broken package must not stop every other file.
            warnings.warn(f"the dialect {name!r} cannot be loaded: {error}", stacklevel=1)
    return None


def confirmed(program: Program, text: str) -> Program | None:
    """Check a row that a file's name gave against the file's text.

    Return the row, or a row without a dialect if the text is plainly in another format, or None
    if the text is some other program's settings.
    """
    if program.marker and not re.search(program.marker, text.replace("\r", ""), re.MULTILINE):
        return None
    if program.dialect not in BUILT_IN:  # A plug-in's syntax may look like anything.
        return program
    first = re.search(r"^[ \t]*([^\s#;].*)", text, re.MULTILINE)
    starts_with_header = bool(first and re.fullmatch(_HEADER, first[1]))
    has_sections = find(program.dialect).has_sections
    if starts_with_header:
        return program if has_sections else None
    if other := _other_format(text, has_sections):
        return Program(other, program.files, None)
    return program


def _other_format(text: str, has_sections: bool) -> str | None:
    """Name the format of a text that plainly holds no settings of the INI family.

    Binary data never gets here, because decoding refuses it.
    """
    if re.match(r"\s*<(?:\?xml|!DOCTYPE|!--|[A-Za-z][\w:.-]*[\s>])", text):
        return "XML"
    if re.match(r'\s*(?:\[\s*)?\{\s*["}]', text):
        return "JSON"
    # A file of variables is often meant for the shell, and says so in its first line.
    is_for_shell = not has_sections and re.match(r"#!.*\b(?:ba|da|k|z)?sh\b", text)
    if re.match(r"#! ?/", text) and not is_for_shell:
        return "a script"
    return None

"""Sphinx's settings for the manual. Build it with: sphinx-build -W docs build/manual"""

import inspect
import re
from pathlib import Path

import inigram

project = "inigram"
release = inigram.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]

html_theme = "furo"
html_title = f"inigram {release}"
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["manual.css"]

myst_heading_anchors = 3
smartquotes = False  # Straight quotes and "--" are syntax in these pages.

default_role = "literal"
autodoc_default_options = {"members": True, "undoc-members": True}
autodoc_docstring_signature = False
autodoc_member_order = "groupwise"
autodoc_preserve_defaults = True
python_maximum_signature_line_length = 88
toc_object_entries_show_parents = "hide"

# Only inigram creates these objects.
PRIVATE_CONSTRUCTORS = {"Analysis", "Definition", "Document", "Items", "Reader", "Table"}
DEFINITION = re.compile(r"([a-z_]\w*(?:, [a-z_]\w*)*): (.*)")


def escape(text):
    """Protect plain text from reStructuredText, and turn its `code` into literals."""
    parts = re.split(r"`([^`]+)`", text)
    parts[0::2] = [re.sub(r"([\\*|_`])", r"\\\1", prose) for prose in parts[0::2]]
    parts[1::2] = [rf"\ ``{code.strip() or repr(code)}``\ " for code in parts[1::2]]
    return "".join(parts).removeprefix("\\ ")


def convert_paragraph(paragraph):
    """Convert one paragraph of a docstring: an indented example, or prose and list items."""
    if paragraph.startswith(" "):
        return f"::\n\n{paragraph}"
    if paragraph.startswith(">>>"):
        return paragraph
    blocks = []
    for line in paragraph.splitlines():
        definition = DEFINITION.fullmatch(line)
        # Wrapped prose can also start a line with "word: ", but not after a finished sentence.
        can_start_item = not blocks or blocks[-1].startswith("- ") or blocks[-1][-1] in ".:"
        if definition and can_start_item:
            blocks.append(f"- `{definition[1]}`: {definition[2]}")
        elif line.startswith("- ") or not blocks:
            blocks.append(line)
        else:
            blocks[-1] += f" {line.strip()}"
    return "\n\n".join(escape(block) for block in blocks)


def convert_docstring(app, what, name, obj, options, lines):
    """Turn a plain docstring into reStructuredText. Its "name: meaning" lines become a list."""
    paragraphs = "\n".join(lines).strip("\n").split("\n\n")
    lines[:] = [*"\n\n".join(map(convert_paragraph, paragraphs)).splitlines(), ""]


def skip_member(app, what, name, obj, skip, options):
    """Show a class's methods and properties, but not its fields, which the signature has."""
    owner = app.env.current_document.autodoc_class
    if not owner:
        return None
    if not (inspect.isroutine(obj) or isinstance(obj, property)):
        return True
    if owner in ("Reader", "Reading"):  # These have internals without an underscore.
        hooks = Path(app.srcdir, "reference/dialect-hooks.md").read_text(encoding="utf-8")
        return f"`{owner}.{name}(" not in hooks
    return None


def tidy_signature(app, what, name, obj, options, signature, returns):
    """Hide private constructors, and respell the defaults whose repr is not valid Python."""
    if signature is None:
        return None
    if name.removeprefix("inigram.") in PRIVATE_CONSTRUCTORS:
        return "", None
    signature = re.sub(r"<class '(\w+)'>", r"\1", signature)
    return signature.replace("<factory>", "..."), returns


def link_outside_pages_as_files(app, docname, source):
    """Offer the checkout's other Markdown files as downloads, since they are not in the site."""
    source[0] = re.sub(r"\]\((\.\./\.\./[^)#]+\.md)[^)]*\)", r"](path:\1)", source[0])


def setup(app):
    app.connect("autodoc-process-docstring", convert_docstring)
    app.connect("autodoc-skip-member", skip_member)
    app.connect("autodoc-process-signature", tidy_signature)
    app.connect("source-read", link_outside_pages_as_files)

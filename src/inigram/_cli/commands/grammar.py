"""The command `grammar`, which prints a grammar as Lark, as JavaScript or as diagrams."""

import sys
from argparse import Namespace

from ..._syntax.grammar import NAMES, Grammar
from ..arguments import UsageError
from ..extras import needing_extra
from ..option_values import make_dialect


def run(arguments: Namespace) -> None:
    name = arguments.dialect
    is_as_shipped = name in NAMES and not arguments.option
    grammar = Grammar(name) if is_as_shipped else make_dialect(name, arguments.option)._syntax()
    if arguments.format == "lark":
        sys.stdout.write(grammar.text())
    elif name == "common":
        raise UsageError("common has only terminals, so it has no other format")
    elif arguments.format == "js":
        from ..._tools.export.javascript import as_javascript

        sys.stdout.write(as_javascript(grammar, name))
    else:
        with needing_extra("diagrams"):
            from ..._tools.export.diagrams import as_html, as_svg
        sys.stdout.write(as_svg(grammar) if arguments.format == "svg" else as_html(grammar, name))

"""The command `load`, which prints a file's values as JSON."""

from argparse import Namespace

from ..._base.json import spell_json
from ..guess_notes import report_doubt
from ..input_files import open_source, read_values


def run(arguments: Namespace) -> None:
    reader, source = open_source(arguments, arguments.file)
    values = read_values(reader, source)
    report_doubt(reader, source, ())
    print(spell_json(values, indent=2))

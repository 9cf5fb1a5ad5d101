"""A file as its user edits it: through one long-lived document, and through the command."""

from functools import reduce
from operator import getitem

import inigram
from support.dialects import DIALECTS


class Refused(Exception):
    """inigram would not make an edit."""


class Editor:
    def __init__(self, format, file, command):
        self.format, self.file, self._command = format, file, command
        self.dialect = DIALECTS[format.dialect](**format.options)
        self.document = inigram.edit(file, self.dialect)
        self.calls = []  # For the report of a fault.

    def table(self, path):
        return reduce(getitem, path, self.document)

    def call(self, path, method, *arguments, **options):
        """Call a method of the table at this path."""
        self.calls.append(f"{path}.{method}{arguments} {options or ''}")
        try:
            return getattr(self.table(path), method)(*arguments, **options)
        except inigram.WriteError as error:
            raise Refused(error) from None

    def run(self, name, *arguments):
        """Save the document, run a command on its file, and open that again."""
        self.calls.append(f"inigram {name} FILE {arguments}")
        options = [f"-o{key}={str(value).lower()}" for key, value in self.format.options.items()]
        self.document.save()
        result = self._command(name, "-d", self.format.dialect, *options, self.file, *arguments)
        self.document = inigram.edit(self.file, self.dialect)
        if result.returncode:
            raise Refused(result.stderr.strip())

"""Running the command that `--validate` names. Only the command line can name one."""

import os
import shlex
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from .._base.errors import WriteError, printable
from .._base.files.paths import reason_for
from . import redacting, report
from .arguments import UsageError

_PLACEHOLDER = "{}"


class Checker:
    """A function for `Document.save` that runs a program, without a shell, on the new text.

    `file` is the name that stands for the temporary file in what the program says.
    """

    def __init__(self, command: str, file: str) -> None:
        try:
            self._words = shlex.split(command)
        except ValueError as error:
            raise UsageError(f"--validate: {str(error).lower()}") from None
        if not any(_PLACEHOLDER in word for word in self._words[1:]):
            raise UsageError("--validate takes a program, and {} where the file's path goes")
        self._file = file

    def __call__(self, path: str) -> None:
        program, *words = self._words
        try:
            result = subprocess.run(
                [program, *(word.replace(_PLACEHOLDER, path) for word in words)],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                errors="replace",
            )
        except OSError as error:
            message = f"cannot run {program}: {reason_for(error)}; nothing is saved"
            raise WriteError(message) from None
        if result.returncode:
            output = result.stdout.replace(path, self._file)
            self._show(output.replace(os.path.basename(path), os.path.basename(self._file)))
            status = result.returncode
            how = f"exit status {status}" if status > 0 else f"signal {-status}"
            raise WriteError(f"{program} fails on the new text ({how}), so nothing is saved")

    def _show(self, output: str) -> None:
        if output and redacting.is_on():
            report.say(f"--redact hides what {self._words[0]} says, since that may quote values")
            return
        for line in output.splitlines():
            report.say(printable(line.expandtabs()))


@contextmanager
def checker_for(command: str, file: str) -> Iterator[Checker]:
    """Yield a checker. Meanwhile, SIGTERM and SIGHUP raise, so that its file is still removed."""
    with ExitStack() as restore:
        for number in signal.Signals:
            if number.name in ("SIGTERM", "SIGHUP") and signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, lambda caught, _: sys.exit(128 + caught))
                restore.callback(signal.signal, number, signal.SIG_DFL)
        yield Checker(command, file)

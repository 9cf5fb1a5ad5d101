"""Running a file's code in the real Perl's Safe compartment, as Config::Scoped does.

A read has one `Compartment`, which starts Perl for the first block and ends it with the read.
compartment.pl is the other side of the pipe.
"""

import json
import math
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from importlib.resources import files
from typing import IO, Any, cast

from ..._base.errors import ExpressionError
from ..._base.source import next_line, unify_line_ends
from ..._base.truth import FALSE, unmarked
from ..._base.values import MISSING
from ..._kit.reader import Reader
from .._perl.scalars import from_python, to_number, to_python

# With these a hash has the same order in every read, so that an edit can compare two reads.
_STEADY_HASHES = {"PERL_HASH_SEED": "0", "PERL_PERTURB_KEYS": "0"}
_LONGEST_WAIT = 1_000_000  # In seconds. A timer cannot take every number that a limit can.
_PLACE = re.compile(r" at block line (\d+)(?:, <STDIN> line \d+)?\.?")
_ESCAPE_OR_QUOTE = re.compile(r'\\.|"', re.DOTALL)
_is_about_unset_variable = re.compile("uninitialized value|unintended interpolation").search

ToFile = Callable[[int], int]  # Converts an index in the code to an offset in the file.


class Compartment:
    """One Perl process, in which each block sees the globals that earlier blocks have set."""

    def __init__(self, reader: Reader, variables: Mapping[str, Any] | None) -> None:
        self._reader = reader
        self._variables = variables or {}
        self._seconds_left: float = min(reader.budget.limits.seconds, _LONGEST_WAIT)
        self._process: subprocess.Popen[bytes] | None = None
        self._is_lost = False
        self._stderr: IO[bytes]
        self._cleanup = ExitStack()

    def evaluate(self, code: str, to_file: ToFile) -> Any:
        """Return the value of an `eval` block's code."""
        # Config::Scoped keeps the braces too, so Perl may take them for those of a hash.
        value = self._run(f"{{{unify_line_ends(code)}\n}}", code, to_file, is_string=False)
        return value if self._reader.as_text else unmarked(value)

    def interpolate(self, text: str, to_file: ToFile) -> Any:
        """Return the value of a double-quoted string, given without its quotes."""
        escaped = _ESCAPE_OR_QUOTE.sub(lambda found: '\\"' if found[0] == '"' else found[0], text)
        return self._run(f'"{unify_line_ends(escaped)}"', text, to_file, is_string=True)

    def close(self) -> None:
        """End Perl, if it has been started."""
        with suppress(BrokenPipeError):
            self._cleanup.close()

    def _run(self, code: str, as_written: str, to_file: ToFile, *, is_string: bool) -> Any:
        reader = self._reader
        if self._is_lost:
            return MISSING  # `check` has reported already that there is no Perl to ask.
        seconds = math.ceil(self._seconds_left) + 1
        reply = self._ask({"code": code, "is_string": is_string, "seconds": seconds})
        for warning in dict.fromkeys(reply["warnings"]):
            message, index = _split_place(warning, as_written)
            is_unset = is_string and _is_about_unset_variable(message)
            reader.warn(message, to_file(index), code="unknown-variable" if is_unset else "warn")
        if "error" in reply:
            message, index = _split_place(reply["error"], as_written)
            raise reader.source.locate(ExpressionError(f"Perl says: {message}"), to_file(index))
        return to_python(_untagged(*reply["value"]), reader.budget)

    def _ask(self, request: dict[str, Any]) -> Any:
        """Send a request, and return Perl's reply."""
        lines = [json.dumps(request)]
        if self._process is None:
            lines.insert(0, _as_json(self._variables))
            self._process = self._start()
        budget = self._reader.budget
        reply = self._exchange(self._process, lines)
        if self._seconds_left <= 0:
            raise budget.exceeded("seconds")
        budget.spend("text", len(reply))
        if not reply.endswith(b"\n"):
            self._process.wait()
            self._stderr.seek(0)
            reason = self._stderr.read(300).decode(errors="replace").partition("\n")[0]
            reason = reason or f"its exit status is {self._process.returncode}"
            raise self._lost(f"Perl has stopped: {reason}")
        try:
            return json.loads(reply.decode())
        except UnicodeDecodeError:
            raise ExpressionError("the result holds a character that is not Unicode") from None

    def _exchange(self, process: "subprocess.Popen[bytes]", lines: list[str]) -> bytes:
        """Write the lines and read one, which is cut short if Perl stops or the time runs out."""
        stdin, stdout = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
        started = time.monotonic()
        timer = threading.Timer(self._seconds_left, process.kill)
        timer.start()
        try:
            stdin.write("".join(f"{line}\n" for line in lines).encode())
            stdin.flush()
            return stdout.readline(min(self._reader.budget.left["text"] + 1, 2**31 - 1))
        except BrokenPipeError:
            return b""
        finally:
            timer.cancel()
            self._seconds_left -= time.monotonic() - started

    def _start(self) -> "subprocess.Popen[bytes]":
        host = self._reader.host
        program = host.find_program("perl")
        if program is None:
            raise self._lost("inigram.perl (--perl) needs Perl, but there is no perl on the PATH")
        script = files(__package__).joinpath("compartment.pl").read_text(encoding="utf-8")
        self._stderr = self._cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        try:
            process = subprocess.Popen(
                [program, "-e", script],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._stderr,
                env={**host.environment, **_STEADY_HASHES, "PERL_BADLANG": "0"},
            )
        except OSError as error:
            raise self._lost(f"cannot run {program}: {error.strerror}") from None
        self._cleanup.enter_context(process)
        self._cleanup.callback(process.kill)
        return process

    def _lost(self, message: str) -> ExpressionError:
        """Note that there is no Perl to ask, and return the error that says so."""
        self._is_lost = True
        return ExpressionError(message, code="perl")


def _as_json(variables: Mapping[str, Any]) -> str:
    try:
        return json.dumps(variables, default=from_python, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise ExpressionError(f"the variables cannot be handed to Perl: {error}") from None


def _untagged(kind: str, content: Any) -> Any:
    """Convert what `tagged` in compartment.pl returns."""
    match kind:
        case "list":
            return [_untagged(*item) for item in content]
        case "hash":
            return {name: _untagged(*content[name]) for name in sorted(content)}
        case "false":
            return FALSE
        case "number" if math.isfinite(number := to_number(content)):
            return number
    return content


def _split_place(message: str, code: str) -> tuple[str, int]:
    """Return Perl's message as one line without its place, and the index of the line it names."""
    place = _PLACE.search(message)
    index = 0
    for _ in range(min(int(place[1]) - 1, len(code)) if place else 0):
        index = next_line(code, index)
    return " ".join(_PLACE.sub("", message).split())[:300], index

"""Config::Scoped."""

from dataclasses import dataclass
from typing import Any

from ..._base.files.host import FilePath
from ..._base.limits import Limits
from ..._base.values import Values
from ..._kit.block_errors import skip_statement
from ..._kit.reader import Reader, ReadOptions
from ..._syntax.failure import Failure
from .reading import GLOBAL, ScopedReading
from .scope import within
from .transformer import ScopedStatements
from .writing import ScopedWriting


@dataclass(frozen=True, kw_only=True)
class Scoped(ScopedWriting):
    """Config::Scoped. A subclass can override the four `*_validate` methods.

    lowercase: the names of declarations and parameters become lower case.
    warnings: a switch, or a mapping from a warning's name to its switch.
    variables: scalars, lists and mappings for expressions and strings.
    evaluate: `inigram.perl`, or a function that returns the value of an `eval` block's code.
    includes: included files are read; off, an include is passed over and stays in the file.
    """

    name = "scoped"
    grammar = "scoped"
    transformer = ScopedStatements
    top_section = GLOBAL
    comment = "#"
    closers = ("RBRACE",)
    trailer = r"(?:[ \t]*[;,])?(?P<line>[ \t]*(?:#[^\r\n]*)?)"

    def read(self, reader: Reader) -> Values:
        return ScopedReading(self, reader).run()

    def explain(self, failure: Failure) -> tuple[str, int]:
        from .messages import explain

        return explain(failure)

    def resume(self, failure: Failure) -> tuple[int, Any]:
        starts_token = "BARE" in failure.expected or "CODE" in failure.expected
        endless = failure.rest.startswith(("<<", '"', "'")) and starts_token
        return len(failure.text) if endless else skip_statement(failure), None

    def store_cache(
        self,
        file: FilePath,
        cache: FilePath | None = None,
        *,
        encoding: str | None = None,
        limits: Limits | None = None,
        isolated: bool = False,
    ) -> Values:
        """Read the file, keep its values in `cache` (by default FILE.dump), and return them."""
        from .cache import store

        with within(None):
            return store(self, file, cache, ReadOptions(encoding, limits, isolated))

    def retrieve_cache(
        self,
        file: FilePath | None = None,
        cache: FilePath | None = None,
        *,
        encoding: str | None = None,
        limits: Limits | None = None,
        isolated: bool = False,
    ) -> Values:
        """The values that `store_cache` kept, if the files and the options are still the same."""
        from .cache import retrieve

        with within(None):
            return retrieve(self, file, cache, ReadOptions(encoding, limits, isolated))

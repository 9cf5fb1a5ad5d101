"""The cache of a Config::Scoped file. docs/dialects/scoped-cache.md has the format."""

import hashlib
import json
import os
from collections.abc import Mapping, Set
from dataclasses import fields
from typing import Any

from ..._base.errors import CacheError, DecodeError, Error, WriteError
from ..._base.files.host import FilePath
from ..._base.files.paths import anchored, is_same_file
from ..._base.files.saving import replace_file
from ..._base.source import Source, require_text
from ..._base.values import Values, measure, same
from ..._kit.format import is_foreign
from ..._kit.reader import Reader, ReadOptions
from .options import ScopedOptions
from .real_perl import perl
from .scope import ALL

FORMAT = "inigram-scoped-cache"
VERSION = 1
_CHECKS = ("declaration", "macro", "parameter")


def store(
    dialect: ScopedOptions, file: FilePath, cache: FilePath | None, options: ReadOptions
) -> Values:
    reader = Reader(dialect, options)
    values = reader.read(reader.host.open(file))
    reader.emit_warnings(3)
    path = _cache_path(file, cache)
    sources = {anchored(source.name): source for source in reader.sources}
    if any(is_same_file(path, name, hard_links=False) for name in sources):
        raise CacheError(f"the cache {path} would replace a settings file")
    content = {
        "options": _describe_options(dialect, options),
        "checked": _checks(dialect),
        "skipped": [name for name in _later_checks(dialect) if not dialect.warnings_on(name)],
        "files": [[name, _digest(source.data or b"")] for name, source in sources.items()],
        "values": values,
    }
    try:
        body = json.dumps(content, allow_nan=False)
        if not same(values, json.loads(body)["values"]):
            raise TypeError
    except (TypeError, ValueError):
        raise WriteError("only values that JSON can hold can be cached") from None
    header = json.dumps({"format": FORMAT, "version": VERSION, "sha256": _digest(body.encode())})
    data = f'{header[:-1]},\n"content": {body}}}\n'.encode()
    # The cache holds what every file held, so only its owner may read it.
    replace_file(path, data, private=True, advice="name another file as the cache")
    return values


def retrieve(
    dialect: ScopedOptions, file: FilePath | None, cache: FilePath | None, options: ReadOptions
) -> Values:
    path = _cache_path(file, cache)
    reader = Reader(dialect, options._replace(encoding=None))
    try:
        try:
            source = reader.host.open(path)
            require_text(source, dialect.code_pages)
            content = _content(source.text)
        except DecodeError:
            raise CacheError("this is not a cache that inigram wrote") from None
        count, depth = measure(content["values"])
        reader.budget.spend("values", count - 1)
        reader.budget.nest(depth // 2)  # A declaration's names and its blocks nest apart.
        # What passed a check is just as good for a reader who has turned that check off.
        unchecked = [name for name in _checks(dialect) if name not in content["checked"]]
        unchecked += [name for name in content.get("skipped", ()) if dialect.warnings_on(name)]
        if unchecked or content["options"] != _describe_options(dialect, options):
            raise CacheError("the cache was made with other options; store it again")
        if options.isolated and (file is None or len(content["files"]) > 1):
            raise CacheError("in isolation a cache may name no file but the one that is given")
        if dialect.warnings_on("digests"):
            _check_digests(reader, file, content["files"])
    except Error as error:
        raise Source("", path).locate(error, 0) from None
    values: Values = content["values"]
    return values


def _cache_path(file: FilePath | None, cache: FilePath | None) -> str:
    if cache is not None:
        return os.fspath(cache)
    if file is None:
        raise TypeError("name the settings file, the cache, or both")
    return os.fspath(file) + ".dump"


def _content(text: str) -> dict[str, Any]:
    head, _, rest = text.partition(',\n"content": ')
    body = rest[:-2] if rest.endswith("}\n") else ""
    if f'"{FORMAT}"' not in head[:100]:
        raise CacheError("this is not a cache that inigram wrote")
    try:
        header = json.loads(head + "}")
        if header["version"] != VERSION:
            raise CacheError("the cache has a format from a later inigram; store it again")
        if header["sha256"] == _digest(body.encode()):
            match content := json.loads(body):
                case {
                    "options": dict(),
                    "checked": list(),
                    "files": [_, *_] as files,
                    "values": dict(),
                } if all(type(pair) is list and [*map(type, pair)] == [str, str] for pair in files):
                    return dict(content)
    except CacheError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError):
        pass
    raise CacheError("the cache is cut off or damaged; store it again")


def _check_digests(reader: Reader, file: FilePath | None, files: list[list[str]]) -> None:
    if file is not None and not _was_made_from(os.fspath(file), files):
        raise CacheError(f"the cache was made from another file, {files[0][0]}; store it again")
    for name, digest in files:
        try:
            fresh = _digest(reader.host.data(name)) == digest
        except (OSError, ValueError) as error:
            if isinstance(error, Error):
                raise
            fresh = False
        if not fresh:
            raise CacheError(f"the cache is stale: {name} has changed or is gone; store it again")


def _was_made_from(file: str, files: list[list[str]]) -> bool:
    top = files[0][0]
    if not is_same_file(file, top, hard_links=False):
        return False
    if len(files) == 1:
        return True
    # A link in another folder has other includes.
    return is_same_file(os.path.dirname(anchored(file)), os.path.dirname(top), hard_links=True)


def _checks(dialect: ScopedOptions) -> list[str]:
    return [name for name in _CHECKS if dialect.warnings_on(name)]


def _later_checks(dialect: ScopedOptions) -> list[str]:
    """Checks of which a cache may have no record. "all" switches a subclass's own warnings."""
    return ["permissions", ALL] if is_foreign(type(dialect)) else ["permissions"]


def _describe_options(dialect: ScopedOptions, options: ReadOptions) -> dict[str, str]:
    """Digests, since `variables` may hold secrets that the values do not."""
    settings = {field.name: getattr(dialect, field.name) for field in fields(dialect)}
    # A subclass that is no dataclass keeps its settings in plain attributes.
    settings |= {name: value for name, value in vars(dialect).items() if name != "_switches"}
    if settings["includes"] is True:  # A cache that does not name it has it on.
        del settings["includes"]
    # A subclass's own warnings may do anything, so they must be the same.
    settings["warnings"] = {
        name: on
        for name, on in dialect._switches.items()
        if name not in (ALL, *_CHECKS, "digests", "permissions")
    }
    settings.update({"class": type(dialect), "encoding": options.encoding})
    return {
        name: _digest(_canonical(value).encode(errors="replace"))
        for name, value in settings.items()
    }


def _canonical(value: Any) -> str:
    """Text that is the same for equal options, in every process."""
    if isinstance(value, Mapping):
        return "{" + ",".join(sorted(f"{k!r}:{_canonical(v)}" for k, v in value.items())) + "}"
    if isinstance(value, Set):
        return "{" + ",".join(sorted(map(_canonical, value))) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(_canonical, value)) + "]"
    if value is perl:
        return "inigram.perl"  # A function of the caller's may be called "perl" too.
    # A class or function goes by its bare name, so that moving it keeps caches valid.
    return getattr(value, "__qualname__", None) or repr(value)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()

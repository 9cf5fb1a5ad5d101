"""Finding an included file as a server would, which starts at its working directory."""

import os
import re

from ..._kit.reader import Reader

_has_wildcard = re.compile(r"[*?[]").search


def find_includes(reader: Reader, name: str, folders: list[str], wildcards: bool) -> list[str]:
    """What the name finds in the first folder that has it, or else its path in the first."""
    paths = [os.path.join(folder, name) for folder in folders]
    if reader.options.isolated:  # The include is about to be refused.
        return paths[:1]
    for folder, path in zip(folders, paths, strict=True):
        if reader.host.exists(path):
            return [path]
        if wildcards and _has_wildcard(name) and (matches := reader.host.matches(folder, name)):
            return matches
    return paths[:1]


def likely_folders(reader: Reader, working_directory: "str | os.PathLike[str] | None") -> list[str]:
    """A server's working directory is not in its files. Ours is the first guess, as for its
    checker; then the folder of the top file, and that of the including one."""
    if working_directory is not None:
        return [os.fspath(working_directory)]
    files = [reader.sources[0].path or "", reader.source.path or ""]
    return ["", *map(os.path.dirname, files)]

"""The profile library of MIT Kerberos, as the owner of the `krb5` dialect. It only reads files."""

import os
from ctypes import CDLL, POINTER, byref, c_char_p, c_long, c_void_p
from functools import cache
from itertools import takewhile
from pathlib import Path
from typing import Any

LIBRARY = "libkrb5.so.3"


@cache
def library() -> CDLL:
    krb5 = CDLL(LIBRARY)
    for name in ("init_path", "get_values", "get_relation_names", "get_subsection_names"):
        getattr(krb5, f"profile_{name}").restype = c_long
    return krb5


def ask(function: str, profile: c_void_p, path: list[bytes]) -> list[bytes]:
    """Call a function that gives a list of strings for a path of names."""
    names, found = (c_char_p * (len(path) + 1))(*path, None), POINTER(c_char_p)()
    if getattr(library(), f"profile_{function}")(profile, names, byref(found)):
        return []
    strings = list(takewhile(lambda string: string is not None, found))
    library().profile_free_list(found)
    return strings


def values_at(profile: c_void_p, path: list[bytes]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name in ask("get_relation_names", profile, path):
        texts = [text.decode() for text in ask("get_values", profile, [*path, name])]
        values[name.decode()] = texts if len(texts) > 1 else texts[0]
    for name in ask("get_subsection_names", profile, path):
        values[name.decode()] = values_at(profile, [*path, name])
    return values


def read(file: Path, options: dict[str, Any]) -> dict[str, Any] | None:
    """Return a file's values, or None if the library refuses it."""
    profile = c_void_p()
    if library().profile_init_path(os.fsencode(file), byref(profile)):
        return None
    try:
        return values_at(profile, [])
    finally:
        library().profile_abandon(profile)

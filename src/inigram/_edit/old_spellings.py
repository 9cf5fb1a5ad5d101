"""Remembering how values were written, so that setting one back restores its text."""

from typing import Any

from .._base.values import KeyPath


class OldSpellings:
    """The first spelling of each value that each path of a document has had.

    It is used where a spelling is part of the meaning, and stays empty elsewhere.
    """

    def __init__(self, is_on: bool) -> None:
        self._is_on = is_on
        self._texts: dict[tuple[KeyPath, str], str] = {}

    def swap(self, path: KeyPath, old: Any, old_text: str, new: Any) -> str:
        """Record the text of the old value. Return the text that the new one once had, or ""."""
        if not self._is_on or not isinstance(old, str | list) or not old_text:
            return ""
        self._texts.setdefault((path, repr(old)), old_text)
        return self._texts.get((path, repr(new)), "")

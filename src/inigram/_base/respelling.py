"""Deciding whether a misspelt name has one sure correction."""

from collections.abc import Sequence

from .errors import Remedy, closest


def respelling(name: str, known: Sequence[str]) -> Remedy | None:
    """Return the remedy that `suggest` hints at, unless another known name is as likely."""
    import difflib

    best = closest(name, known)
    if best is None:
        return None
    typed = name[:100].casefold()
    others = [other.casefold() for other in known[:200] if other != best and len(other) < 100]
    if _is_one_slip(typed, best.casefold()):
        has_rival = any(_is_one_slip(typed, other) for other in others)
    else:
        has_rival = bool(difflib.get_close_matches(typed, others))
    return None if has_rival else Remedy(best, old=name)


def _is_one_slip(typed: str, meant: str) -> bool:
    """Tell whether at most one letter is extra, missing, wrong or out of its place."""

    def shortened(word: str) -> set[str]:
        return {word, *(word[:at] + word[at + 1 :] for at in range(len(word)))}

    return not shortened(typed).isdisjoint(shortened(meant))

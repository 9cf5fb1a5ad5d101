"""`-o NAME=VALUE` gives an option the type that the dialect declares."""

import os
from collections.abc import Callable, Collection
from dataclasses import field, make_dataclass
from pathlib import Path
from typing import Literal

import pytest

from inigram import INI, dialects


@pytest.fixture
def load_with(monkeypatch, command):
    """Runs `load` with a dialect whose option `x` has this type. Also returns what `x` got."""

    def load_with(annotation, text):
        received = []
        dialect = make_dataclass(
            "Custom",
            [("x", annotation, field(default=None, hash=False))],
            bases=(INI,),
            namespace={"__post_init__": lambda self: received.append(self.x)},
            frozen=True,
        )
        dialect.__module__ = __name__
        monkeypatch.setattr(dialects, "find", lambda name: dialect)
        return command("load", "-", "-d", "custom", "-o", f"x={text}"), received

    return load_with


@pytest.mark.parametrize(
    ("annotation", "text", "wanted"),
    [
        (Literal["offset", "plain"], "offset", "offset"),
        (Literal[1, 2], "2", 2),
        (float, "1.5", 1.5),
        (float, "2", 2.0),
        (int, "-3", -3),
        (int | None, "3", 3),
        (int | None, "none", None),
        (str | None, "none", "none"),
        (str | int, "3", 3),
        (str | int, "three", "three"),
        (bool | float, "off", False),
        (Path, "a/b", Path("a/b")),
        (os.PathLike[str] | None, "a", Path("a")),
        (Collection[str], "a, b", ("a", "b")),
        (tuple[int, ...], "1,2", (1, 2)),
        (frozenset[str], "a", frozenset("a")),
        (dict[str, int], '{"a": 1}', {"a": 1}),
        ("float | None", "0.5", 0.5),
        ("Literal['offset', 'plain']", "plain", "plain"),
        ("Sequence[int]", "1,2", (1, 2)),  # This module does not import Sequence.
        ("bool | OnlyForTypeCheckers", "true", True),
    ],
)
def test_an_option_gets_its_declared_type(annotation, text, wanted, load_with):
    result, received = load_with(annotation, text)
    assert result.returncode == 0, result.stderr
    assert (received[0], type(received[0])) == (wanted, type(wanted))


@pytest.mark.parametrize(
    ("annotation", "message"),
    [
        (Literal["offset", "plain"], "offset, or plain"),
        (float, "a number"),
        ("int | None", "a whole number"),
        (bool | int, "true or false, or a whole number"),
        (list[int], "a list with commas, whose items are a whole number"),
        (Callable[[str], str] | None, "a function, so only the library can set it"),
    ],
)
def test_a_bad_value_is_a_usage_error_that_says_what_fits(annotation, message, load_with):
    result, _ = load_with(annotation, "nope")
    assert result.returncode == 2
    assert result.stderr.endswith(f"the option x takes {message}\n")

"""Dates, addresses, separated lists and other field types are read, assigned and written."""

from dataclasses import make_dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from ipaddress import IPv4Address, IPv4Network, IPv6Address
from typing import Annotated
from uuid import UUID

import pytest

import inigram
from support.schemas import Database, Settings


def schema_of(hint):
    return make_dataclass("File", [("s", make_dataclass("Section", [("k", hint)]))])


HEX = inigram.Convert(lambda text: int(text, 16), "{:x}".format)
TYPES = [
    (Decimal, "1.10", Decimal("1.10"), "NaN"),
    (date, "2030-01-02", date(2030, 1, 2), "2030-13-01"),
    (time, "23:59", time(23, 59), "25:00"),
    (datetime, "2030-01-02 03:04Z", datetime(2030, 1, 2, 3, 4, tzinfo=UTC), "soon"),
    (timedelta, "1h 30min", timedelta(minutes=90), "1 fortnight"),
    (timedelta, "1.5", timedelta(seconds=1.5), "9" * 30),
    (timedelta, "-25:00:01", -timedelta(hours=25, seconds=1), "1 2"),
    (UUID, "0" * 31 + "f", UUID(int=15), "ff"),
    (IPv4Network, "10.0.0.0/8", IPv4Network("10.0.0.0/8"), "10.0.0.1/8"),
    (IPv4Address | IPv6Address | None, "::1", IPv6Address(1), "host"),
    (Annotated[tuple[int, str], inigram.Separator("x")], "1 x b", (1, "b"), "1x2x3"),
    (Annotated[tuple[int, ...], inigram.Separator(" ")], "1  2", (1, 2), "1,2"),
    (Annotated[set[int], inigram.Separator(",")], "2, 1,2,", {1, 2}, "1 2"),
    (frozenset[int], "1", frozenset([1]), "one"),
    (Annotated[int, HEX], "ff", 255, "zz"),
]


@pytest.mark.parametrize(("hint", "text", "value", "wrong"), TYPES)
def test_a_type_is_read_or_refused(hint, text, value, wrong):
    schema = schema_of(hint)
    read = inigram.loads(f"[s]\nk = {text}", "ini", schema=schema).s.k
    assert (read, type(read)) == (value, type(value))
    with pytest.raises(inigram.SchemaError, match=":2:5: ") as caught:
        inigram.loads(f"[s]\nk = {wrong}", "ini", schema=schema)
    assert wrong not in str(caught.value)


@pytest.mark.parametrize("dialect", ["ini", "classic", "typed", "iod", "scoped", "desktop", "php"])
@pytest.mark.parametrize(("hint", "value"), [(hint, value) for hint, _, value, _ in TYPES])
def test_what_a_schema_reads_can_be_assigned(hint, value, dialect):
    schema = schema_of(hint)
    section = schema.__annotations__["s"](value)
    document = inigram.parse("", dialect)
    document["s"] = section
    assert document.validate(schema) == schema(section)
    assert (
        inigram.loads(inigram.dumps(schema(section), dialect), dialect, schema=schema).s == section
    )


def test_a_single_value_can_be_assigned_and_validated():
    document = inigram.parse("[s]\n\nk = 1s\n", "ini")
    document["s"]["k"] = timedelta(days=1, minutes=2)
    assert str(document) == "[s]\n\nk = 1d 2min\n"
    document.merge({"S": {"k": date(2030, 1, 2)}})
    with pytest.raises(inigram.SchemaError, match=r":3:5: .* must be a duration"):
        document.validate(schema_of(timedelta))


def test_an_item_with_the_separator_is_refused():
    with pytest.raises(inigram.WriteError, match="has the separator"):
        inigram.dumps(Database("h", tags=["a,b"]), "ini")


def test_dumps_writes_the_comments_if_asked():
    settings = Settings(Database("h"))
    assert ";" not in inigram.dumps(settings, "iod")
    text = inigram.dumps(settings, "iod", comments=True)
    assert "; The database\n[db]\n; Where it runs.\n;; !include nothing\nhost = h\n" in text
    assert inigram.loads(text, "iod", schema=Settings) == settings

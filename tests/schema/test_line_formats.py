"""A schema follows the rules of its format for repeated keys and for lists."""

from dataclasses import dataclass, field

import inigram


@dataclass
class Peer:
    key: str
    allowed: list[str] = field(default_factory=list)


@dataclass
class Tunnel:
    peer: list[Peer]
    on: bool = False


def test_a_schema_takes_the_last_of_a_repeat_and_a_list_of_one():
    text = "on\n[Peer]\nKey = a\nKEY = b\nAllowed = x\n"
    assert inigram.loads(text, "ini", schema=Tunnel) == Tunnel([Peer("b", ["x"])], True)
    tunnel = Tunnel([Peer("a", ["x", "y"]), Peer("b")])
    assert inigram.dumps(tunnel, "ini").count("[peer]") == 2
    assert inigram.loads(inigram.dumps(tunnel, "ini"), "ini", schema=Tunnel) == tunnel


def test_a_desktop_list_is_split_as_glib_splits_it():
    @dataclass
    class File:
        d: dict[str, list[str]]

    read = inigram.loads("[d]\na=x\\;y;z\nb=x\\\\;y;\nc=\n", "desktop", schema=File)
    assert read.d == {"a": ["x;y", "z"], "b": ["x\\", "y"], "c": []}

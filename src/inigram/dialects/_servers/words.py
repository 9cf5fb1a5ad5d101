"""The types of the servers' words: which texts each takes, and whether they get quotes."""

import ipaddress
import re
from collections.abc import Callable
from typing import NamedTuple


class Type(NamedTuple):
    what: str  # How a message calls it.
    fits: Callable[[str], object]
    # Given the text and the old spelling: whether it gets quotes, or None if that is not sure.
    quotes: Callable[[str, str], bool | None]


_is_plain = re.compile(r"!?(?:[\w.:*+@%-]+|[0-9a-fA-F.:]*/[0-9]+)", re.ASCII).fullmatch
_is_bytes = re.compile(r"[0-9a-fA-F]{1,2}(?::[0-9a-fA-F]{1,2})*").fullmatch
_is_whole = re.compile(r"[0-9]{1,10}").fullmatch
_is_host = re.compile(r"(?![0-9.]*$)\w[\w-]*(?:\.[\w-]+)*\.?", re.ASCII).fullmatch
_is_switch = re.compile(r"(?i)on|off|true|false").fullmatch
_DURATION = r"(?:[0-9]+[wdhms])*[0-9]+[wdhms]?|P[0-9YMWDTHS]+"
# How many bytes a hardware address has. So many pairs with colons are hardly meant as text.
_HARDWARE_BYTES = 6


def _anything(text: str) -> bool:
    return True


def _pattern(pattern: str) -> Callable[[str], object]:
    return lambda text: re.fullmatch(pattern, text, re.ASCII | re.IGNORECASE)


def _below(limit: int) -> Callable[[str], object]:
    return lambda text: _is_whole(text) and int(text) < limit


def _version(text: str) -> int | None:
    try:
        return ipaddress.ip_address(text).version
    except ValueError:
        return None


def _is_prefix(text: str) -> bool:
    """BIND also takes a short one, such as 10/8."""
    if re.fullmatch(r"[0-9]+(?:\.[0-9]+){0,2}/[0-9]+", text):
        address, _, length = text.partition("/")
        text = f"{address}{'.0' * (3 - address.count('.'))}/{length}"
    try:
        ipaddress.ip_network(text)
    except ValueError:
        return False
    return True


def _is_reference(text: str) -> bool:
    """The name of a list. What looks like a wrong address, or like several words, is none."""
    return not re.search(r"""[\s,;!"{}/:]|^[0-9.]*$""", text)


def _is_element(text: str) -> bool:
    name = text.removeprefix("!")
    return _is_prefix(name) or (_is_reference(name) and (name == text or bool(_is_plain(text))))


def _never(text: str, like: str) -> bool:
    return False


def _always(text: str, like: str) -> bool:
    return True


def as_before(text: str, like: str) -> bool:
    """The quotes of the old word, or none; and in any case where the text needs them."""
    is_digest = not like and len(text) > 30 and text.isalnum()
    return like.startswith('"') or is_digest or not _is_plain(text)


def _as_before_or_always(text: str, like: str) -> bool:
    return not like or as_before(text, like)


def _unless_an_identifier(text: str, like: str) -> bool:
    """Without quotes, dhcpd would end `eth0.1` at its dot."""
    return like.startswith('"') or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]*", text)


def _if_a_name(text: str, like: str) -> bool:
    """In quotes, an address would be the name of a list, and "!a" would not be negated."""
    return not text.startswith("!") and not _is_prefix(text) and as_before(text, like)


def _unless_bytes(text: str, like: str) -> bool | None:
    """To dhcpd, `de:ad` is two bytes and `"de:ad"` is five characters."""
    if like.startswith('"') or not _is_bytes(text):
        return True
    if like or text.count(":") + 1 >= _HARDWARE_BYTES:
        return False
    return None


def _by_old_form(text: str, like: str) -> bool | None:
    if like.startswith('"'):
        return True
    if like and _is_bytes(like) and ":" in like:
        return _unless_bytes(text, like)
    is_evident = _is_whole(text) or _version(text) or _is_switch(text)
    return False if is_evident or (like and _is_plain(text)) else None


def ignores_quotes(kind: Type, text: str) -> bool:
    """Tell whether a word of this type means the same with quotes and without."""
    if kind.quotes is _if_a_name:
        return _if_a_name(text, '"') and text.lower() not in ("none", "any")
    return kind.quotes in (as_before, _as_before_or_always)


_IPV6 = Type("an IPv6 address", lambda text: _version(text) == 6, _never)

NAMED_TYPES = {
    "NUMBER": Type("a whole number", _below(2**32), _never),
    "IPV6": _IPV6,
    "QUOTED": Type("a string", _anything, _always),
    "NAME": Type("a name", _anything, _as_before_or_always),
    "WORD": Type("a word", _anything, as_before),
    "REFERENCE": Type("the name of a list", _is_reference, as_before),
    "QUOTED_NAME": Type("the name of a list", _is_reference, _always),
    "ELEMENT": Type("an address, a prefix or the name of an ACL", _is_element, _if_a_name),
    "PORT": Type("a port", _below(2**16), _never),
    "BOOLEAN": Type("yes or no", _pattern("yes|no|true|false|1|0"), _never),
    "DURATION": Type("a duration", _pattern(_DURATION), _never),
    "SIZE": Type("a size", _pattern("[0-9]+[kmg]?"), _never),
    "PERCENT": Type("a percentage", _pattern("[0-9]+%"), _never),
    "DECIMAL": Type("a number", _pattern(r"[0-9]+\.?[0-9]*|\.[0-9]+"), _never),
    "IPV4": Type("an IPv4 address", lambda text: _version(text) == 4, _never),
    "PREFIX": Type("an address or a prefix", _is_prefix, _never),
    "FOREIGN": Type("a plug-in's own text", _anything, _never),
}

DHCPD_TYPES = {
    "IPV6": _IPV6,
    "NUMBER": Type("a whole number", _pattern("-?[0-9]{1,10}|0x[0-9a-f]{1,8}"), _never),
    "SHORT": Type("a number below 65536", _below(2**16), _never),
    "BYTE": Type("a number below 256", _below(2**8), _never),
    "FLAG": Type("on or off", _is_switch, _never),
    "TEXT": Type("a string", _anything, _always),
    "DATA": Type("a string or bytes", _anything, _unless_bytes),
    "BYTES": Type("bytes with colons between them", _is_bytes, _never),
    "WORD": Type("a word", _pattern(r"[\w.:/-]+"), _never),
    "NAME": Type("a name", _anything, as_before),
    "SECRET": Type("Base64", _pattern("[a-z0-9+/]+=*"), _as_before_or_always),
    "HOST": Type("an address or a host's name", lambda t: _version(t) == 4 or _is_host(t), _never),
    "PREFIX6": Type("an IPv6 prefix", lambda t: ":" in t and "/" in t and _is_prefix(t), _never),
    "LENGTH": Type("a length such as /56", _pattern("/[0-9]{1,3}"), _never),
    "BITS": Type("a length from 0 to 128", _below(129), _never),
    "DEVICE": Type("the name of an interface", _anything, _unless_an_identifier),
    "EXPRESSION": Type("an expression", str.strip, _never),
    "OWN": Type("a value", _anything, _by_old_form),
}

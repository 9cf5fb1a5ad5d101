"""The benchmarks' files, each with the values that it must read as."""

import json
from random import Random

KEYS = 20


def _plain(section, key):
    return f"key_{key:02}", f"value {section:04} of key {key:02}"


def _featured(dialect, section, key):
    """The text after the name, and the value, for a line that uses the dialect's own features."""
    word = f"v{section}"
    if dialect == "iod":
        return f" = {json.dumps([word, key])} ; a list", [word, key]
    if dialect == "typed":
        first = _plain(section, 0)
        return f" = ${{section_{section}#{first[0]}}}, {word}", [first[1], word]
    if dialect == "som":
        return f" = %ROOT%/{word}", f"/srv/{word}"
    return f" = {word}\n    goes on", f"{word}\ngoes on"


def ini(dialect, sections=500, featured=False):
    """500 sections make about 300 KB. In `featured`, every fifth setting is not plain."""
    lines, values = [], {}
    for section in range(sections):
        lines.append(f"[section_{section}]")
        settings = values[f"section_{section}"] = {}
        for key in range(KEYS):
            name, value = _plain(section, key)
            text = f" = {value}"
            if featured and key % 5 == 4:
                text, value = _featured(dialect, section, key)
            elif key % 4 == 1:
                text = f" = {section * 1000 + key}"
                value = section * 1000 + key if dialect == "typed" else text[3:]
            lines.append(name + text)
            settings[name] = value
        lines.append("")
    return "\n".join(lines), values


def blocks(dialect, declarations=100):
    entry, end = ("    {} = '{}'", "}") if dialect == "scoped" else ('    {} "{}";', "};")
    lines, values = [], {}
    for section in range(declarations):
        settings = values[f"section_{section}"] = dict(_plain(section, k) for k in range(KEYS))
        lines += [f"section_{section} {{", *(entry.format(*pair) for pair in settings.items()), end]
    return "\n".join(lines) + "\n", values


def sample(dialect, sections):
    return blocks(dialect, sections) if dialect in ("scoped", "isc") else ini(dialect, sections)


# Shapes that make a careless pattern backtrack, or a careless loop quadratic.
_IN_LINES = {
    "blanks in a value": lambda n: "[s]\na = x" + " " * n + "y\n",
    "blanks at a line's end": lambda n: "[s]\na = x" + " " * n + "\n",
    "blanks in a name": lambda n: "[s]\na" + " " * n + "b\n",
    "blanks in a header": lambda n: "[s" + " " * n + "t\n",
    "blanks alone": lambda n: " " * n,
    "brackets": lambda n: "[" + "] " * (n // 2) + "x\n",
    "an unclosed quote": lambda n: '[s]\na = "' + "x " * (n // 2),
    "backslashes": lambda n: "[s]\na = " + "\\\\" * (n // 20) + "\n",
    "percent signs": lambda n: "[s]\na = " + "%x" * (n // 20) + "\n",
    "digits": lambda n: "[s]\na = " + "1" * n + "\n",
    "blanks after a header": lambda n: "[s]" + " " * n + "x\n",
    "blanks before a backslash": lambda n: "[s]\na = x" + " " * n + "\\y\n",
    "comment lines": lambda n: "[s]\n" + "# c\n; d\n\n" * (n // 30) + "[",
    "comments in a value": lambda n: "[s]\na =\n x\n" + ";c\n" * (n // 30) + "b = 1\n",
}
_IN_BLOCKS = {
    "blanks": lambda n: "a" + " " * n + "{ };",
    "an unclosed quote": lambda n: 'a = "' + "x\n" * (n // 2),
    "an unclosed here-doc": lambda n: "a = <<E\n" + "Ex\n" * (n // 3),
    "an unclosed comment": lambda n: "/*" + "* " * (n // 2),
    "backslashes": lambda n: 'a = "' + "\\\\" * (n // 20) + '";',
    "digits": lambda n: "a = eval { " + "1" * n + " }",
    "blanks after split": lambda n: "a = eval { split" + " " * n + "$x }",
    "negations": lambda n: "a { !" + " /* c */" * (n // 8) + " };",
    "a plug-in's text": lambda n: "dyndb a b { " + "x; " * (n // 30) + "};",
    "a long condition": lambda n: "if " + "x" * n + ";",
    "macros": lambda n: "".join(
        f'%macro m{i}_ x\nd{i} {{ a = "m{i}_" }}\n' for i in range(n // 100)
    ),
}
AWKWARD = {
    **dict.fromkeys(("iod", "typed", "som", "classic", "ini"), _IN_LINES),
    **dict.fromkeys(("git", "systemd", "desktop", "php", "mysql", "krb5", "configobj"), _IN_LINES),
    **dict.fromkeys(("shell", "dotenv"), _IN_LINES),
    **dict.fromkeys(("scoped", "isc", "named", "dhcpd"), _IN_BLOCKS),
}


# Files like those that people have. Their mix is that of the files on a Debian machine.

_WORDS = [
    "cache",
    "path",
    "user",
    "group",
    "limit",
    "timeout",
    "max",
    "min",
    "log",
    "level",
    "file",
    "name",
    "mode",
    "host",
    "port",
    "size",
]


# The comment mark, the indent and the delimiter.
_STYLES = {
    **dict.fromkeys(("classic", "mysql", "configobj", "postgresql"), ("#", "", " = ")),
    **dict.fromkeys(("systemd", "desktop", "properties", "dotenv", "shell"), ("#", "", "=")),
    "git": ("#", "\t", " = "),
    "krb5": ("#", "    ", " = "),
}
WITHOUT_SECTIONS = {"properties": "", "postgresql": "'", "dotenv": '"', "shell": '"'}


def _prose(random):
    return " ".join(random.choices(_WORDS, k=random.randint(3, 11))).capitalize() + "."


def _value(random):
    word = random.choice(_WORDS)
    number, path = str(random.randint(0, 5000)), f"/usr/lib/{word}/{random.choice(_WORDS)}"
    return random.choice([word, word, number, "true", path, f"{word} {path} {number}"])


def _file(random, sections, keys, comments, style, lists=0.0):
    """`comments` and `lists` are the chances that a key has some above it, or has several lines."""
    mark, indent, assign = style
    lines, values = [], {}
    for number in range(sections):
        settings = values[f"{random.choice(_WORDS)}{number}"] = {}
        lines.append(f"[{next(reversed(values))}]")
        for key in range(random.randint(*keys)):
            if random.random() < comments:
                count = random.randint(4, 30) if comments == 1 else random.randint(1, 3)
                lines += ["", *(f"{mark} {_prose(random)}" for _ in range(count))]
            name = f"{random.choice(_WORDS)}-{key}"
            if random.random() < lists:
                items = random.choices(_WORDS, k=random.randint(2, 6))
                settings[name] = "\n".join(["", *items])
                lines += [f"{name} =", *(f"    {item}" for item in items)]
            else:
                settings[name] = _value(random)
                lines.append(indent + name + assign + settings[name])
        lines.append("")
    return "\n".join(lines), values


def _file_without_sections(random, style, quote):
    """`quote` encloses the values that are more than a word."""
    mark, _, assign = style
    lines, settings = [], {}
    for key in range(random.randint(6, 18)):
        if random.random() < 0.15:
            lines += ["", *(f"{mark} {_prose(random)}" for _ in range(random.randint(1, 3)))]
        name = f"{random.choice(_WORDS)}_{key}"
        value = settings[name] = _value(random)
        lines.append(name + assign + (value if value.isalnum() else quote + value + quote))
    return "\n".join([*lines, ""]), {"": settings}


def for_configparser(text, values):
    """Return the likest text that configparser accepts."""
    return f"[settings]\n{text}" if "" in values else text


def small_files(dialect, count=125):
    """About 20 lines each. For classic, half are like setup.cfg and half like units."""
    random = Random(0)
    style = _STYLES.get(dialect, (";", "", " = "))
    if dialect in WITHOUT_SECTIONS:
        return [
            _file_without_sections(random, style, WITHOUT_SECTIONS[dialect]) for _ in range(count)
        ]
    files = []
    for number in range(count):
        if dialect == "classic" and number % 2:
            files.append(_file(random, 2, (2, 8), 0.15, _STYLES["systemd"]))
        else:
            lists = 0.25 if dialect == "classic" else 0
            files.append(_file(random, random.randint(2, 3), (2, 7), 0.15, style, lists))
    if dialect == "typed":
        return [(text, _with_types(values)) for text, values in files]
    return files


def _with_types(value):
    if isinstance(value, dict):
        return {name: _with_types(item) for name, item in value.items()}
    return int(value) if value.isdigit() else value


def mostly_comments():
    """As php.ini-production: about 1,900 lines, of which 100 are settings."""
    return _file(Random(0), 33, (1, 5), 1, (";", "", " = "))


_LEASE = """lease {address} {{
  starts 4 2026/10/{day:02} 08:{time};
  ends 4 2026/10/{day:02} 20:{time};
  cltt 4 2026/10/{day:02} 08:{time};
  binding state active;
  next binding state free;
  rewind binding state free;
  hardware ethernet 52:54:00:{low};
  uid "\\001RT\\000{escaped}";
  set vendor-class-identifier = "udhcp 1.35.0";
  client-hostname "host-{number}";
}}
"""


def leases(count):
    """A dhcpd.leases, of about 345 bytes for each lease, and the addresses that it has."""
    addresses, entries = [], []
    for number in range(count):
        low = number.to_bytes(3, "big")
        addresses.append("10." + ".".join(map(str, low)))
        entries.append(
            _LEASE.format(
                address=addresses[-1],
                day=number % 28 + 1,
                time=f"{number // 60 % 60:02}:{number % 60:02}",
                low=low.hex(":"),
                escaped="".join(f"\\{byte:03o}" for byte in low),
                number=number,
            )
        )
    return "authoring-byte-order little-endian;\n\n" + "".join(entries), addresses

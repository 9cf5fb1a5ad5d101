"""How each dialect spells a stock file. It is written from the formats' manuals."""

from dataclasses import dataclass, field, replace

NAMES = tuple(f"k{letter}{digit}" for letter in "abcdefgh" for digit in "1234")
SECTIONS = tuple(f"s{number}" for number in range(1, 13))


@dataclass(frozen=True)
class Format:
    """The templates have the fields {key}, {value}, {name}, {path} and {note}, and {0} to {2}."""

    dialect: str
    options: dict = field(default_factory=dict)
    file_name: str = "settings"
    marks: tuple = ("#", ";")  # They start a comment line.
    inline: str = ""  # It starts a comment after a value.

    opening: str = ""  # A header that all sections are below.
    parent: tuple = ()  # The names that lead to the sections.
    header: str = "[{name}]"  # It is empty if there are no sections.
    footer: str = ""
    sections: tuple = SECTIONS
    reopens: bool = False  # A header may repeat, and its section then goes on.
    lists_sections: bool = False  # A header may repeat, and the sections then read as a list.

    indents: tuple = ("", "  ")
    entries: tuple = ("{key} = {value}", "{key}={value}")
    continued: tuple = ()  # Pairs of an entry of several lines, and the value that it has.
    keys: tuple = NAMES
    kinds: dict = field(default_factory=dict)  # The keys that take only a "number" or a "word".
    has_bare_keys: bool = False  # A key may stand alone, and then reads as None.
    never: str = ""  # Characters that the owner gives a meaning of its own.

    repeats: str = ""  # A key that repeats reads as a "list", or as the "last" value.
    repeatable: tuple = ()  # The keys that may repeat, unless all may.

    lists: tuple = ("{key} = {0} {1} {2}",)
    separator: str = " "
    has_lists: bool = False  # The format has lists of its own, so a list is no text.
    list_keys: tuple = ()  # The keys that take a list, unless all do.
    item: str = "w{}"

    include: str = ""  # It reads a file that has one section.
    include_keyword: str = ""  # Its name for an edit, if that needs no section.


GIT = Format(
    "git",
    options={"includes": True},
    inline=";",
    reopens=True,
    indents=("\t", ""),
    entries=("{key} = {value}", '{key} = "{value}"'),
    continued=(("{key} = {0} \\\n{1}", "{0} {1}"),),
    repeats="list",
    lists=("{key} = {0} {1} {2}", "{key} = {0} \\\n  {1} \\\n  {2}"),
    has_bare_keys=True,
    include="[include]\n\tpath = {path}",
)
CONDITIONS = (
    *("Host", "KernelCommandLine", "KernelVersion", "Virtualization", "Security", "Capability"),
    *("Architecture", "User", "Group", "Memory", "CPUs", "Environment"),
)
KRB5 = Format(
    "krb5",
    reopens=True,
    entries=("{key} = {value}", '{key} = "{value}"'),
    repeats="list",
    include="include {path}",
    include_keyword="include",
)
CONFIGOBJ = Format(
    "configobj",
    marks=("#",),
    inline="#",
    entries=("{key} = {value}", '{key} = "{value}"'),
    continued=(('{key} = """{0}\n{1}"""', "{0}\n{1}"),),
    lists=("{key} = {0}, {1}, {2}",),
    separator=",",
    has_lists=True,
)
VIEW_KEYS = {
    **dict.fromkeys(["empty-contact", "empty-server", "dns64-contact", "dns64-server"], "word"),
    "disable-empty-zone": "word",
    **dict.fromkeys(["max-records", "max-recursion-depth", "max-recursion-queries"], "number"),
    **dict.fromkeys(["max-transfer-idle-in", "max-transfer-idle-out", "notify-delay"], "number"),
    **dict.fromkeys(["max-transfer-time-in", "max-transfer-time-out", "v6-bias"], "number"),
}
NAMED = Format(
    "named",
    marks=("//", "#"),
    inline="//",
    parent=("view",),
    header='view "{name}" {{',
    footer="};",
    indents=("\t", "    "),
    entries=("{key} {value};",),
    continued=(("{key}\n\t\t{0};", "{0}"),),
    keys=tuple(VIEW_KEYS),
    kinds=VIEW_KEYS,
    repeats="list",
    repeatable=("disable-empty-zone",),
    lists=(
        "{key} {{ {0}; {1}; {2}; }};",
        "{key} {{\n\t\t{0};  # note {note}\n\t\t{1};\n\t\t{2};\n\t}};",
    ),
    has_lists=True,
    list_keys=("allow-query", "allow-transfer", "allow-notify", "match-clients"),
    item="2001:db8::{}",
    include='include "{path}";',
    include_keyword="include",
)
HOST_TEXTS = ("filename", "server-name", "ddns-hostname", "ddns-domainname", "ddns-rev-domainname")
HOST_NUMBERS = (
    *("default-lease-time", "max-lease-time", "min-lease-time", "dynamic-bootp-lease-length"),
    *("ping-timeout", "ddns-ttl", "preferred-lifetime"),
)

FORMATS = {
    "ini": Format(
        "ini",
        lists_sections=True,
        has_bare_keys=True,
        repeats="list",
        lists=("{key} = {0}, {1}, {2}",),
        separator=",",
    ),
    "ini-continued": Format(
        "ini",
        options={"continuation": True, "merge_sections": True, "inline_comments": True},
        inline=";",
        reopens=True,
        continued=(("{key} = {0}\\\n    {1}", "{0} {1}"),),
        repeats="list",
        lists=("{key} = {0} \\\n    {1} \\\n    {2}",),
    ),
    "classic": Format(
        "classic",
        indents=("",),
        entries=("{key} = {value}", "{key}: {value}"),
        continued=(
            ("{key} = {0}\n    {1}", "{0}\n{1}"),
            ("{key} =\n    {0}\n    # note {note}\n    {1}", "\n{0}\n{1}"),
        ),
        lists=("{key} = {0}, {1}, {2}", "{key} =\n    {0},\n    {1},\n    {2}"),
        separator=",",
    ),
    "iod": Format(
        "iod",
        inline=";",
        reopens=True,
        entries=("{key} = {value}", '{key} = "{value}"'),
        repeats="list",
        include=";!include {path}",
    ),
    "typed": Format(
        "typed",
        marks=(";",),
        inline=";",
        lists=("{key} = {0},{1},{2}",),
        separator=",",
        has_lists=True,
    ),
    "som": Format(
        "som",
        marks=(";",),
        reopens=True,
        indents=("",),
        continued=(("{key} =\n{0}\n{1}", "{0}\n{1}"),),
        repeats="last",
    ),
    "scoped": Format(
        "scoped",
        marks=("#",),
        inline="#",
        header="{name} {{",
        footer="}",
        indents=("    ",),
        entries=("{key} = {value}", "{key} = '{value}';", '{key} = "{value}"'),
        continued=(("{key} = '{0}\n{1}'", "{0}\n{1}"),),
        lists=(
            "{key} = [ {0} {1} {2} ]",
            "{key} = [\n      {0},  # note {note}\n      {1},\n      {2}\n    ]",
        ),
        has_lists=True,
        include="%include '{path}'",
        include_keyword="%include",
    ),
    "git": GIT,
    "systemd": Format(
        "systemd",
        file_name="settings.target",
        sections=("Unit", *(f"X-{name}" for name in SECTIONS)),
        reopens=True,
        indents=("",),
        continued=(
            ("{key}={0}\\\n{1}", "{0} {1}"),
            ("{key}={0}\\\n# note {note}\n  {1}", "{0}   {1}"),
        ),
        keys=tuple(kind + name for kind in ("Condition", "Assert") for name in CONDITIONS),
        never="%",
        repeats="list",
        lists=("{key}={0} {1} {2}", "{key}={0} \\\n  {1} \\\n  {2}"),
    ),
    "desktop": Format(
        "desktop",
        marks=("#",),
        reopens=True,
        indents=("",),
        repeats="last",
        lists=("{key}={0};{1};{2};",),
        separator=";",
    ),
    "php": Format(
        "php",
        marks=(";",),
        inline=";",
        entries=("{key} = {value}", '{key} = "{value}"'),
        continued=(('{key} = "{0}\n{1}"', "{0}\n{1}"),),
        keys=("extension", "zend_extension", *NAMES[:16]),
        repeats="list",
        repeatable=("extension", "zend_extension"),
        lists=('{key} = "{0},{1},{2}"',),
        separator=",",
    ),
    "mysql": Format(
        "mysql",
        inline="#",
        reopens=True,
        entries=("{key} = {value}", '{key}="{value}"'),
        repeats="list",
        lists=("{key} = {0},{1},{2}",),
        separator=",",
        has_bare_keys=True,
        include="!include {path}",
        include_keyword="!include",
    ),
    "krb5": KRB5,
    "krb5-blocks": replace(
        KRB5,
        opening="[realms]",
        parent=("realms",),
        header="  {name} = {{",
        footer="  }",
        indents=("    ",),
    ),
    "configobj": CONFIGOBJ,
    "configobj-nested": replace(CONFIGOBJ, opening="[top]", parent=("top",), header="[[{name}]]"),
    "properties": Format(
        "properties",
        marks=("#", "!"),
        header="",
        entries=("{key} = {value}", "{key}={value}", "{key}: {value}"),
        continued=(("{key} = {0} \\\n    {1}", "{0} {1}"),),
        repeats="last",
        lists=("{key} = {0},{1},{2}", "{key} = {0},\\\n    {1},\\\n    {2}"),
        separator=",",
    ),
    "postgresql": Format(
        "postgresql",
        marks=("#",),
        inline="#",
        header="",
        indents=("",),
        entries=("{key} = {value}", "{key} = '{value}'"),
        keys=tuple(f"x.{name}" for name in NAMES),
        repeats="last",
        lists=("{key} = '{0}, {1}, {2}'",),
        separator=",",
        include="include '{path}'",
        include_keyword="include",
    ),
    "shell": Format(
        "shell",
        marks=("#",),
        inline="#",
        header="",
        entries=("{key}={value}", '{key}="{value}"', "export {key}='{value}'"),
        continued=(('{key}="{0} \\\n{1}"', "{0} {1}"), ("{key}='{0}\n{1}'", "{0}\n{1}")),
        repeats="last",
        lists=('{key}="{0} {1} {2}"', '{key}="{0} \\\n  {1} \\\n  {2}"'),
    ),
    "dotenv": Format(
        "dotenv",
        marks=("#",),
        inline="#",
        header="",
        indents=("",),
        entries=("{key}={value}", '{key}="{value}"', "export {key}='{value}'"),
        continued=(('{key}="{0}\n{1}"', "{0}\n{1}"),),
        repeats="last",
        lists=("{key}={0},{1},{2}",),
        separator=",",
    ),
    "named": NAMED,
    "isc": replace(NAMED, dialect="isc"),
    "dhcpd": Format(
        "dhcpd",
        marks=("#",),
        inline="#",
        parent=("host",),
        header="host {name} {{",
        footer="}",
        indents=("  ",),
        entries=("{key} {value};",),
        continued=(("{key}\n    {0};", "{0}"),),
        keys=(*HOST_TEXTS, *HOST_NUMBERS),
        kinds=dict.fromkeys(HOST_TEXTS, "word") | dict.fromkeys(HOST_NUMBERS, "number"),
        lists=("{key} {0}, {1}, {2};", "{key} {0},\n    {1},\n    {2};"),
        has_lists=True,
        list_keys=("fixed-address",),
        item="10.0.0.{}",
        include='include "{path}";',
        include_keyword="include",
    ),
}

"""The table of programs: which files each one owns, and in which dialect it reads them.

The table imports no dialect, so "auto" loads only the one that it chooses.
"""

from .row import Program


def _with_drop_ins(suffixes: str) -> str:
    """Return the patterns of systemd's files, the drop-ins of one of them, and those of all."""
    patterns = ("*.{}", "*.{}.d/*.conf", "{}.d/*.conf")
    return " ".join(pattern.format(suffix) for pattern in patterns for suffix in suffixes.split())


_UNITS = _with_drop_ins("service socket target timer path mount automount swap slice scope device")
_HASH_ANYWHERE = {"comments": "#", "inline_comments": "#", "comments_need_blank": False}
NETWORKD = Program(
    "systemd-networkd", _with_drop_ins("network netdev link"), "systemd", "systemd.syntax(7)"
)

# The first row that matches a path wins.
PROGRAMS = (
    Program("IOD", "*.iod", "iod", "the IOD specification"),
    Program("SOM", "*.som ex.ini", "som", "the SOM specification"),
    Program(
        "Python's tools",
        "setup.cfg tox.ini .flake8 mypy.ini pytest.ini .pylintrc pip.conf .aws/config *.repo",
        "classic",
        "configparser",
    ),
    Program("Supervisor", "supervisord.conf", "classic", "options.py", {"inline_comments": True}),
    Program("BIND", "named.conf* rndc.conf", "named", "named.conf(5)"),
    Program(
        "ISC DHCP",
        "dhcpd*.conf dhcpd*.leases dhclient*.conf dhclient*.leases",
        "dhcpd",
        "dhcpd.conf(5)",
    ),
    Program(
        "Git", ".gitconfig gitconfig .gitmodules .git/config git/config", "git", "git-config(1)"
    ),
    Program("systemd", _UNITS, "systemd", "systemd.syntax(7)"),
    NETWORKD,
    Program(
        "GLib",
        "*.desktop *.directory index.theme mimeapps.list *.nmconnection",
        "desktop",
        "GKeyFile",
    ),
    Program("PHP", "php.ini* .user.ini php/**/conf.d/*.ini", "php", "parse_ini_file"),
    Program("MySQL", "my.cnf .my.cnf my.ini mysql/**/*.cnf", "mysql", "my_print_defaults"),
    Program(
        "Samba", "smb.conf", "ini", "smb.conf(5)", {"continuation": True, "merge_sections": True}
    ),
    Program("WireGuard", "wg*.conf", "ini", "wg(8)", _HASH_ANYWHERE),
    Program(
        "OpenSSL",
        "openssl.cnf",
        "ini",
        "config(5ssl)",
        _HASH_ANYWHERE
        | {"quotes": True, "continuation": True, "ignore_case": False, "merge_sections": True},
    ),
    Program(
        "pacman",
        "pacman.conf",
        "ini",
        "pacman.conf(5)",
        {"comments": "#", "ignore_case": False, "merge_sections": True},
    ),
    Program("EditorConfig", ".editorconfig", "ini", "its specification", {"ignore_case": False}),
    Program("Java", "*.properties", "properties", "java.util.Properties"),
    Program(
        "PostgreSQL",
        "postgresql.conf postgresql.auto.conf postgresql/**/conf.d/*.conf",
        "postgresql",
        "postgres -C",
    ),
    Program("Kerberos", "krb5.conf kdc.conf krb5.conf.d/*", "krb5", "krb5.conf(5)"),
    Program("Shell variables", "etc/default/* sysconfig/**/* os-release", "shell", "sh(1)"),
    Program("dotenv", ".env .env.* *.env", "dotenv", "python-dotenv"),
)


def file_names_of(dialect: str) -> tuple[str, ...]:
    """Return the path patterns of all programs that use a dialect."""
    return tuple(pattern for row in PROGRAMS if row.dialect == dialect for pattern in row.patterns)


def file_options_of(dialect: str) -> dict[str, dict[str, object]]:
    """Return the options for those of a dialect's path patterns that have any."""
    rows = [row for row in PROGRAMS if row.dialect == dialect and row.options]
    return {pattern: dict(row.options) for row in rows for pattern in row.patterns}

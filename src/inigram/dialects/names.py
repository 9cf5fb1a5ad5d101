"""The file names of the built-in dialects. They are here so that "auto" need import only one."""


def _with_drop_ins(suffixes: str) -> tuple[str, ...]:
    """systemd's files, the drop-ins of one of them, and those of all."""
    patterns = ("*.{}", "*.{}.d/*.conf", "{}.d/*.conf")
    return tuple(pattern.format(suffix) for pattern in patterns for suffix in suffixes.split())


_UNITS = _with_drop_ins("service socket target timer path mount automount swap slice scope device")
NETWORKS = _with_drop_ins("network netdev link")

FILE_NAMES = {
    "iod": ("*.iod",),
    "som": ("*.som", "ex.ini"),
    "classic": (
        *("setup.cfg", "tox.ini", ".flake8", "mypy.ini", "pytest.ini", ".pylintrc", "pip.conf"),
        *(".aws/config", "*.repo", "supervisord.conf"),
    ),
    "named": ("named.conf*", "rndc.conf"),
    "dhcpd": ("dhcpd*.conf", "dhcpd*.leases", "dhclient*.conf", "dhclient*.leases"),
    "git": (".gitconfig", "gitconfig", ".gitmodules", ".git/config", "git/config"),
    "systemd": _UNITS + NETWORKS,
    "desktop": ("*.desktop", "*.directory", "index.theme", "mimeapps.list", "*.nmconnection"),
    "php": ("php.ini*", ".user.ini", "php/**/conf.d/*.ini"),
    "mysql": ("my.cnf", ".my.cnf", "my.ini", "mysql/**/*.cnf"),
    "ini": ("smb.conf", "wg*.conf", "openssl.cnf", "pacman.conf", ".editorconfig"),
}

"""systemd's programs, and others that use its syntax."""

from ..._base.program import Program


def _with_drop_ins(suffixes: str) -> str:
    """Return the patterns of units, the drop-ins of one of them, and those of all."""
    patterns = ("*.{}", "*.{}.d/*.conf", "{}.d/*.conf")
    return " ".join(pattern.format(suffix) for pattern in patterns for suffix in suffixes.split())


def _daemon(name: str, files: str, source: str) -> Program:
    """Return the row of a daemon whose files are in systemd/, each with a folder of drop-ins."""
    patterns = (f"{file} {file.removeprefix('systemd/')}.d/*.conf" for file in files.split())
    return Program(name, " ".join(patterns), "systemd", source)


_UNITS = "service socket target timer path mount automount swap slice scope device"
NETWORKD = Program(
    "systemd-networkd", _with_drop_ins("network netdev link"), "systemd", "systemd.network(5)"
)

ROWS = (
    # `ConditionCPUs=>1` compares.
    Program(
        "systemd's units", _with_drop_ins(_UNITS), "systemd", "systemd.unit(5)", allows_arrows=True
    ),
    NETWORKD,
    # A name that other programs use too needs its folder.
    Program(
        "systemd's manager",
        "systemd/system.conf systemd/user.conf systemd/system.conf.d/*.conf "
        "systemd/user.conf.d/*.conf",
        "systemd",
        "systemd-system.conf(5)",
    ),
    _daemon("systemd-journald", "journald.conf journald@*.conf", "journald.conf(5)"),
    _daemon("systemd-journal-remote", "journal-remote.conf", "journal-remote.conf(5)"),
    _daemon("systemd-journal-upload", "journal-upload.conf", "journal-upload.conf(5)"),
    _daemon("systemd-logind", "logind.conf", "logind.conf(5)"),
    _daemon("systemd-resolved", "resolved.conf", "resolved.conf(5)"),
    _daemon("systemd-timesyncd", "timesyncd.conf", "timesyncd.conf(5)"),
    _daemon("systemd-oomd", "oomd.conf", "oomd.conf(5)"),
    _daemon("systemd-homed", "homed.conf", "homed.conf(5)"),
    _daemon("systemd-coredump", "systemd/coredump.conf", "coredump.conf(5)"),
    _daemon("systemd-pstore", "systemd/pstore.conf", "pstore.conf(5)"),
    _daemon("systemd-sleep", "systemd/sleep.conf", "systemd-sleep.conf(5)"),
    _daemon("systemd-networkd's own settings", "networkd.conf", "networkd.conf(5)"),
    _daemon("zram-generator", "zram-generator.conf", "zram-generator.conf(5)"),
    Program(
        "Podman's quadlets",
        "*.container *.container.d/*.conf *.volume *.kube containers/systemd/**/*.pod "
        "containers/systemd/**/*.image containers/systemd/**/*.build "
        "containers/systemd/**/*.artifact containers/systemd/**/*.d/*.conf",
        "systemd",
        "podman-systemd.unit(5)",
    ),
)

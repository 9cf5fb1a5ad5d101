"""The kernel's settings, package managers, and the daemons of a Linux machine."""

from ..._base.program import Program
from .options import CASE_SENSITIVE, HASH_ANYWHERE, HASH_LINES, MERGED

ROWS = (
    Program(
        "sysctl",
        "sysctl.conf sysctl.d/*.conf",
        "ini",
        "sysctl.conf(5)",
        {"comments": ("#", ";")} | CASE_SENSITIVE,
        is_ordered=True,
    ),
    Program(
        "TuneD",
        "tuned/**/tuned.conf tuned-main.conf tuned/*-variables.conf",
        "ini",
        "tuned/profiles/loader.py",
        {"comments": ("#", ";"), "inline_comments": "#"} | CASE_SENSITIVE | MERGED,
        allows_arrows=True,
        is_ordered=True,
    ),
    Program("auditd", "auditd.conf audit/plugins.d/*.conf", "ini", "auditd.conf(5)", HASH_LINES),
    Program(
        "libpwquality",
        "pwquality.conf pwquality.conf.d/*.conf",
        "ini",
        "pwquality.conf(5)",
        HASH_ANYWHERE,
    ),
    Program("pam_faillock", "faillock.conf", "ini", "faillock.conf(5)", HASH_ANYWHERE),
    Program("pacman", "pacman.conf", "ini", "pacman.conf(5)", HASH_LINES | CASE_SENSITIVE | MERGED),
    Program(
        "pacman's hooks",
        "pacman.d/hooks/*.hook libalpm/hooks/*.hook",
        "ini",
        "alpm-hooks(5)",
        HASH_LINES | CASE_SENSITIVE,
    ),
    Program(
        "DNF and YUM",
        "*.repo dnf/dnf.conf etc/yum.conf dnf/automatic.conf",
        "classic",
        "dnf.conf(5)",
    ),
    Program("PackageKit", "PackageKit.conf PackageKit/Vendor.conf", "desktop", "GKeyFile"),
    Program(
        "Flatpak",
        "*.flatpakref *.flatpakrepo flatpak/installations.d/*.conf",
        "desktop",
        "flatpakref(5)",
    ),
    Program("fwupd", "fwupd.conf fwupd/remotes.d/*.conf", "desktop", "GKeyFile"),
    Program(
        "NetworkManager",
        "*.nmconnection NetworkManager.conf NetworkManager/conf.d/*.conf",
        "desktop",
        "NetworkManager.conf(5)",
    ),
    Program("ConnMan", "connman/main.conf lib/connman/*.config", "desktop", "GKeyFile"),
    Program("iwd", "iwd/main.conf iwd/*.psk iwd/*.open iwd/*.8021x", "desktop", "iwd.network(5)"),
    Program(
        "BlueZ",
        "bluetooth/main.conf bluetooth/input.conf bluetooth/network.conf",
        "desktop",
        "GKeyFile",
    ),
    Program("UPower", "UPower.conf", "desktop", "GKeyFile"),
    Program("UDisks", "udisks2.conf udisks2/mount_options.conf", "desktop", "GKeyFile"),
    Program("GeoClue", "geoclue.conf geoclue/conf.d/*.conf", "desktop", "GKeyFile"),
    Program("polkit", "*.pkla", "desktop", "pkla-check-authorization(8)"),
    Program(
        "D-Bus",
        "dbus-1/services/*.service dbus-1/system-services/*.service",
        "desktop",
        "dbus-daemon",
    ),
    Program("os-release", "os-release", "shell", "os-release(5)"),
    Program(
        "Locale and machine names",
        "etc/locale.conf etc/machine-info",
        "shell",
        "locale.conf(5), machine-info(5)",
    ),
)

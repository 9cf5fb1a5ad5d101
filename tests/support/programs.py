"""The outside programs that tests compare with, and the one way to require them."""

import os
import re
import shutil
import subprocess
import sys
from functools import cache
from typing import NamedTuple

import pytest
from krb5_owner import LIBRARY

from owners import GLIB_PYTHON  # spec-conformance/adapters/owners.py


class Program(NamedTuple):
    package: str  # Its name in Debian.
    probe: list[str]  # A call that succeeds if the program is installed.


PROGRAMS = {
    "bash": Program("bash", ["bash", "--version"]),
    "dash": Program("dash", ["dash", "-c", ":"]),
    "Config::Scoped": Program("libconfig-scoped-perl", ["perl", "-MConfig::Scoped", "-e1"]),
    "dhcpd": Program("isc-dhcp-server", ["dhcpd", "--version"]),
    "editorconfig": Program("editorconfig", ["editorconfig", "--version"]),
    "git": Program("git", ["git", "--version"]),
    "GLib": Program("python3-gi", [GLIB_PYTHON, "-c", "from gi.repository import GLib"]),
    "java": Program("default-jdk-headless", ["javac", "-version"]),
    "libkrb5": Program(
        "libkrb5-3", [sys.executable, "-c", f"import ctypes; ctypes.CDLL({LIBRARY!r})"]
    ),
    "my_print_defaults": Program("mariadb-client-core", ["my_print_defaults", "--version"]),
    "named-checkconf": Program("bind9-utils", ["named-checkconf", "-v"]),
    "node": Program("nodejs", ["node", "--version"]),
    "npm": Program("npm", ["npm", "--version"]),
    "nvim": Program("neovim", ["nvim", "--version"]),
    "openssl": Program("openssl", ["openssl", "version"]),
    "perl": Program("perl", ["perl", "-e1"]),
    "php": Program("php-cli", ["php", "--version"]),
    "postgres": Program("postgresql", ["postgres", "--version"]),
    "systemd-analyze": Program("systemd", ["systemd-analyze", "--version"]),
    "testparm": Program("samba-common-bin", ["testparm", "--version"]),
    "wg": Program("wireguard-tools", ["wg", "--version"]),
}


def require(name):
    """Skip the running test if this program is missing, and say which package has it."""
    if not is_installed(name):
        pytest.skip(f"needs {name}, from Debian's {PROGRAMS[name].package}")


@cache
def is_installed(name):
    probe = PROGRAMS[name].probe
    if not shutil.which(probe[0]):
        return False
    return subprocess.run(probe, capture_output=True).returncode == 0


def use_release(name, release, monkeypatch):
    """Put the "installed" or the "recent" release of a program on PATH, and return its version.

    The recent one is in the conda environment $RECENT_OWNERS/NAME.
    """
    if release == "recent":
        folder = os.path.join(os.environ.get("RECENT_OWNERS", ""), name, "bin")
        if not shutil.which(name, path=folder):
            pytest.skip(f"needs conda-forge's {name} in $RECENT_OWNERS/{name}")
        monkeypatch.setenv("PATH", folder, prepend=os.pathsep)
    else:
        require(name)
    shown = subprocess.run(PROGRAMS[name].probe, capture_output=True, text=True).stdout
    return version_in(shown)


def version_in(text):
    return tuple(map(int, re.search(r"(\d+)\.(\d+)", text).groups()))

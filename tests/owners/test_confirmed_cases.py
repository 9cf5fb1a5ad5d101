"""The owner of each format confirms at least 25 of its conformance cases.

The programs only read files: no server is started.
"""

import configparser
import re
import subprocess

import configparser_adapter
import pytest
import run

import inigram
import owners
from support.cases import CASES, enter
from support.programs import require, use_release, version_in

ENOUGH = 25
OWNER_OF = {
    "systemd": "systemd-analyze",
    "desktop": "GLib",
    "mysql": "my_print_defaults",
}
CHECKERS = {"named": ["named-checkconf", "-c", "-p"], "dhcpd": ["dhcpd", "-t", "-cf"]}
NOT_FOR_THE_CHECKER = {"dhcpd/dhclient", "dhcpd/leases6"}  # They are no dhcpd.conf.


def cases_of(dialect):
    return [case for case in CASES if case.dialect == dialect]


def assert_confirmed(dialect, read, monkeypatch, version=None):
    """`read` gives the owner's values for a case, or None if the owner refuses it."""
    confirmed, disputed = [], {}
    for case in cases_of(dialect):
        if case.expectation["basis"] == "ruling":
            continue
        if "since" in case.expectation and version < version_in(case.expectation["since"]):
            continue
        enter(case, monkeypatch)
        theirs = read(case, case.expectation.get("options", {}))
        if run.matches(case.expectation.get("values"), theirs):
            confirmed.append(case)
        else:
            disputed[case.name] = theirs
    assert disputed == {}
    assert len(confirmed) >= ENOUGH


@pytest.mark.parametrize("dialect", OWNER_OF)
def test_the_owner_confirms_each_case_that_is_no_ruling(dialect, monkeypatch):
    require(OWNER_OF[dialect])

    def read(case, options):
        return owners.read(dialect, case.file, options)

    assert_confirmed(dialect, read, monkeypatch)


@pytest.mark.parametrize("release", ["installed", "recent"])
@pytest.mark.parametrize("dialect", ["git", "php"])
def test_each_release_confirms_the_cases_that_it_knows(dialect, release, monkeypatch):
    version = use_release(dialect, release, monkeypatch)

    def read(case, options):
        return owners.read(dialect, case.file, options)

    assert_confirmed(dialect, read, monkeypatch, version)


def test_configparser_confirms_each_case_that_is_no_ruling(monkeypatch):
    def read(case, options):
        try:
            return configparser_adapter.read(case.file.read_text(encoding="utf-8"), options)
        except (configparser.Error, AttributeError):  # It trips over a lone key that is continued.
            return None

    assert_confirmed("classic", read, monkeypatch)


def check(dialect, file):
    return subprocess.run([*CHECKERS[dialect], file], capture_output=True, text=True)


@pytest.mark.parametrize("dialect", CHECKERS)
def test_the_checker_confirms_which_cases_are_valid(dialect, monkeypatch):
    require(CHECKERS[dialect][0])
    confirmed, disputed = [], {}
    for case in cases_of(dialect):
        if case.name in NOT_FOR_THE_CHECKER:
            continue
        enter(case, monkeypatch)
        result = check(dialect, case.file.name)
        # What is read with a warning is an error to `check`, as it is to the server.
        is_valid = "values" in case.expectation and "warns" not in case.expectation
        if (result.returncode == 0) == is_valid:
            confirmed.append(case)
        else:
            disputed[case.name] = result.stdout + result.stderr
    assert disputed == {}
    assert len(confirmed) >= ENOUGH


def test_the_values_of_each_case_mean_to_bind_what_its_file_does(tmp_path, monkeypatch):
    """BIND prints a file in one form, so two files that mean the same print the same."""
    require("named-checkconf")
    written = tmp_path / "named.conf"
    cases = [case for case in cases_of("named") if "values" in case.expectation]
    cases = [case for case in cases if "warns" not in case.expectation]
    assert cases
    disputed = {}
    for case in cases:
        if case.name == "named/plug-in-semicolons":  # JSON does not hold the layout of its text.
            continue
        enter(case, monkeypatch)
        written.write_text(inigram.dumps(case.expectation["values"], "named"))
        printed = [check("named", file).stdout for file in (case.file, written)]
        if printed[0] != printed[1]:
            disputed[case.name] = printed
    assert disputed == {}


def test_a_wildcard_includes_files_in_the_order_of_bind(tmp_path, monkeypatch):
    """The order matters: a client gets the first view that matches it."""
    require("named-checkconf")
    monkeypatch.chdir(tmp_path)
    for name in "bdac":
        (tmp_path / f"{name}.view").write_text(f"view {name} {{ }};\n")
    (tmp_path / "named.conf").write_text('include "*.view";\n')
    theirs = re.findall(r'view "(.)"', check("named", "named.conf").stdout)
    assert list(inigram.load("named.conf", "named")["view"]) == theirs == ["d", "c", "b", "a"]

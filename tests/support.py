"""What several test files share."""

from pathlib import Path

import run

import inigram

ROOT = Path(__file__).parent.parent
DIALECTS = {
    dialect.name: dialect
    for dialect in (
        inigram.IOD,
        inigram.Typed,
        inigram.SOM,
        inigram.Scoped,
        inigram.Classic,
        inigram.ISC,
        inigram.Named,
        inigram.DHCPD,
        inigram.Git,
        inigram.Systemd,
        inigram.Desktop,
        inigram.PHP,
        inigram.MySQL,
        inigram.INI,
    )
}
WITHOUT_CR = ("git", "desktop", "mysql")  # To their owners, a CR alone ends no line.
CASES = run.find_cases()
VALID_CASES = [case for case in CASES if "values" in case.expectation]


def dialect_of(case):
    return DIALECTS[case.dialect](**case.expectation.get("options", {}))


def enter(case, monkeypatch):
    """Gives a case the working directory and the environment that the protocol promises."""
    monkeypatch.chdir(case.file.parent)
    for name, value in case.expectation.get("environment", {}).items():
        monkeypatch.setenv(name, value)


text_of = run.text_of

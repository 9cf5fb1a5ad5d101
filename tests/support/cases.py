"""The cases of the conformance suite, and how a test sets one up."""

import run

from support.dialects import DIALECTS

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

"""Sequences of every kind of edit, on files like the stock ones, in every dialect.

After each step, the owner reads what the step meant and every other value as before, and no line
has changed that the step did not aim at. A step that was refused has changed nothing.

OWNER_SEEDS=50 tries fifty times as many files. `pytest -n0 -s` shows the counts.
"""

import os
from collections import Counter
from itertools import product

import pytest

import inigram
from support.dialects import DIALECTS
from support.programs import require
from support.sequences.formats import FORMATS
from support.sequences.readers import OWNERS
from support.sequences.steps import STEPS
from support.sequences.trial import Trial

pytestmark = pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")

SEEDS = range(4 * int(os.environ.get("OWNER_SEEDS", 1)))


@pytest.mark.parametrize("name", FORMATS)
def test_no_step_does_harm(name, tmp_path, command):
    trial = Trial(FORMATS[name], tmp_path, command)
    owner = OWNERS.get(trial.format.dialect)
    for program in owner.programs if owner else ():
        require(program)
    for seed in SEEDS:
        trial.run(seed)
    if owner:
        trial.show_to(owner)
    refused = Counter(kind for kind, _ in trial.refusals)
    print(f"\n{name}: {trial.done.total()} steps done, refused: {dict(refused)}")
    if trial.faults:
        pytest.fail("\n\n".join(trial.faults), pytrace=False)
    assert trial.mostly_refused() == {}
    assert len(trial.done) >= 12  # A format without sections has fewer kinds than others.


def test_every_dialect_has_a_format():
    assert {format.dialect for format in FORMATS.values()} == set(DIALECTS)


def short_trial(folder, command):
    trial = Trial(FORMATS["git"], folder, command)
    for seed in range(5):
        trial.run(seed)
    return trial


def test_every_kind_of_step_finds_something_to_edit(tmp_path_factory, command):
    trials = [
        Trial(FORMATS[name], tmp_path_factory.mktemp(name), command)
        for name in ("ini", "mysql", "git")
    ]
    missing = {step.__name__ for step in STEPS}
    for seed, trial in product(range(50), trials):
        if missing:
            trial.run(seed)
            missing -= set(trial.done)
    assert missing == set()


def erase_comments(table):
    for name in table:
        table.set_comment(name, None)


def change_values(table):
    for name, value in table.items():
        if isinstance(value, str):
            table[name] = value + "x"


def change_and_refuse(table):
    change_values(table)
    raise inigram.WriteError("no")


@pytest.mark.parametrize(
    ("harm", "report"),
    [
        (erase_comments, "the line"),
        (change_values, "has changed"),
        (change_and_refuse, "a step that was refused has changed the text"),
    ],
)
def test_a_planted_fault_is_found(harm, report, tmp_path, command, monkeypatch):
    insert = inigram.Table.insert

    def harmful_insert(table, *arguments, **options):
        insert(table, *arguments, **options)
        harm(table)

    monkeypatch.setattr(inigram.Table, "insert", harmful_insert)
    assert any(report in fault for fault in short_trial(tmp_path, command).faults)


def test_an_edit_that_does_nothing_is_found(tmp_path, command, monkeypatch):
    monkeypatch.setattr(inigram.Table, "rename", lambda *_: None)
    assert any("the document has" in fault for fault in short_trial(tmp_path, command).faults)


def test_refusing_is_no_way_to_pass(tmp_path, command, monkeypatch):
    def refuse(*_):
        raise inigram.WriteError("no")

    monkeypatch.setattr(inigram.Table, "merge", refuse)
    assert short_trial(tmp_path, command).mostly_refused() == {"merge_mapping": "no"}

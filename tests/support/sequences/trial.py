"""Runs sequences of steps on the files of one format, and collects what went wrong."""

import difflib
from collections import Counter
from pathlib import Path
from random import Random
from typing import NamedTuple

import inigram

from .editor import Editor, Refused
from .model import NotApplicable, Wrong
from .readers import flat
from .steps import STEPS, enable_include, enable_key, enable_section
from .stock_files import stock_file

LENGTH = 12


class State(NamedTuple):
    """A file as a step has left it, for the owner to read."""

    file: Path
    values: dict
    story: str
    seed: int


class Trial:
    def __init__(self, format, folder, command):
        self.format, self.folder, self.command = format, folder, command
        self.done, self.refusals = Counter(), []
        self.faults, self.states = [], []

    def run(self, seed):
        """Edit one file, and then enable all that is disabled. The first fault ends the run."""
        random, folder = Random(f"{self.format.dialect} {seed}"), self.folder / str(seed)
        folder.mkdir()
        self.model, self.text = stock_file(self.format, random, folder)
        self.seed, self.story = seed, f"seed {seed}, as generated:\n{self.text}"
        file = folder / self.format.file_name
        file.write_bytes(self.text.encode())
        try:
            self.editor = Editor(self.format, file, self.command)
            self._compare_values(self.model.values())
            for _ in range(LENGTH):
                self._next_step(random)
            while any(map(self._try, [enable_section, enable_key, enable_include])):
                pass
        except Wrong as fault:
            self.faults.append(f"{fault}\n{self.story}")
        except Exception as error:
            self.faults.append(f"{error!r}\n{self.story}")

    def _next_step(self, random):
        """Prefer the kinds that have been done least, so that a short run has them all."""
        weights = {step: (1 + self.done[step.__name__]) * random.uniform(1, 2) for step in STEPS}
        for step in sorted(STEPS, key=weights.get):
            if self._try(step):
                return

    def _try(self, step):
        """Make a step and check it. Return whether the file had something for it to aim at."""
        model, before = self.model, self.text
        try:
            aim = step(model, self.editor)
        except NotApplicable:
            return False
        except Refused as refusal:
            self.refusals.append((step.__name__, str(refusal)))
            aim = None
        finally:
            self.text = str(self.editor.document)
            self.story = self._story(step, before)
        values = model.values()  # Before the model sees where the new lines are.
        if aim:
            model.follow(self.text, aim)
            self.done[step.__name__] += 1
        elif self.text != before:
            raise Wrong("a step that was refused has changed the text")
        self._compare_values(values)
        return True

    def _story(self, step, before):
        lines = [text.splitlines() for text in (before, self.text)]
        difference = list(difflib.unified_diff(*lines, n=4, lineterm=""))[2:] or lines[0]
        call = "".join(self.editor.calls[-1:])
        return "\n".join([f"seed {self.seed}, {step.__name__}: {call}", *difference])

    def _compare_values(self, values):
        """Compare the document and a fresh read with the model, and keep a copy for the owner."""
        copy = self.editor.file.with_stem(f"state{len(self.states)}")
        copy.write_bytes(self.text.encode())
        compare("the document", flat(self.editor.document.to_dict()), values)
        compare("a fresh read", flat(inigram.load(copy, self.editor.dialect)), values)
        self.states.append(State(copy, values, self.story, self.seed))

    def mostly_refused(self):
        """Return the kinds of edit that were refused in over three quarters of their tries."""
        refused = Counter(kind for kind, _ in self.refusals)
        return {
            kind: message for kind, message in self.refusals if refused[kind] > 3 * self.done[kind]
        }

    def show_to(self, owner):
        """Have the owner read the file as each step has left it."""
        failed = set()
        results = owner.read([state.file for state in self.states])
        for state, result in zip(self.states, results, strict=True):
            try:
                if result is None:
                    raise Wrong("the owner refuses the file")
                compare("the owner", flat(result), owner.shows(state.values))
            except Wrong as fault:
                if state.seed not in failed:
                    self.faults.append(f"{fault}\n{state.story}")
                failed.add(state.seed)


def compare(reader, found, meant):
    for path in sorted({*found, *meant}, key=str):
        if meant.get(path) != found.get(path):
            raise Wrong(f"{reader} has {found.get(path)} at {path}, not {meant.get(path)}")

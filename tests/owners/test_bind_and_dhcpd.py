"""Generated files of BIND and dhcpd, edited and written again, as each server's checker sees them.

The checkers only read files: no server is started. SERVER_SEEDS=50 tries that many seeds, and so
does the Hypothesis profile `long`. `pytest -n0 -s` shows the counts.
"""

import copy
import difflib
import json
import os
from collections import Counter
from contextlib import contextmanager
from functools import reduce
from operator import getitem
from random import Random

import pytest
from hypothesis import settings

import inigram
from support import dhcpd_files, named_files
from support.programs import require

LONG = settings().max_examples >= settings.get_profile("long").max_examples
SEEDS = range(int(os.environ.get("SERVER_SEEDS", 50 if LONG else 1)))

needs_manual = pytest.mark.skipif(
    not named_files.manual(), reason="needs named.conf(5), from Debian's bind9, in NAMED_CONF_MAN"
)


@needs_manual
@pytest.mark.parametrize("seed", SEEDS)
def test_named(seed, tmp_path):
    require("named-checkconf")
    generator = named_files.Generator(Random(seed), tmp_path)
    Trial("named", named_files, generator).run(files=20)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("version", "files"), [(4, 12), (6, 8)])
def test_dhcpd(version, files, seed, tmp_path):
    require("dhcpd")
    generator = dhcpd_files.Generator(Random(seed), tmp_path, version)
    Trial("dhcpd", dhcpd_files, generator).run(files)


class Wrong(Exception):
    pass


class Trial:
    """Puts each of a generator's files through every step, and reports all that went wrong."""

    def __init__(self, dialect, language, generator):
        self.dialect, self.language, self.generator = dialect, language, generator
        self.check = generator.checker.run
        self.counts, self.wrong, self.refusals = Counter(), [], []

    def run(self, files):
        made = [file for _ in range(files) if (file := self.generator.file())]
        for file in made:
            self.try_file(file)
        written = {word.text.lower() for file in made for word, _, _ in file.words}
        counts, keywords = self.counts, self.generator.keywords
        refused = Counter(step for step, _ in self.refusals)
        print(f"\n{self.dialect}: {len(made)} files, {len(keywords & written)} of", end=" ")
        print(f"{len(keywords)} keywords, {dict(counts)}, refused {dict(refused)}")
        for step, message in self.refusals:
            if step != "json":
                print(f"refused, {step}: {message}")

        if self.wrong:
            pytest.fail("\n\n".join(self.wrong), pytrace=False)
        assert refused["dumps"] <= counts["dumps"] / 20
        assert refused["edit"] <= counts["edit"] / 20
        assert refused["edits"] <= counts["edits"] / 20
        # None of it can pass for want of material.
        assert len(made) >= 0.8 * files
        assert len(keywords & written) >= 0.75 * len(keywords)
        assert counts["edit"] >= 20 * files
        assert counts["fixed"] <= counts["edit"] / 10
        assert counts["edits"] >= files / 2

    @contextmanager
    def step(self, name, about=""):
        self.counts[name] += 1
        try:
            yield
        except inigram.WriteError as error:
            self.refusals.append((name, f"{about} {error}"))
        except (Wrong, inigram.Error) as error:
            self.wrong.append(f"wrong, {name}: {about} {error}")

    def try_file(self, file):
        assert self.tokens(file.text) == [word.text for word, _, _ in file.words]
        values = None
        with self.step("load", file.text):
            values = inigram.loads(file.text, self.dialect)
        if values is None:
            return
        with self.step("dumps"):
            self.compare(inigram.dumps(values, self.dialect), file.text, file.printed)
        with self.step("json"):
            self.accept(inigram.dumps(json.loads(json.dumps(values)), self.dialect))
        self.edit_many(file, values, self.edit_each(file, values))

    def edit_each(self, file, values):
        """Changes each value, and changes it back. Gives the edits that went well."""
        edits, document = {}, inigram.parse(file.text, self.dialect)
        for path, old in leaves(values):
            index = self.find(file, path, old, edits)
            if index is None:
                self.counts["fixed"] += 1  # No other value is valid there.
                continue
            word = file.words[index][0]
            new = replace(old, word, self.language.TOKEN)
            with self.step("edit", f"{path}: {old!r} to {new!r}:"):
                put(document, path, new)
                index = self.changed_word(file, str(document), word)
                if index in edits:
                    raise Wrong(f"it changed the word of {edits[index][0]}")
                edits[index] = path, new, word
                put(document, path, old if word.ambiguous else json.loads(json.dumps(old)))
                if str(document) != file.text:
                    raise Wrong(f"changed back:\n{difference(file.text, str(document))}")
            if str(document) != file.text:
                document = inigram.parse(file.text, self.dialect)
        return edits

    def find(self, file, path, value, taken):
        """Where the generator put a word of this value: the likest of those not yet edited."""
        keys = {key for key in path if isinstance(key, str)}
        tokens = {token.strip('"') for token in self.language.TOKEN.findall(value)} | {value}
        candidates = [
            (-len(keys.intersection(before)), index)
            for index, (word, _, before) in enumerate(file.words)
            if word.old is not None
            and index not in taken
            and (word.old in value if word.marked else word.old in tokens)
            and leads_to(before, path)
        ]
        return min(candidates)[1] if candidates else None

    def changed_word(self, file, text, word):
        """The number of the one token that differs. Blanks and comments must not."""
        before, after = (self.language.TOKEN.findall(t) for t in (file.text, text))
        changes = [n for n, (a, b) in enumerate(zip(before, after, strict=False)) if a != b]
        if len(before) != len(after) or len(changes) != 1 or "".join(after) != text:
            raise Wrong(f"not one word changed:\n{difference(file.text, text)}")
        old, new = before[changes[0]], after[changes[0]]
        expected = word.changed if old == word.text else old.replace(word.old, word.new)
        if self.language.meaning(new, word) != self.language.meaning(expected, word):
            raise Wrong(f"{old} became {new}, not {expected}")
        return len(self.tokens("".join(before[: changes[0]])))

    def edit_many(self, file, values, edits):
        """Many edits at once must mean what the generator's own spelling of them means."""
        chosen = [index for index, (_, _, word) in edits.items() if not word.alone]
        chosen = Random(file.text).sample(chosen, min(len(chosen), 10))
        for _ in range(4):  # Values that are valid one by one may not be so together.
            tokens = [word.text for word, _, _ in file.words]
            for index in chosen:
                word = edits[index][2]
                same = tokens[index] == word.text
                tokens[index] = word.changed if same else tokens[index].replace(word.old, word.new)
            pieces = self.language.TOKEN.findall(file.text)
            reference = "".join(tokens.pop(0) if self.is_token(p) else p for p in pieces)
            result = self.check(reference)
            if result.returncode == 0:
                break
            chosen = chosen[: len(chosen) // 2]
        if result.returncode or not chosen:
            return
        with self.step("edits"):
            document = inigram.parse(file.text, self.dialect)
            expected = copy.deepcopy(values)
            for path, new, _ in map(edits.get, chosen):
                put(document, path, new)
                put(expected, path, new)
            self.compare(str(document), reference, result.stdout, dhcpd_files.meaning)
            if inigram.loads(str(document), self.dialect) != expected:
                raise Wrong(f"it reads back as other values:\n{document}")

    def accept(self, text):
        result = self.check(text)
        if result.returncode:
            raise Wrong(f"the checker rejects it:\n{result.stdout}{result.stderr}\n{text}")
        return result.stdout

    def compare(self, text, original, printed, spell=str):
        ours = self.accept(text)
        if self.dialect == "dhcpd":  # It prints nothing. After a block, `;` is idle if it is valid.
            printed, ours = (
                " ".join(map(spell, self.tokens(t))).replace("} ;", "}").replace(" ; ", " ;\n")
                for t in (original, text)
            )
        if ours != printed:
            raise Wrong(f"it means something else:\n{difference(printed, ours)}")

    def tokens(self, text):
        return list(filter(self.is_token, self.language.TOKEN.findall(text)))

    def is_token(self, piece):
        return not piece.isspace() and not piece.startswith(self.language.COMMENT)


def leaves(value, path=()):
    if isinstance(value, str):
        yield path, value
    elif value is not None:
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*path, key))


def leads_to(before, path):
    """Whether the path's last key is among the words that lead to a word."""
    key = next(key for key in reversed(path) if isinstance(key, str) and key != "{}")
    return squeeze(key) in squeeze("".join(before))


def squeeze(text):
    return "".join(c for c in text.lower() if c.isalnum())


def replace(value, word, token):
    """The value with the word changed. It may have more words: a negation, or an expression."""
    if word.marked or value == word.old:
        return value.replace(word.old, word.new, 1)
    pieces = token.findall(value)
    index = [piece.strip('"') for piece in pieces].index(word.old)
    pieces[index] = pieces[index].replace(word.old, word.new)
    return "".join(pieces)


def put(values, path, value):
    reduce(getitem, path[:-1], values)[path[-1]] = value


def difference(before, after):
    lines = difflib.unified_diff(before.split("\n"), after.split("\n"), n=1, lineterm="")
    return "\n".join(list(lines)[2:])

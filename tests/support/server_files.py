"""What the generators of named.conf and dhcpd.conf share: words, layout and the checkers."""

import re
import subprocess
from dataclasses import dataclass, field, replace
from pathlib import Path

# In the blocks of these, BIND counts the braces in comments too.
PLUG_INS = {"dyndb", "plugin", "dnsrps-options"}


@dataclass(eq=False)
class Word:
    """One token. With `new` for `old` in its value it is still valid, and is spelled `changed`."""

    text: str
    old: str | None = None
    new: str | None = None
    changed: str | None = None
    marked: bool = False  # No other word has `old` in it, so it is known whatever its escapes mean.
    ambiguous: bool = False  # A plain string cannot tell its spelling: "none" or none, \x41 or A.
    alone: bool = (
        False  # The new value is of the right kind, but does not fit the rest of the file.
    )

    def __post_init__(self):
        if self.old is not None and self.changed is None:
            self.changed = self.text.replace(self.old, self.new)


@dataclass(eq=False)
class Statement:
    parts: list  # Words, and a list of statements for each block.
    end: str = ";"
    needed: bool = False  # The block around it is not valid without it.


@dataclass
class File:
    statements: list
    text: str
    printed: str  # What the checker made of it.
    words: list = field(init=False)

    def __post_init__(self):
        self.words = list(walk(self.statements))


@dataclass
class Checker:
    command: list
    path: Path
    complaint: str  # Finds the line numbers in its messages.

    def run(self, text):
        self.path.write_bytes(text.encode())
        result = subprocess.run(
            [*self.command, self.path.name],
            cwd=self.path.parent,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=60,
        )
        if result.returncode == 0:  # Warnings are among the output, and have line numbers.
            result.stdout = re.sub(rf"(?m)^{self.path.name}:\d+: .*\n", "", result.stdout)
        return result


class Deck:
    """Deals every card once before any comes again, so that a few files cover a long table."""

    def __init__(self, random, cards):
        self.random, self.cards, self.left = random, cards, []

    def deal(self, count):
        hand = []
        for _ in range(count):
            self.left = self.left or self.random.sample(self.cards, len(self.cards))
            card = self.left.pop()
            if card not in hand:
                hand.append(card)
        return hand


def one_of(random, values, quote=""):
    """One of the values, which an edit may change to another of them."""
    if len(values) == 1:
        return Word(quote + values[0] + quote)
    old, new = random.sample(values, 2)
    return Word(quote + old + quote, old, new)


def vary_case(random, word):
    """Both servers read keywords in any case."""
    spell = random.choice([str.upper, str.capitalize] + [str] * 18)
    return replace(word, text=spell(word.text), old=word.old and spell(word.old))


def walk(statements, above=()):
    """Each token in order, as (word, its statement, the words that lead to it)."""
    for statement in statements:
        before = above
        for part in statement.parts:
            if isinstance(part, Word):
                yield part, statement, before
                before = (*before, part.text.strip('"'))
            else:
                yield Word("{"), statement, before
                yield from walk(part, before)
                yield Word("}"), statement, before
        if statement.end:
            yield Word(statement.end), statement, before


def lay_out(random, statements, comments):
    """The text in one of several styles, from tidy to all on one line."""
    style = random.choice(["tidy", "tidy", "one line", "tight", "ragged"])
    indent = random.choice(["\t", "  ", "    "])
    chatter = random.choice([0, 0.03, 0.12])
    text, depth, last = "", 0, None
    for word, statement, before in walk(statements):
        depth -= word.text == "}"
        if last is not None:
            previous, owner = last
            fresh = owner is not statement or previous in "{;"
            if word.text in ";,):" or previous in "(!":
                gap = random.choice(["", "", " "]) if style == "ragged" else ""
            elif style == "tight" and (previous in "{};," or word.text in "{}("):
                gap = ""
            elif style == "ragged":
                gap = random.choice([" ", " ", " ", "\t", "  ", "\n", "\n\n  "])
            else:
                gap = "\n" + indent * depth if fresh and style == "tidy" else " "
            if random.random() < chatter * (2 if fresh else 0.5):
                comment = random.choice(comments)
                if PLUG_INS.intersection(map(str.lower, before)):
                    comment = re.sub("[{}]", "", comment)
                gap = ("" if previous == ";" else " ") + comment + gap
            text += gap
        text += word.text
        depth += word.text == "{"
        last = word.text, statement
    text += random.choice(["\n", "\n", "\n\n", ""])
    return text.replace("\n", "\r\n") if random.random() < 0.1 else text


def in_lines(tokens):
    """A line for each token, but `;` stays close: dhcpd wants that after a prefix's length."""
    return "".join(";\n" if token == ";" else "\n" + token for token in tokens)[1:] + "\n"


def accepted(random, statements, checker, comments):
    """A File of the statements that the checker has nothing against, or None."""
    for _ in range(8):
        text = lay_out(random, statements, comments)
        result = checker.run(text)
        if result.returncode == 0:
            return File(statements, text, result.stdout) if statements else None
        # With a token on each line, a line number in a complaint names one statement.
        words = list(walk(statements))
        result = checker.run(in_lines(word.text for word, _, _ in words))
        lines = re.findall(checker.complaint, result.stdout + result.stderr)
        blamed = {words[min(int(line), len(words)) - 1][1] for line in lines}
        drop(statements, blamed or set(statements[-1:]))
    return None


def drop(statements, blamed):
    """Takes the blamed statements out, and tells whether their block needed one of them."""
    broken = False
    for statement in list(statements):
        blocks = [part for part in statement.parts if isinstance(part, list)]
        if statement in blamed or sum(drop(block, blamed) for block in blocks):
            statements.remove(statement)
            broken |= statement.needed
    return broken

"""Seeded edits of any document, for comparing two ways of making them."""

import inigram

COMMENTS = ["note", "two\nlines", "", None, "a = 1", "[s]", "!include x", "é"]
NEW_NAMES = ["a", "b", "n", "N", "o", "t"]
NEW_VALUES = ["v", 1, "v\nw", {"x": "1"}]


class Abandoned(Exception):
    pass


def edit_at_random(document, random):
    tables = [value for value in document.values() if isinstance(value, inigram.Table)]
    table = random.choice([document, *tables, *tables])
    old, new = random.choice([*table] or ["a"]), random.choice(NEW_NAMES)
    comment, value = random.choice(COMMENTS), random.choice(NEW_VALUES)
    edits = [
        *[lambda: table.set_comment(old, comment)] * 3,
        *[lambda: table.disable(old)] * 3,
        *[lambda: table.insert(new, value, before=old)] * 2,
        *[lambda: table.insert(new, value, after=old)] * 2,
        lambda: table.comment(old),
        lambda: table.enable(new),
        lambda: table.__setitem__(new, value),
        lambda: table.__delitem__(old),
        lambda: table.rename(old, new),
    ]
    return random.choice(edits)()


def play(document, random, depth=0):
    """Yield what comes of some edits, of which a few are in transactions that may be abandoned."""
    for _ in range(random.randint(1, 5)):
        try:
            if depth < 2 and random.random() < 0.3:
                with document.transaction():
                    yield from play(document, random, depth + 1)
                    if random.random() < 0.3:
                        raise Abandoned
            else:
                yield edit_at_random(document, random)
        except (inigram.Error, KeyError, Abandoned) as error:
            yield repr(error)
        yield repr(document)
        if depth == 0:
            yield str(document)

"""Edits as values that a table of examples can hold, and a way to apply one."""

import inigram


def edited(dialect, text, change):
    document = inigram.parse(text, dialect)
    change(document)
    assert document.to_dict() == inigram.loads(str(document), dialect)
    return str(document)


def put(*path_and_value):
    *path, name, value = path_and_value

    def change(holder):
        for step in path:
            holder = holder[step]
        holder[name] = value

    return change


def drop(*path):
    def change(holder):
        for step in path[:-1]:
            holder = holder[step]
        del holder[path[-1]]

    return change

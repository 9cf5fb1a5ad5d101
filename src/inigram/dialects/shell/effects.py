"""Finding what a command may do to the file's names, without running it."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from .transformer import Node
from .words import text_of

_NAME = "[A-Za-z_][A-Za-z0-9_]*"
is_name = re.compile(_NAME).fullmatch
_assigns = re.compile(rf"({_NAME})(?:\[.*\])?\+?=").match
_names = re.compile(rf"({_NAME})(?:[\[+=-]|\Z)").match
_assigns_default = re.compile(rf"({_NAME}):?=").match
_is_redirection = re.compile("[0-9]*[<>]").match
_CALCULATED = re.compile(
    rf"\b({_NAME})\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--)|(?:\+\+|--)({_NAME})"
)

# The built-in commands whose arguments name the variables that they change.
_SETTERS = {"declare", "getopts", "let", "local", "mapfile", "read", "readarray", "readonly"}
_SETTERS |= {"typeset", "unset"}
_PREFIXES = {"!", "builtin", "command", "time"}
_RESERVED = {"{", "}", "case", "do", "done", "elif", "else", "esac", "fi", "for", "if", "then"}
_RESERVED |= {"until", "while"}


class Change(NamedTuple):
    """A command may change this name. `how` completes a sentence that starts with the name."""

    name: str
    how: str
    at: Any


class Stop(NamedTuple):
    """A command may end the reading of the file."""

    command: str


class Misplaced(NamedTuple):
    """A keyword stands where the grammar took it for a command."""

    word: Node


Effect = Change | Stop | Misplaced


def effects_of(node: Node) -> Iterator[Effect]:
    """Yield all that a node may do, if it is not known whether it runs."""
    if node.children[0] in ("$(", "<(", ">("):  # These run in a shell of their own.
        return
    if node.type == "simple":
        yield from _of_simple(node.nodes())
    yield from _of_tokens(node.children)
    for inner in node.nodes():
        for effect in effects_of(inner):
            if node.type != "function" or effect != Stop("return"):
                yield effect


def _of_simple(items: list[Node]) -> Iterator[Effect]:
    """Yield the effects of a command's assignments, and of the command itself."""
    texts = [text_of(item) for item in items]
    has_command = not all(map(_assigns, texts))
    for position, (item, text) in enumerate(zip(items, texts, strict=True)):
        if found := _assigns(text):
            how = "is set only for the command after it" if has_command else "may be set here"
            yield Change(found[1], how, item)
        elif text not in _PREFIXES and not _is_redirection(str(item)):
            yield from _of_command(item, items[position + 1 :])
            return


def _of_command(word: Node, arguments: list[Node]) -> Iterator[Effect]:
    command, texts = text_of(word), [text_of(argument) for argument in arguments]
    has_program = not all(map(_is_redirection, texts))
    if str(word) in _RESERVED:
        yield Misplaced(word)
    elif command in ("exit", "return") or (command == "exec" and has_program):
        yield Stop(command)
    elif is_name(command) and texts and texts[0].startswith("="):
        yield Change(command, 'is run as a command, because a blank precedes its "="', word)
    for argument, text in zip(arguments, texts, strict=True):
        if command in _SETTERS or (command == "printf" and texts[0] == "-v"):
            found = _names(text)
        else:
            found = _assigns(text) if command in ("export", "eval") else None
        if found:
            yield Change(found[1], f'may be changed by "{command}"', argument)


def _of_tokens(children: list[Any]) -> Iterator[Change]:
    """Yield the changes by a loop, by `${NAME:=default}` and by arithmetic."""
    previous = ""
    for child in children:
        if child.type == "LOOP_VARIABLE":
            yield Change(str(child), "is set by a loop", child)
        elif previous == "OPEN_PARAMETER" and (found := _assigns_default(str(child))):
            yield Change(found[1], "gets a default here", child)
        elif child.type == "ARITHMETIC_TEXT":
            for before, after in _CALCULATED.findall(child):
                yield Change(before or after, "is calculated here", child)
        previous = child.type

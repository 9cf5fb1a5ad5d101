"""Describes the public interface of the installed inigram, and compares two such descriptions.

Each release stores its own, made in an environment that has the release installed:

    python tests/compat/interface.py > tests/compat/stored/interface-VERSION.json

A description maps each subject, such as "load" or "inigram set", to its aspects, and each aspect
to a list of words. A parameter is "name" or "name=default".
"""

import argparse
import dataclasses
import inspect
import json
import re
from contextlib import suppress
from importlib.metadata import entry_points
from unittest import mock

from lark.load_grammar import load_grammar
from pydantic_settings import BaseSettings

import inigram
from inigram import kit, pydantic_settings

# Their constructors are not public.
MADE_BY_INIGRAM = {"Document", "Table", "Items", "Reader", "Analysis", "Definition"}
MADE_BY_INIGRAM |= {"kit.SectionState"}
# These classes have members without an underscore that the manual does not promise.
READER_MEMBERS = {
    *["statements", "include", "include_path", "parse", "fault", "warn", "offset", "excuses"],
    *["note", "note_directive", "refer", "link", "inherit", "computed", "shared", "inherited"],
    *["tracing", "checking", "as_text", "budget", "host", "source", "start"],
}
PARTS_OF_READER = {
    "budget": {"spend", "nest"},
    "host": {"environment", "expand_home", "glob", "glob_all"},
    "source": {"text"},
}
OPERATORS = {
    *["__getitem__", "__setitem__", "__delitem__", "__iter__", "__len__", "__contains__"],
    *["__add__", "__iadd__", "__str__", "__bytes__"],
}
START_RULES = {
    "iod": ["start"],
    "typed": ["start"],
    "som": ["start"],
    "scoped": ["start"],
    "classic": ["start", "basic", "extended"],
    "isc": ["start"],
    "named": ["start"],
    "dhcpd": ["start"],
    "git": ["start"],
    "systemd": ["start"],
    "desktop": ["start"],
    "php": ["start"],
    "mysql": ["start"],
    "properties": ["start"],
    "postgresql": ["start"],
    "shell": ["start"],
    "dotenv": ["start"],
    "ini": ["start"],
    "expression": ["start", "string"],
}


def describe(names):
    return describe_library(names) | describe_modules() | describe_command() | describe_grammars()


def describe_library(names):
    """Those of the names that inigram has."""
    names = sorted(name for name in names if name in inigram.__all__ and hasattr(inigram, name))
    subjects = {"inigram": {"names": names}}
    for name in names:
        subjects |= describe_value(name, getattr(inigram, name))
    for part, documented in PARTS_OF_READER.items():
        owner = getattr(a_reader(), part)
        members = sorted(name for name in documented if hasattr(owner, name))
        subjects[f"Reader.{part}"] = {"attributes": members}
        for name in members:
            if is_method(getattr(owner, name)):
                subjects[f"Reader.{part}.{name}"] = parameters(getattr(owner, name))
    return subjects


def describe_modules():
    """The public modules beside `inigram` itself, and what they register as entry points."""
    subjects = {}
    for module in (kit, pydantic_settings):
        prefix = module.__name__.removeprefix("inigram.")
        subjects[module.__name__] = {"names": sorted(module.__all__)}
        for name in module.__all__:
            subjects |= describe_value(f"{prefix}.{name}", getattr(module, name))
    lexers = [
        f"{point.name} in {point.value}"
        for point in entry_points(group="pygments.lexers")
        if point.module == "inigram.lexers"
    ]
    return subjects | {"inigram.lexers": {"names": sorted(lexers)}}


def describe_value(name, value):
    if inspect.isclass(value) and is_ours(value):
        return describe_class(name, value)
    if inspect.isfunction(value):
        return {name: parameters(value)}
    return {}


def describe_class(name, cls):
    """Attributes are looked up on an instance, to which a property is like any other."""
    instance = an_instance(cls)
    members = [member for member in dir(instance) if is_public(cls, member)]
    aspects = {"bases": public_bases(cls), "attributes": members}
    if name not in MADE_BY_INIGRAM and has_own_constructor(cls):
        aspects |= parameters(cls)
    if dataclasses.is_dataclass(cls):
        fields = [field.name for field in dataclasses.fields(cls)]
        aspects["fields"] = [field for field in fields if not field.startswith("_")]
    if issubclass(cls, tuple):
        aspects["tuple"] = list(cls._fields)
    methods = [member for member in members if is_method(getattr(cls, member, None))]
    aspects["values"] = [
        f"{member}={show(getattr(instance, member))}"
        for member in members
        if has_public_value(cls, member)
    ]
    subjects = {name: aspects}
    for method in methods:
        if method not in OPERATORS:
            subjects[f"{name}.{method}"] = parameters(getattr(instance, method))
    return subjects


def an_instance(cls):
    if cls is inigram.Reader:
        return a_reader()
    if cls is inigram.Reading:
        return cls(a_reader())
    if cls is pydantic_settings.FileSource:
        return cls(BaseSettings, [], "ini")
    document = inigram.parse("[s]\nk = [1]\n", "iod")
    analysis = inigram.analyze(str(document), "iod")
    for made in (document, document["s"], document["s"]["k"], analysis, analysis.entries[0]):
        if type(made) is cls:
            return made
    if not has_own_constructor(cls):
        return cls()
    required = [p for p in inspect.signature(cls).parameters.values() if p.default is p.empty]
    return cls(**{parameter.name: "" for parameter in required if not is_variadic(parameter)})


def a_reader():
    readers = []

    class Spy(inigram.Dialect):
        name = "spy"
        grammar = 'start: "x"*'

        def read(self, reader):
            readers.append(reader)
            return {}

    inigram.loads("", Spy())
    return readers[0]


def is_method(value):
    return inspect.isfunction(value) or inspect.ismethod(value)


def is_ours(value):
    return value.__module__.split(".")[0] == "inigram"


def has_own_constructor(cls):
    makers = [base for base in cls.__mro__ if {"__init__", "__new__"} & vars(base).keys()]
    return is_ours(makers[0])


def is_public(cls, member):
    if cls is inigram.Reader:
        return member in READER_MEMBERS
    if cls in (kit.Repeats, pydantic_settings.FileSource):  # They add nothing to their bases.
        return False
    if member.startswith("_") and member not in OPERATORS:
        return False
    # What comes from Python's classes or Lark's changes with their versions; `bases` covers it.
    # The abstract collections are the exception, since views override their methods at will.
    owner = next((base for base in cls.__mro__ if member in vars(base)), cls)
    return is_ours(owner) or owner.__module__ == "collections.abc"


def has_public_value(cls, member):
    if issubclass(cls, inigram.Error):
        return member == "code"
    if cls in (inigram.Dialect, inigram.OwnedDialect):
        return not is_method(getattr(cls, member))
    if issubclass(cls, kit.Rules):
        return member in ("bare", "idle")
    return issubclass(cls, inigram.Dialect) and member == "name"


def public_bases(cls):
    names = []
    for base in cls.__mro__[1:-1]:
        if is_ours(base):
            if base.__name__ in inigram.__all__:
                names.append(base.__name__)
        elif base.__module__ not in ("abc", "typing") and not base.__name__.startswith("_"):
            names.append(base.__name__)
    return names


def is_variadic(parameter):
    return parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)


def parameters(function):
    aspects = {"positional-only": [], "positional": [], "keyword-only": [], "variadic": []}
    for parameter in inspect.signature(function).parameters.values():
        word = parameter.name
        if parameter.default is not parameter.empty:
            word += f"={show(default_of(function, parameter))}"
        match parameter.kind:
            case parameter.POSITIONAL_ONLY:
                aspects["positional-only"].append(word)
            case parameter.POSITIONAL_OR_KEYWORD:
                aspects["positional"].append(word)
            case parameter.KEYWORD_ONLY:
                aspects["keyword-only"].append(word)
            case parameter.VAR_POSITIONAL:
                aspects["variadic"].append("*")
            case parameter.VAR_KEYWORD:
                aspects["variadic"].append("**")
    return aspects


def default_of(function, parameter):
    if dataclasses.is_dataclass(function):
        for field in dataclasses.fields(function):
            if field.name == parameter.name and field.default_factory is not dataclasses.MISSING:
                return field.default_factory()
    return parameter.default


def show(value):
    """A value's text, free of addresses and of the modules that things live in."""
    if inspect.isclass(value):
        return value.__name__
    if hasattr(value, "_field_defaults"):
        items = value._asdict().items() - value._field_defaults.items()
        return f"{type(value).__name__}({', '.join(f'{k}={show(v)}' for k, v in sorted(items))})"
    if isinstance(value, tuple):
        return f"({', '.join(map(show, value))})"
    if isinstance(value, str | bytes | int | float | list | dict | frozenset | None):
        return repr(value)
    return "<a private default>"


def describe_command():
    top = parser_behind()
    (commands,) = [action for action in top._actions if action.nargs == argparse.PARSER]
    subjects = {"inigram (the command)": {"commands": list(commands.choices)} | flags(top)}
    for command in commands.choices:
        parser = parser_behind(command)
        positionals = [action for action in parser._actions if not action.option_strings]
        subjects[f"inigram {command}"] = {"arguments": [*map(argument, positionals)]} | flags(
            parser
        )
    return subjects


def parser_behind(*words):
    """The parser that answers `--help` after these words."""
    (script,) = entry_points(group="console_scripts", name="inigram")
    with (
        mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as print_help,
        suppress(SystemExit),
    ):
        script.load()([*words, "--help"])
    return print_help.call_args.args[0]


def argument(action):
    name = action.metavar or action.dest
    if action.nargs in ("+", "*"):
        name += "..."
    return f"{name}={show(action.default)}" if action.nargs in ("?", "*") else name


def flags(parser):
    aspects = {"switches": [], "flags": [], "choices": [], "short forms": []}
    for action in parser._actions:
        for flag in action.option_strings:
            if not flag.startswith("--"):
                aspects["short forms"].append(f"{flag} for {action.option_strings[-1]}")
            elif action.nargs == 0:
                aspects["switches"].append(flag)
            else:
                aspects["flags"].append(
                    flag if action.required else f"{flag}={show(action.default)}"
                )
                aspects["choices"] += [f"{flag} {choice}" for choice in action.choices or ()]
    return aspects


def describe_grammars():
    common = defined_terminals("common")
    subjects = {"common.lark": {"terminals": sorted(common)}}
    for name, starts in START_RULES.items():
        path = inigram.grammar_path(name)
        # This stops short of the parsing table, which is the slow part.
        grammar, _ = load_grammar(path.read_text(encoding="utf-8"), str(path), [], False)
        terminals, rules, _ = grammar.compile(starts, set())
        named = common | defined_terminals(name)
        subjects[f"{name}.lark"] = {
            "rules": sorted(rule_names(rules)),
            "terminals": sorted(terminal.name for terminal in terminals if terminal.name in named),
        }
    return subjects


def defined_terminals(name):
    text = inigram.grammar_path(name).read_text(encoding="utf-8")
    return set(re.findall(r"^(_?[A-Z][A-Z\d_]*)[.:]", text, re.MULTILINE))


def rule_names(rules):
    names = {n for r in rules for n in (r.options.template_source or r.origin.name, r.alias)}
    return {str(name) for name in names if name and not name.startswith("__")}


BY_POSITION = {"positional-only", "positional", "arguments", "tuple"}
IN_ORDER = {"keyword-only", "fields"}
MUST_BE_GIVEN = {"positional-only", "positional", "keyword-only", "arguments", "flags"}


def breaks(old, new):
    """Each way in which `new` would fail a program that was written for `old`."""
    for subject, aspects in old.items():
        if subject not in new:
            yield f"{subject} is gone"
            continue
        for aspect in sorted(aspects.keys() | new[subject].keys()):
            before, after = aspects.get(aspect, []), new[subject].get(aspect, [])
            for complaint in _compare(aspect, before, after):
                yield f"{subject}, {aspect}: {complaint}"


def _compare(aspect, old, new):
    if aspect == "arguments":  # One that was needed may become optional.
        new = [word.partition("=")[0] if word.partition("=")[0] in old else word for word in new]
    lost = [word for word in old if word not in new]
    if lost:
        yield f"{', '.join(lost)} is gone or changed"
        return
    kept = [word for word in new if word in old]
    if (aspect in BY_POSITION and new[: len(old)] != old) or (aspect in IN_ORDER and kept != old):
        yield "the order has changed"
    if aspect in MUST_BE_GIVEN:
        for word in new:
            if word not in old and "=" not in word:
                yield f"{word} is new and has no default"


def as_json(subjects):
    """One line for each aspect that is not empty."""
    blocks = []
    for subject, aspects in subjects.items():
        lines = [
            f"    {json.dumps(name)}: {json.dumps(words)}"
            for name, words in aspects.items()
            if words
        ]
        body = "{\n" + ",\n".join(lines) + "\n  }" if lines else "{}"
        blocks.append(f"  {json.dumps(subject)}: {body}")
    return "{\n" + ",\n".join(blocks) + "\n}"


if __name__ == "__main__":
    print(as_json(describe(inigram.__all__)))

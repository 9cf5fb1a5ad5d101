"""`inigram.configparser` against the standard module, on seeded sequences of calls."""

import configparser as standard
import copy
import inspect
import io
import os
import pickle
import random
import warnings

import pytest

import inigram
from inigram import configparser

SEEDS = range(40 * int(os.environ.get("OWNER_SEEDS", "1")))
OPTIONS = {
    "plain": {},
    "defaults": {"defaults": {"base": "b"}},
    "allow_no_value": {"allow_no_value": True},
    "delimiters": {"delimiters": ("->", "=")},
    "comment_prefixes": {"comment_prefixes": ("//",)},
    "inline_comment_prefixes": {"inline_comment_prefixes": (";",)},
    "strict": {"strict": False},
    "empty_lines_in_values": {"empty_lines_in_values": False},
    "default_section": {"default_section": "all"},
    "no interpolation": {"interpolation": None},
    "extended": {"interpolation": standard.ExtendedInterpolation()},
    "converters": {"converters": {"words": str.split}},
}
if hasattr(standard, "UNNAMED_SECTION"):
    OPTIONS["allow_unnamed_section"] = {"allow_unnamed_section": True}

KEYS = ["host", "Port", "port", "a b", "new", "flag"]
VALUES = ["1", "yes", "", "x y", "%(host)s/a", "${host}", "50%%", "\na\nb", "a\nb", "é", "a#b"]
AWKWARD = [" x", "a\n\nb", "a\n#b", "a ; b", "50%", "a\n  b", None, 7]


def generate(rng, options):
    delimiters = options.get("delimiters", "=:")
    mark = options.get("comment_prefixes", "#")[0]
    lines = [f"{mark} The opening comment.", ""]
    if options.get("allow_unnamed_section"):
        lines.append("top = 1")
    names = rng.sample([options.get("default_section", "DEFAULT"), "db", "Mail", "x y"], 3)
    for name in names + ([] if options.get("strict", True) else names[:1]):
        lines += [f"{mark} About {name}.", f"[{name}]"]
        for key in rng.sample(["host", "Port", "a b", "flag"], rng.randint(0, 4)):
            value = rng.choice(VALUES).replace("\n", "\n\t")
            line = key + rng.choice(["{}", " {} ", "  {} "]).format(rng.choice(delimiters)) + value
            if key == "flag" and options.get("allow_no_value"):
                line = key
            if options.get("inline_comment_prefixes") and rng.random() < 0.5:
                line += " ; why"
            lines += [*rng.choice([[], [f"{mark} About the key."]]), line]
        lines.append("")
    return "\n".join(lines)


def some_call(rng, options, values):
    section = rng.choice([options.get("default_section", "DEFAULT"), "db", "Mail", "x y", "more"])
    key, value = rng.choice(KEYS), rng.choice(values)
    return rng.choice(
        [
            *[lambda c: c.set(section, key, value)] * 4,
            lambda c: c[section].update({key: value}),
            lambda c: c.__setitem__(section, {key: value}),
            lambda c: c.read_dict({section: {key: value}}),
            lambda c: c.add_section(section),
            lambda c: c.remove_section(section),
            lambda c: c.remove_option(section, key),
            lambda c: c[section].pop(key),
            lambda c: c[section].clear(),
            lambda c: c.get(section, key),
            lambda c: c.get(section, key, raw=True, fallback="none"),
            lambda c: c.getint(section, key),
            lambda c: c[section].getboolean(key),
            lambda c: c[section].getwords(key),
            lambda c: c.items(section),
            lambda c: (c.sections(), c.has_option(section, key), len(c)),
        ]
    )


def outcome(call, parser):
    try:
        return call(parser)
    except Exception as error:
        return type(error), str(error).replace("inigram.", "")


def written(parser):
    output = io.StringIO()
    unnamed = getattr(standard, "UNNAMED_SECTION", None)
    if type(parser).__module__ == "configparser" and unnamed in parser.sections():
        # The standard module writes these below [DEFAULT], where they read back as defaults.
        options = parser._sections[unnamed]
        parser._write_section(output, unnamed, options.items(), " = ", unnamed=True)
        parser._sections[unnamed] = {}
        try:
            parser.write(output)
        finally:
            parser._sections[unnamed] = options
    else:
        parser.write(output)
    return output.getvalue()


def raw_values(text, options, optionxform):
    parser = standard.RawConfigParser(**options | {"defaults": None, "interpolation": None})
    parser.optionxform = optionxform
    parser.read_string(text)
    return {name: dict(section) for name, section in parser.items()}


@pytest.mark.parametrize("name", OPTIONS)
@pytest.mark.parametrize("values", [VALUES, VALUES + AWKWARD], ids=["ordinary", "awkward"])
def test_calls_end_as_in_the_standard_module(name, values):
    options = OPTIONS[name]
    for seed in SEEDS:
        rng = random.Random(f"{name}{seed}")
        kind, optionxform = (
            rng.choice(["ConfigParser", "RawConfigParser"]),
            rng.choice([str, str.lower]),
        )
        ours, theirs = (getattr(module, kind)(**options) for module in (configparser, standard))
        text = generate(rng, options)
        for parser in (ours, theirs):
            parser.optionxform = optionxform
            parser.read_string(text)
        if "defaults" not in options:
            assert written(ours) == text
        for _ in range(6):
            call = some_call(rng, options, values)
            assert outcome(call, ours) == outcome(call, theirs)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            new, plain = outcome(written, ours), outcome(written, theirs)
        if caught or not isinstance(plain, str):
            assert values is not VALUES and new == plain, (seed, caught[0].message)
            continue
        assert raw_values(new, options, optionxform) == raw_values(plain, options, optionxform)
        assert "The opening comment." in new
        assert all(f"About {kept}." in new for kept in ours.sections() if f"[{kept}]" in text)


TEXT = "# Mail.\n[mail]\nHost:   old   \n; Why.\nport=25\n"


def test_only_the_changes_are_written(write):
    parser = configparser.ConfigParser()
    assert parser.read([write("a.ini", "[db]\nn = 1\n"), "missing", write("b.ini", TEXT)])
    parser["mail"]["host"] = "new"
    parser["mail"]["tls"] = "yes"
    assert written(parser) == TEXT.replace("old", "new") + "tls=yes\n\n[db]\nn=1\n"


def test_lines_without_line_ends_are_kept():
    parser = configparser.RawConfigParser(None, dict, True)
    parser.read_file(["# c", "[s]", "flag"])
    parser.set("s", "other")
    assert written(parser) == "# c\n[s]\nflag\nother\n"


def test_without_a_text_it_writes_as_the_standard_module_does():
    parser = configparser.ConfigParser()
    parser["s"] = {"k": "v"}
    output = io.StringIO()
    parser.write(output, space_around_delimiters=False)
    assert output.getvalue() == "[s]\nk=v\n\n"


def test_a_text_that_cannot_be_kept_gives_a_warning_and_the_standard_output():
    parser = configparser.ConfigParser()
    with pytest.raises(configparser.ParsingError):
        parser.read_string("# c\n[s]\nk = v\nbroken\n")
    with pytest.warns(inigram.ConfigWarning, match="could not be kept") as caught:
        assert written(parser) == "[s]\nk = v\n\n"
    assert caught[0].filename == __file__


def test_the_interface_is_the_standard_one():
    for name in (name for name in vars(standard) if not name.startswith("_")):
        ours, theirs = getattr(configparser, name), getattr(standard, name)
        assert ours is theirs or (name.endswith("ConfigParser") and issubclass(ours, theirs))
    assert issubclass(configparser.ConfigParser, configparser.RawConfigParser)
    assert inspect.signature(configparser.ConfigParser.write).parameters.keys() == (
        inspect.signature(standard.ConfigParser.write).parameters.keys()
    )


def test_a_subclass_a_copy_and_a_pickle_keep_the_text():
    class CaseSensitive(configparser.ConfigParser):
        def optionxform(self, name):
            return name

    parser = CaseSensitive()
    parser.read_string(TEXT)
    parser["mail"]["host"] = "second"
    assert written(parser) == written(copy.deepcopy(parser)) == TEXT + "host=second\n"
    parser = configparser.ConfigParser()
    parser.read_string(TEXT)
    assert written(pickle.loads(pickle.dumps(parser))) == TEXT

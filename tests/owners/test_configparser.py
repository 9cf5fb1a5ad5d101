"""The classic dialect against the standard library, on generated files."""

import configparser
import sys

import configparser_adapter
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import inigram

indents = st.sampled_from(["", "", "", " ", "  ", "\t", "    ", "\xa0"])
blanks = st.sampled_from(["", "", " ", "\t ", "\f"])
keys = st.sampled_from(["a", "b", "A", "c d", "e[0]", "f#", "g ;h", "[i", "é", "j", "k", "l"])
words = ["v", "w", " ", "=", ":", "#", " # c", ";", "[x]", "'", "\\", "\x85", "\u2028"]
references = ["%", "%%", "%(a)s", "%(b)s", "%(A)s", "$", "$$", "${a}", "${s:b}", "${DEFAULT:a}"]
texts = st.lists(st.sampled_from(words * 3 + references), max_size=3).map("".join)
option = st.tuples(keys, blanks, st.sampled_from("=:"), blanks, texts).map("".join)
header = st.sampled_from(["[s]", "[t]", "[u] x", "[ v ]", "[DEFAULT]", "[w]x]", "[y] # z]", "[]"])
comment = st.sampled_from(["# c", "; c = 1", "", "", " "])
line = st.tuples(indents, st.one_of(*[option] * 4, header, comment, comment, texts), blanks)
files = st.lists(line.map("".join), max_size=8).map(lambda lines: "\n".join(["[first]", *lines]))
# With two marks, configparser before 3.13 may cut at a later one than the first.
inline_comments = [["#"], [";"], True] if sys.version_info >= (3, 13) else [["#"], [";"]]
options = st.fixed_dictionaries(
    {},
    optional={
        "interpolation": st.sampled_from(["basic", "extended"]),
        "lowercase": st.just(True),
        "allow_no_value": st.just(True),
        "inline_comments": st.sampled_from(inline_comments),
        "strict": st.just(False),
        "delimiters": st.sampled_from([["="], ["=:", "\\", ":"], [" "]]),
        "comment_prefixes": st.sampled_from([[], ["# c", "'"]]),
        "default_section": st.just("s"),
        "empty_lines_in_values": st.just(False),
    },
)


@pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")
@settings(max_examples=max(1500, settings().max_examples * 4))
@given(text=files, options=options)
def test_files_read_as_in_configparser(text, options):
    try:
        wanted = configparser_adapter.read(text, options)
    except (configparser.Error, AttributeError, TypeError) as error:
        # The last two are how it rejects a continuation of, or a reference to, no value.
        wanted = error
    try:
        got = inigram.loads(text, inigram.Classic(**options))
    except inigram.Error:
        assert isinstance(wanted, Exception)
        return
    defaults = options.get("default_section", "DEFAULT")
    if getattr(wanted, "section", None) == defaults and options.get("interpolation"):
        return  # A default that only the sections can complete is listed as it is written.
    assert got == wanted
    assert [list(section) for section in got.values() if defaults not in got] == [
        list(section) for section in wanted.values() if defaults not in got
    ]


@given(
    text=files, key=st.sampled_from(["a", "new"]), value=st.sampled_from(["v", "", "x\n\ny", "\nz"])
)
@pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")
def test_configparser_reads_what_we_edit(text, key, value):
    try:
        document = inigram.parse(text, "classic")
        document["first"][key] = value
    except inigram.Error:
        return
    assert configparser_adapter.read(str(document), {}) == document.to_dict()

"""How reading reaches the machine: links, wildcards, and the handles that hooks get."""

import io
import ntpath
import os
import subprocess
import threading
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import pytest

import inigram
from inigram._base.files import paths, search, wildcards
from support.programs import require

# Includes of links

INCLUDES = {
    "iod": (";!include {}\n", "w={}\n", lambda values: values["GLOBAL"]["w"]),
    "isc": ('include "{}";', "w {};", lambda values: values["w"]),
    "scoped": ("%include {}", "w = {}", lambda values: values["_GLOBAL"]["w"]),
}


def link_with_parts(write, dialect, folders):
    include, setting, _ = INCLUDES[dialect]
    write("real/main", include.format("part"))
    write("top", include.format("near/link"))
    Path("near").mkdir()
    os.symlink("../real/main", "near/link")
    for folder in folders:
        write(f"{folder}/part", setting.format(folder))


@pytest.mark.parametrize("top", ["near/link", "top"])
@pytest.mark.parametrize(
    ("dialect", "folders", "wanted"),
    [
        ("iod", ["real", "near"], "real"),
        ("iod", ["real"], "real"),
        ("iod", ["near"], "near"),
        ("isc", ["real"], "real"),
        ("isc", ["near"], "near"),
        ("scoped", ["real", "near"], "near"),  # As in Config::Scoped
    ],
)
def test_where_the_includes_of_a_link_are(write, top, dialect, folders, wanted):
    link_with_parts(write, dialect, folders)
    assert INCLUDES[dialect][2](inigram.load(top, dialect)) == wanted


def test_a_missing_include_is_reported_beside_the_real_file(write):
    link_with_parts(write, "iod", [])
    with pytest.raises(inigram.IncludeError, match="real/part"):
        inigram.load("near/link", "iod")


def test_a_link_is_edited_from_another_working_directory(write):
    link_with_parts(write, "iod", ["real"])
    document = inigram.edit("near/link", "iod")
    os.chdir("real")
    document["s"] = {"k": "1"}
    document.save()
    assert inigram.load("main", "iod") == {"GLOBAL": {"w": "real"}, "s": {"k": "1"}}


def test_the_cache_of_a_link_is_not_that_of_the_real_file(write):
    link_with_parts(write, "scoped", ["real", "near"])
    values = inigram.Scoped().store_cache("near/link", "cache")
    assert inigram.Scoped().retrieve_cache("./near/link", "cache") == values
    with pytest.raises(inigram.CacheError, match="another file"):
        inigram.Scoped().retrieve_cache("real/main", "cache")


# Wildcards

FILES = ["a", "b", "c.txt", "a b", ".h", "d/x", "e f/y", "{}", "a,b", "[a", "*", "it's", 'q"r', "]"]
FILES += ["^", "-", "!", "a\\b", "{a,b"]
AS_IN_PERL = r"""
{b,a} · {b,zz,a} · {b*,a*} · {a,a} · {a} · {} · a{} · {a,{b,c.txt}} · {a,}{,b} · {a,} · {,}
{a\,b,b} · \{a,b · {a[,]b,b} · [{a,b}] · {d/x,a} · {d,"e f"}/* · "a b" · 'a b' · a\ b · "a b" b
"e f"/* · 'e f/*' · e" "f/* · it's · it\'s · "it's" · q\"r · "q\"r" · 'q"r' · "" a · \* · "\*"
"*" · [a · [!a] · [^a] · []a] · [!]a] · [a-] · [b-a] · [!b-a] · [a\-c] · [\]] · [\!] · [a-c]*
a\\b · \a · * · */* · */x · ./d/* · d/../a · ?h · [.]h · \.h · .h* · *.*t · *a*b · ?
"""
PATTERNS = [pattern for line in AS_IN_PERL.strip().splitlines() for pattern in line.split(" · ")]


def matches(pattern, **options):
    return inigram.loads(f"a = !paths {pattern}", "iod", **options)["GLOBAL"]["a"]


@pytest.fixture
def files(write):
    for name in FILES:
        write(name, "")


def test_patterns_match_what_they_do_in_perl(files):
    require("perl")
    program = 'print join("|", grep { -e } glob), "\n" for @ARGV'
    answers = subprocess.check_output(["perl", "-e", program, *PATTERNS], text=True).splitlines()
    for pattern, answer in zip(PATTERNS, answers, strict=True):
        assert "|".join(matches(pattern)) == answer, pattern


@pytest.mark.parametrize(
    ("pattern", "wanted"),
    [
        ("{b,zz,a}", ["b", "a"]),
        ('"e f/*" a', ["e f/y", "a"]),
        ("it's b", ["it's", "b"]),  # A quote or a brace that is not closed is text.
        ("{a,b", ["{a,b"]),
        (".*", [".h"]),
        ("*/", ["d", "e f"]),
        ("{~,d}/x", ["d/x", "d/x"]),
        (r"\~", []),
    ],
)
def test_patterns(files, monkeypatch, pattern, wanted):
    monkeypatch.setenv("HOME", "d")
    assert matches(pattern) == wanted


@pytest.mark.parametrize("pattern", ['"no such/*"', "{d,'no such'}/x", r"no\ such/x"])
def test_a_missing_folder_is_named_without_its_quoting(files, pattern):
    with pytest.raises(inigram.Error, match='cannot list "no such": no such file'):
        matches(pattern)


@pytest.mark.parametrize(
    "pattern", ["{a,b}" * 60, "{,}" * 60, "{" * 3000 + "}" * 3000, "*/../" * 40], ids=len
)
def test_patterns_keep_to_the_limits(files, pattern):
    with pytest.raises(inigram.LimitError, match="steps"):
        matches(pattern, limits=inigram.Limits(steps=20_000))


@pytest.mark.parametrize("pattern", ["*a" * 50 + "b", "[" * 50_000, "{" * 50_000], ids=len)
def test_a_hard_pattern_needs_no_backtracking(write, pattern):
    write("a" * 200, "")
    assert matches(pattern) == []


def test_braces_are_refused_in_isolation():
    with pytest.raises(inigram.Error, match="isolation"):
        matches("{a,b}", isolated=True)


@pytest.fixture
def windows(monkeypatch):
    """Windows' rules for paths, and a few folders."""
    folders = {"C:\\": ["Apps"], "C:\\Apps": ["a.INI", "b.txt"], "C:": ["here"]}
    folders["\\\\host\\share\\"] = ["s.ini"]
    known = {ntpath.join(folder, name) for folder in folders for name in folders[folder]}
    path = SimpleNamespace(**vars(ntpath))
    path.isdir, path.lexists = folders.__contains__, known.__contains__
    system = SimpleNamespace(path=path, curdir=".", listdir=folders.__getitem__)
    for module in (paths, search, wildcards):
        monkeypatch.setattr(module, "os", system)


@pytest.mark.parametrize(
    ("pattern", "wanted"),
    [
        (r"C:\Apps\*.ini", [r"C:\Apps\a.INI"]),
        ("C:/*/b.txt", [r"C:\Apps\b.txt"]),
        (r'"C:\Apps\" C:h*', [r"C:\Apps", "C:here"]),
        (r"C:\Apps\{b,a}.*", [r"C:\Apps\b.txt", r"C:\Apps\a.INI"]),
        (r"\\host\share\*", [r"\\host\share\s.ini"]),
    ],
)
def test_patterns_on_windows(windows, pattern, wanted):
    assert matches(pattern) == wanted


def test_names_on_windows(windows):
    assert paths.names_in("C:/Apps/link/../a.ini") == ["C:", "Apps", "a.ini"]


# Hooks


def close_descriptor(handle):
    os.close(handle.fileno())


MEDDLING = [
    lambda handle: handle.read(),
    lambda handle: handle.read(3),
    lambda handle: handle.seek(0, os.SEEK_END),
    lambda handle: handle.close(),
    lambda handle: os.read(handle.fileno(), 3),
]
TEXT, VALUES = "d { k = 1 }\n", {"d": {"k": "1"}}


def meddler(action):
    @dataclass(frozen=True)
    class Meddler(inigram.Scoped):
        def permissions_validate(self, file, handle):
            assert handle.name == file
            action(handle)

    return Meddler()


def load_from_pipe(dialect):
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").write_text, args=(TEXT,), daemon=True).start()
    return inigram.load("pipe", dialect)


@pytest.mark.parametrize("action", [*MEDDLING, close_descriptor])
def test_a_hook_does_not_disturb_a_file_an_include_a_cache_or_a_pipe(write, action):
    dialect = meddler(action)
    assert inigram.load(write("a.cfg", TEXT), dialect) == VALUES
    assert dialect.store_cache(write("top.cfg", "%include a.cfg")) == VALUES
    assert dialect.retrieve_cache("top.cfg") == VALUES
    assert load_from_pipe(dialect) == VALUES


@pytest.mark.parametrize("mode", ["r", "rb"])
@pytest.mark.parametrize("action", MEDDLING)
def test_a_hook_does_not_disturb_an_open_file(write, action, mode):
    longer_than_a_buffer = "# comment\n" * 2000
    with open(write("a.cfg", "not { this\n" + longer_than_a_buffer + TEXT), mode) as handle:
        handle.readline()
        assert inigram.load(handle, meddler(action)) == VALUES
        assert not handle.closed


def test_a_hook_gets_the_very_file_that_is_read(write):
    seen = []
    dialect = meddler(lambda handle: seen.append((os.fstat(handle.fileno()).st_ino, handle.read())))
    with open(write("a.cfg", TEXT)) as handle:
        inode = os.stat("a.cfg").st_ino
        os.replace(write("other", ""), "a.cfg")
        inigram.load(handle, dialect)
    load_from_pipe(dialect)
    assert seen == [(inode, TEXT.encode()), (os.stat("pipe").st_ino, TEXT.encode())]


def test_a_hook_does_not_disturb_a_stream_that_has_a_files_name(write):
    stream = io.BytesIO(TEXT.encode())
    stream.name = str(write("a.cfg", ""))
    assert inigram.load(stream, meddler(lambda handle: handle.read())) == VALUES

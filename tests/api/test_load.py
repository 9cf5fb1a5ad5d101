"""`load` and `loads`: their sources, decoding, errors, and use from several threads."""

import io
import os
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import inigram
from support.dialects import DIALECTS


def error_of(text, dialect="iod", **keywords):
    with pytest.raises(inigram.Error) as caught:
        inigram.loads(text, dialect, **keywords)
    return caught.value


def test_paths_open_files_strings_and_bytes_read_alike(write):
    path = write("Straße 1/app.iod", "[s]\na = é\n;!include more.iod\n")
    write("Straße 1/more.iod", "b = 2\n")
    wanted = {"s": {"a": "é", "b": "2"}}
    assert inigram.load(path, "iod") == inigram.load(str(path), "iod") == wanted
    with open(path, "rb") as binary, open(path, encoding="utf-8") as text:
        assert inigram.load(binary, "iod") == inigram.load(text, "iod") == wanted
    for content in ("a = é", "\ufeffa = é", "a = é".encode()):
        assert inigram.loads(content, "iod") == {"GLOBAL": {"a": "é"}}
    assert inigram.load(io.StringIO("a = 1"), "iod") == {"GLOBAL": {"a": "1"}}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_values_are_plain_and_in_file_order(dialect):
    data = {"z": {"b": "x", "a": "w v"}, "m": {"k": "u"}}
    if not DIALECTS[dialect].has_sections:
        data = {"": data["z"]}
    text = inigram.dumps(data, dialect)
    for values in (inigram.loads(text, dialect), inigram.parse(text, dialect).to_dict()):
        assert repr(values) == repr(data)
        assert {type(x) for s in values for x in (s, *values[s], *values[s].values())} == {str}


def test_a_missing_top_file_is_the_usual_error(tmp_path):
    with pytest.raises(FileNotFoundError):
        inigram.load(tmp_path / "none", "iod")


def test_bad_calls_say_what_is_allowed():
    with pytest.raises(ValueError, match='did you mean "typed"'):
        inigram.loads("", "typd")
    with pytest.raises(ValueError, match='did you mean "include"'):
        inigram.IOD(forbid={"includes"})
    with pytest.raises(TypeError, match="dialect object"):
        inigram.loads("", inigram.IOD)
    with pytest.raises(ValueError, match="whole number"):
        inigram.Limits(depth=-1)


def test_an_error_has_its_place_and_its_includes_but_not_its_line(write):
    write("top.iod", "a = 1\n;!include sub/mid.iod\n")
    write("sub/mid.iod", "\n\n;!include low.iod\n")
    write("sub/low.iod", "ok = 1\r[s]\r  password = !hex hunter2\r")
    with pytest.raises(inigram.Error) as caught:
        inigram.load("top.iod", "iod")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line, error.column) == (os.path.join("sub", "low.iod"), 3, 14)
        assert error.includes == (("sub/mid.iod", 3, 11), ("top.iod", 2, 11))
        assert str(error).startswith("sub/low.iod:3:14: the value after !hex must be")
        assert "hunter2" not in str(error) + repr(error)


@pytest.mark.parametrize("dialect", ["iod", "typed", "som", "classic"])
def test_a_missing_bracket_is_named(dialect):
    error = error_of("[a]\n" + "\r\n" * 5000 + "[server\n", dialect)
    assert str(error) == '<string>:5002:8: the "]" that closes the section\'s name is missing'


@pytest.mark.parametrize(
    ("content", "line", "says"),
    [
        (b"a = 1\nb = caf\xe9\n", 2, "byte 0xE9 is not valid UTF-8"),
        (b"a = 1\nb = caf\xe9\n", 2, "cp1252"),
        ("a = 1\n".encode("utf-16-le"), 1, "utf-16-le"),
        ("a = é\n".encode("utf-16-be"), 1, "utf-16-be"),
        ("a = 1\n".encode("utf-32-le"), 1, "utf-32-le"),
        ("a = 1\n".encode("utf-16")[:-1], 1, "byte-order mark"),
        (b"[section]\nkey = value\nb = \0\n", 3, "NUL"),
    ],
)
def test_bytes_that_are_not_text_name_the_cause(content, line, says):
    error = error_of(content)
    assert (type(error), error.line) == (inigram.DecodeError, line)
    assert says in error.message


def test_the_encoding_option_yields_to_a_byte_order_mark():
    assert inigram.loads(b"a=\xe9", "som", encoding="cp1252") == {"": {"a": "é"}}
    assert inigram.loads("a=é".encode("utf-8-sig"), "som", encoding="cp1252") == {"": {"a": "é"}}


@pytest.mark.parametrize("dialect", ["iod", "typed", "som", "classic"])
def test_only_three_line_ends_end_a_line_and_control_characters_stay(dialect):
    value = "\x0304red\fa\x85b\u2028c\x1b\x03"
    assert inigram.loads(f"[s]\nk = {value}\n", dialect) == {"s": {"k": value}}


def test_a_no_break_space_after_a_key_is_never_silent():
    text = "[s]\nport\xa0= 1\n"
    assert inigram.loads(text, "classic") == {"s": {"port": "1"}}
    assert "no-break space" in error_of(text, "typed").message
    for dialect, content in [("iod", text), ("som", "k=\xa01"), ("scoped", "port\xa0= 1")]:
        with pytest.warns(inigram.ConfigWarning, match="no-break space"):
            inigram.loads(content, dialect)


def test_an_error_is_one_short_line():
    error = error_of("[s]\n" + "\x1b[2J" * 1000 + "/ = 1\n", "typed")
    assert str(error).isprintable()
    assert len(str(error)) < 400


def test_threads_do_not_disturb_each_other():
    barrier = threading.Barrier(8)
    dialect = inigram.Scoped()

    def work(number):
        switch = "off" if number % 2 else "on"
        text = f"%warnings {switch}\n" + "".join(f"k{i} = {number}\n" for i in range(300))
        barrier.wait()
        try:
            return inigram.loads(text + "k0 = last", dialect)["_GLOBAL"]["k299"]
        except inigram.ParameterError as error:
            return error.line

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(8))) == [302, "1", 302, "3", 302, "5", 302, "7"]

"""Seeded files and awkward values, as git, systemd, GLib, PHP, MariaDB and Samba read them.

The programs only read files: no server is started. OWNER_SEEDS=50 tries that many seeds.
"""

import os
import re
import warnings
from dataclasses import make_dataclass
from random import Random

import pytest

import inigram
import owners
from support.programs import require, use_release

SEEDS = range(int(os.environ.get("OWNER_SEEDS", 1)))
OWNER_OF = {
    "git": "git",
    "systemd": "systemd-analyze",
    "desktop": "GLib",
    "php": "php",
    "mysql": "my_print_defaults",
}
DIALECTS = {
    "git": inigram.Git(lowercase=True),
    "systemd": inigram.Systemd(),
    "desktop": inigram.Desktop(),
    "php": inigram.PHP(evaluate=True),
    "mysql": inigram.MySQL(lowercase=True),
}
RELEASES = [*((name, "installed") for name in DIALECTS), ("git", "recent"), ("php", "recent")]
# The texts that an owner read in another way before these versions.
CHANGED_IN = {
    "git": {(2, 45): r"=[ \t]*[^ \t\r\n](?:.|\\\r?\n)*\t"},
    "php": {(8, 3): ":-", (8, 4): "E_ALL"},
}
AWKWARD = [
    *"\"';#\\$= \t\n",
    "a",
    "b c",
    "é",
    "à",
    "日本",
    "\\n",
    "\\\\",
    "${HOME}",
    "(",
    "&",
    "[x]",
]
# For each dialect: headers, names, delimiters, the pieces of values, and whole lines.
PARTS = {
    "git": (
        ["[s]", "[S]", '[s "A b"]', '[s\t"q\\"\\x"]', "[s.Old]", '[s.a "B"]', "[s] ", '[s ""]'],
        ["k", "K", "k-2", "\tm", "k_1", "2k"],
        ["=", " = ", "\t=\t"],
        [
            "a",
            " ",
            "\t",
            '"',
            '""',
            '" x "',
            '"#;"',
            "\\n",
            "\\t",
            "\\b",
            '\\"',
            "\\\\",
            "\\\n",
            "é",
        ],
        [
            "",
            "# c",
            " ; c \\",
            "k",
            "k ",
            "k ; c",
            "[ s]",
            "[s ]",
            "[s] k = 1",
            "[t][u]",
            "k=\\x",
            "[]",
        ],
    ),
    "systemd": (
        ["[Unit]", " [Unit] ", "[Install]"],
        ["Description", " Description"],
        ["=", " = "],
        ["a", " ", "\t", '"', "#", ";", "\\", "\\\\", "\\\n", "\\\n # c\n", "\\\n;c\\\n", "=", "é"],
        ["", "# c", " ; c", "#c\\", "Description", "=a", "[Unit] x", "[Unit", '[U"]'],
    ),
    "desktop": (
        ["[s]", " [S] ", "[ s t ]"],
        ["k", "K", "k[de]", "k k", "\tk[de_DE.UTF-8@x]", ";k", "k [de]", "k]"],
        ["=", " = ", "\t=\f"],
        ["a", " ", "\t", '"', "#", ";", "\\s", "\\n", "\\t", "\\r", "\\\\", "=", "é", "[x]"],
        ["", "# c", " \t#c", "; c", "k", "=a", "[s] x", "[]", "[a[b]", "Encoding=Latin1"],
    ),
    "php": (
        ["[s]", "[t] ", '["u v"]', "['w']", "[ x ]", "\t[PATH=/a]", "[y\\]]"],
        ["k", "m", " a b", "\tk.x", "k[]", "k[i]", "k[ 3]", "k ['j']", 'm["j"]', "k[E_ALL]", "onx"],
        ["=", " = ", "\t=\t"],
        [
            *[
                "a",
                "a",
                " ",
                " ",
                "1",
                "-7",
                "On",
                "null",
                "E_ALL",
                "E_NOTICE",
                "${HOME}",
                "${HOME:-x}",
                "${UNSET:-a b}",
                '${UNSET:- "a;${UNSET:-}" ${HOME}\\}}',
                '"${UNSET:-E_NOTICE}"',
                "$x",
                "\\",
            ],
            *[
                '"a b"',
                '" "',
                '"\\"q\\\\\\$"',
                '"${HOME}$"',
                '"a\n;b"',
                '"c:\\d\\"',
                "'r\\\"'",
                "''",
            ],
            *[
                " | ",
                "&2",
                "^ 1",
                "~",
                "!",
                "(1)",
                "( 2 | 4 )",
                "(",
                "=",
                ";c",
                " ; c",
                "#",
                "é",
                "[x]",
            ],
        ],
        [
            "",
            "; c",
            "# c",
            "# (c)",
            "k",
            "on = 1",
            "= 1",
            " [s]",
            "[s] k = 1",
            "[s",
            "k[i]",
            "a(b=1",
        ],
    ),
    "mysql": (
        ["[s]", " [S] x", "[t ]", "[u]]"],
        ["k", "m-n", " k k", "k;"],
        ["=", " = ", "\t=\t"],
        [
            "a",
            " ",
            "\t",
            '"',
            "'",
            "#",
            ";",
            "\\",
            "\\s",
            "\\t",
            "\\b",
            "\\\\",
            '\\"',
            "\\'",
            "=",
            "é",
        ],
        [
            "",
            "# c",
            " ; c",
            "k",
            "k # c",
            "[s",
            "!other",
            "!include ",
            "!includedir no-such-folder",
        ],
    ),
}
# What we refuse although the owner does not. Each dialect's page lists these.
REFUSED_HERE = {
    # A single quote that is not closed, or an empty pair beside other text, ends PHP's reading.
    "php": r"(?m)^[^\"\n]*'|''|\\\"[^\"]*'",
    "systemd": r"(?m)^[^=\n]*\\\r?$",  # A line that is continued before its "="
}


def generate(random, name):
    headers, names, delimiters, pieces, lines = PARTS[name]
    text = [headers[0]] if random.random() < 0.97 or name == "php" else []
    for _ in range(random.randint(1, 4)):
        value = "".join(random.choices(pieces, k=random.randint(0, 4)))
        setting = random.choice(names[:2] + names) + random.choice(delimiters) + value
        text += random.choices([setting, random.choice(headers), random.choice(lines)], [7, 1, 1])
    whole = "\n".join(text) + random.choice(["\n", "\n", ""])
    if name == "php":  # It keeps the CRs in a value, and the blanks at the very end of a file.
        return whole.rstrip(" \t")
    return whole.replace("\n", "\r\n") if random.random() < 0.1 else whole


def use_owner(name, release, monkeypatch):
    """Return the patterns of the texts that this release is too old for."""
    if name not in CHANGED_IN:
        require(OWNER_OF[name])
        return []
    version = use_release(OWNER_OF[name], release, monkeypatch)
    return [pattern for since, pattern in CHANGED_IN[name].items() if version < since]


def ask_owner(name, texts, folder):
    files = [folder / f"f{number}.target" for number in range(len(texts))]
    for file, text in zip(files, texts, strict=True):
        file.write_bytes(text.encode())
    if name in ("desktop", "php"):
        return getattr(owners, name)(files)
    return [owners.read(name, file, {}) for file in files]


def as_owner_shows(name, values):
    if name == "systemd":
        description = values.get("Unit", {}).get("Description", "")
        last = description[-1] if isinstance(description, list) else description
        return {"Unit": {"Description": last}} if last else {}
    if name == "php":  # To JSON, an array whose keys count from 0 is a list.
        return {s: {k: listed(v) for k, v in keys.items()} for s, keys in values.items()}
    return {section: keys for section, keys in values.items() if keys or name == "desktop"}


def listed(value):
    is_list = isinstance(value, dict) and list(value) == [*map(str, range(len(value)))]
    return list(value.values()) if is_list else value


def ours(name, text):
    try:
        with warnings.catch_warnings(action="ignore"):
            return as_owner_shows(name, inigram.loads(text, DIALECTS[name]))
    except inigram.Error:
        return None


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("name", "release"), RELEASES)
def test_files_read_as_in_their_owner(name, release, seed, tmp_path, monkeypatch):
    outdated = use_owner(name, release, monkeypatch)
    random = Random(seed)
    count = {"systemd": 60, "mysql": 200, "git": 300}.get(name, 1000)
    texts = [generate(random, name) for _ in range(count)]
    texts = [text for text in texts if not any(re.search(old, text) for old in outdated)]
    answers = ask_owner(name, texts, tmp_path)
    for text, theirs in zip(texts, answers, strict=True):
        values = ours(name, text)
        if values is not None or not re.search(REFUSED_HERE.get(name, "(?!)"), text):
            assert values == theirs, text
    assert 0 < answers.count(None) < len(texts) * 0.8


def awkward_values(random, count):
    return ["".join(random.choices(AWKWARD, k=random.randint(1, 4))) for _ in range(count)]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("name", "release"), RELEASES)
def test_the_owner_reads_back_what_we_set(name, release, seed, tmp_path, monkeypatch):
    use_owner(name, release, monkeypatch)
    random = Random(seed)
    section, key = ("Unit", "Description") if name == "systemd" else ("s", "k")
    olds = ["", f"{key} = x\n", f'{key} = "x"\n', f"{key}='x'\n", f"{key} =\n"]
    written, refused = {}, []
    for value in awkward_values(random, 60 if name == "systemd" else 300):
        document = inigram.parse(f"[{section}]\n{random.choice(olds)}", name)
        try:
            document[section][key] = value
        except inigram.WriteError:
            refused.append(value)
        else:
            written[str(document)] = value
    for (text, value), theirs in zip(
        written.items(), ask_owner(name, list(written), tmp_path), strict=True
    ):
        is_glib_list = name == "desktop" and "\\;" in value and value.endswith(";")
        assert is_glib_list or theirs == {section: {key: value}}, text
    # Only systemd has no way to spell a line break, a blank at an end or a last backslash.
    cannot_hold = re.compile(r"\n|\A[ \t]|[ \t\\]\Z" if name == "systemd" else "(?!)")
    assert [value for value in refused if not cannot_hold.search(value)] == []
    assert written


def test_glib_splits_the_lists_that_we_write(tmp_path):
    require("GLib")
    schema = make_dataclass("File", [("s", make_dataclass("S", [("k", list[str])]))])
    file = tmp_path / "a.desktop"
    items = ["a;b", " c", "d\\e", "f\ng"]
    inigram.dump(schema(schema.__annotations__["s"](items)), file, "auto")
    program = owners.GLIB.split("def text")[0] + (
        "k = GLib.KeyFile(); k.load_from_file(sys.argv[1], 0); print(k.get_string_list('s', 'k'))"
    )
    assert owners.call(owners.GLIB_PYTHON, "-c", program, file)[1] == f"{items}\n"


def test_samba_reads_what_we_set(tmp_path):
    require("testparm")
    file = tmp_path / "smb.conf"
    file.write_text("[Share]\n  path = /a\n  comment = one \\\n    two\n[share]\n  ; c\n")
    document = inigram.edit(file, "auto")

    def comment():
        return owners.call(
            "testparm", "-s", "--section-name=share", "--parameter-name=comment", file
        )

    assert comment()[1] == document["share"]["comment"] + "\n" == "one two\n"
    for value in ['a "b" ; c', "# d = é", "C:\\e"]:
        document["SHARE"]["Comment"] = value
        document.save()
        assert comment()[1] == value + "\n"
    with pytest.raises(inigram.WriteError):
        document["share"]["comment"] = "f\\"


@pytest.mark.parametrize("seed", SEEDS)
def test_editorconfig_files_read_as_in_their_owner(seed, tmp_path):
    require("editorconfig")
    random, file = Random(seed), tmp_path / ".editorconfig"
    headers = ["[Makefile]", "[Makefile ]", "[ Makefile]", "[makefile]", " [Makefile] ; c"]
    pieces = ["a", "B", " ", "\t", "#", ";", ":", "=", '"', "\\"]
    for _ in range(150):
        lines = ["root = true", "[Makefile]"]
        for _ in range(4):
            key = random.choice(["k", "K", "  m", "k m"]) + random.choice(["=", " = ", ":", " : "])
            setting = key + "".join(random.choices(pieces, k=random.randint(0, 4)))
            lines += random.choices([setting, random.choice(headers), "# c"], [6, 2, 1])
        file.write_text("\n".join(lines) + "\n")
        found = inigram.load(file, "auto")["Makefile"]
        values = {
            key.lower(): value[-1] if isinstance(value, list) else value
            for section in (found if isinstance(found, list) else [found])
            for key, value in section.items()
        }
        shown = owners.call("editorconfig", tmp_path / "Makefile")[1]
        assert values == dict(line.split("=", 1) for line in shown.splitlines()), lines


def test_editorconfig_reads_what_we_set(tmp_path):
    require("editorconfig")
    file = tmp_path / ".editorconfig"
    file.write_text("root = true\n[*.[ch]]\nindent_size = 2\n[makefile]\na = 1\n")
    document = inigram.edit(file, "auto")
    document["*.[ch]"]["indent_size"] = 8
    document["Makefile"] = {"indent_style": "tab"}
    with pytest.warns(inigram.ConfigWarning, match="only in letter case"):
        document.save()
    assert "indent_size=8\n" in owners.call("editorconfig", tmp_path / "a.c")[1]
    assert owners.call("editorconfig", tmp_path / "Makefile")[1].startswith("indent_style=tab\n")

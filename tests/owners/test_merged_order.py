"""`merge` and `diff` where order or a second name counts, with the files' own programs asked."""

import re
import warnings

import pytest

import inigram
import owners
from inigram.dialects.programs.samba import SYNONYMS
from support.programs import require

PHP_INI = "[PHP]\nmemory_limit=1G\n[Date]\ndate.timezone=UTC\n"
FLAT_PHP_INI = "memory_limit=1G\ndate.timezone=UTC\n"
WORLD = 'view "world" { match-clients { any; }; };\n'
OFFICE = 'view "office" { match-clients { 10.0.0.0/8; }; };\n'
ALL, JS, PY = "[*]\nindent_size=4\n", "[*.js]\nindent_size=2\n", "[*.py]\nindent_size=8\n"
CLIENT, MYSQL, DUMP = "[client]\nport=1\n", "[mysql]\nport=2\n", "[mysqldump]\nport=3\n"
INCLUDE, USER, CORE = "[include]\npath=more\n", "[user]\nname=a\n", "[core]\npager=b\n"
SHARE = "[s]\npath=/tmp\nread only = yes\n"
FLAGS = [{}, {"missing": True}, {"prune": True}, {"missing": True, "prune": True}]


@pytest.fixture
def versions(tmp_path):
    def open_versions(name, *texts):
        """Open each text under the name, in a folder of its own."""
        files = [tmp_path / folder / name for folder in ("", "other", "base")[: len(texts)]]
        for file, text in zip(files, texts, strict=True):
            file.parent.mkdir(exist_ok=True)
            file.write_text(text)
        return [inigram.edit(file, "auto") for file in files]

    return open_versions


@pytest.fixture
def merged(versions, tmp_path):
    def merge(name, *texts, **flags):
        """Return the merged file, which a second merge must leave as it is."""
        document, *others = versions(name, *texts)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            document.merge(*others, **flags)
            document.save()
            document.merge(*others, **flags)
        assert str(document) == (tmp_path / name).read_text()
        return tmp_path / name

    return merge


def ask(program, *arguments):
    require(program)
    return owners.call(program, *arguments)[1].strip()


@pytest.mark.parametrize("flags", FLAGS)
@pytest.mark.parametrize(("ours", "theirs"), [(PHP_INI, FLAT_PHP_INI), (FLAT_PHP_INI, PHP_INI)])
def test_other_sections_change_nothing_in_php_ini(merged, ours, theirs, flags):
    assert merged("php.ini", ours, theirs, **flags).read_text() == ours


@pytest.mark.parametrize(
    ("name", "ours", "theirs", "result"),
    [
        ("my.cnf", "[mysqld]\nskip-ssl\nx=1\n", "[mysqld]\nssl\n", "[mysqld]\nskip-ssl\n"),
        ("my.cnf", "[server]\nport=1\nx=1\n", "[mysqld]\nport=2\n", "[server]\nport=1\n"),
        ("php.ini", "[a]\nx=1\n[b]\nx=2\ny=1\n", "x=3\n", "[a]\nx=1\n[b]\nx=2\n"),
        ("php.ini", "[a]\nextension=gd\n", "extension=gd\n", "[a]\nextension=gd\n"),
        ("smb.conf", SHARE, "[s]\ndirectory=/a\nWrite OK=yes\n", SHARE),
    ],
)
def test_pruning_keeps_a_setting_that_both_files_have(merged, name, ours, theirs, result):
    assert merged(name, ours, theirs, missing=True, prune=True).read_text() == result


@pytest.mark.parametrize("flags", [{}, {"prune": True}])
def test_php_heeds_overrides_without_sections(merged, flags):
    file = merged("php.ini", PHP_INI, "memory_limit=2G\ndate.timezone=CET\nprecision=5\n", **flags)
    code = 'echo ini_get("memory_limit"), ini_get("date.timezone"), ini_get("precision");'
    assert file.read_text().count("memory_limit") == 1
    assert ask("php", "-c", file, "-r", code) == "2GCET5"


def test_a_change_from_a_base_finds_its_key_in_another_section(merged):
    file = merged("php.ini", PHP_INI, "memory_limit=2G\n", FLAT_PHP_INI)
    assert inigram.load(file, "php")["PHP"] == {"memory_limit": "2G"}
    assert "timezone" not in file.read_text()


def test_a_section_for_a_path_keeps_its_own_keys(merged):
    file = merged("php.ini", PHP_INI + "[PATH=/a]\nmemory_limit=3G\n", "memory_limit=2G\n")
    assert file.read_text() == PHP_INI.replace("1G", "2G") + "[PATH=/a]\nmemory_limit=3G\n"


@pytest.mark.parametrize("flags", FLAGS)
def test_a_new_view_stands_where_the_other_file_has_it(merged, flags):
    text = merged("named.conf", WORLD, OFFICE + WORLD, **flags).read_text()
    assert re.findall('view "?(\\w+)', text) == ["office", "world"]


def test_a_view_below_one_that_the_other_file_lacks_is_warned_of(versions):
    document, other = versions("named.conf", WORLD, OFFICE)
    with pytest.warns(Warning, match="matched first"):
        document.merge(other)


@pytest.mark.parametrize("flags", FLAGS[:2])
@pytest.mark.parametrize(("ours", "theirs"), [(JS, ALL + JS), (JS, ALL), (ALL, JS)])
def test_a_section_for_all_files_overrides_no_other(merged, ours, theirs, flags):
    folder = merged(".editorconfig", "root=true\n" + ours, theirs, **flags).parent
    assert "indent_size=2" in ask("editorconfig", folder / "a.js")
    assert "indent_size=4" in ask("editorconfig", folder / "a.c")


@pytest.mark.parametrize("theirs", [CLIENT, CLIENT + MYSQL])
def test_a_group_for_all_clients_overrides_no_other(merged, theirs):
    file = merged("my.cnf", MYSQL, theirs, missing=True)
    options = ask("my_print_defaults", f"--defaults-file={file}", "client", "mysql")
    assert options.split() == ["--port=1", "--port=2"]


@pytest.mark.parametrize("flags", FLAGS)
def test_a_new_section_stays_above_an_include(merged, flags):
    file = merged(".gitconfig", INCLUDE, USER + INCLUDE, **flags)
    (file.parent / "more").write_text("[user]\nname=included\n")
    assert ask("git", "config", "--includes", "-f", file, "user.name") == "included"


def test_a_key_that_cannot_be_placed_is_refused_or_warned_of(versions):
    document, other = versions(".editorconfig", JS + "[*]\ncharset=utf-8\n", ALL + JS)
    with pytest.raises(inigram.WriteError, match="belongs above"):
        document.merge(other, missing=True)
    with pytest.warns(Warning, match="belongs above"):
        document.merge(other)


def test_a_synonym_does_not_open_a_share(merged):
    file = merged("smb.conf", SHARE, "[s]\nwritable = yes\n", missing=True)
    assert ask("testparm", "-s", "--section-name=s", "--parameter-name=read only", file) == "Yes"


def test_a_synonym_counts_within_one_section_too(versions):
    document, other = versions("smb.conf", SHARE, "[t]\nwritable = yes\n")
    document["s"].merge(other["t"], missing=True)
    assert str(document) == SHARE


def test_a_key_that_a_synonym_overrides_is_warned_of(versions):
    (document,) = versions("smb.conf", "[homes]\nread only = no\nwritable = yes\n")
    document["homes"]["read only"] = "yes"
    with pytest.warns(Warning, match='overridden by "homes" > "writable" on line 3'):
        document.save()


def test_the_synonyms_are_those_of_testparm():
    listing = ask("testparm", "--show-all-parameters")
    theirs = re.findall(r"(?m)^(.*?)=.*synonym of (.*)\)", listing)
    assert set(theirs) == {(other, main) for main in SYNONYMS for other in SYNONYMS[main]}


@pytest.mark.parametrize(
    ("name", "one", "other", "counts"),
    [
        (".gitconfig", INCLUDE, USER, True),
        (".gitconfig", CORE, USER, False),
        ("my.cnf", CLIENT, MYSQL, True),
        ("my.cnf", DUMP, MYSQL, False),
        ("my.cnf", CLIENT, "[mysqld]\nport=2\n", False),
        ("my.cnf", CLIENT, "[mysql]\nport=1\n", False),
        (".editorconfig", ALL, JS, True),
        (".editorconfig", "[*.{js,ts}]\nindent_size=3\n", JS, True),
        (".editorconfig", "[*.{js,ts}]\nindent_size=3\n", PY, False),
        (".editorconfig", PY, JS, False),
        (".editorconfig", "[*]\ncharset=utf-8\n", JS, False),
        ("smb.conf", "read only = yes\n", "writable = yes\n", True),
        ("smb.conf", "read only = yes\n", "include = more\n", True),
        ("smb.conf", "read only = yes\n", "path = /a\n", False),
    ],
)
def test_diff_reports_an_order_that_counts(versions, name, one, other, counts):
    changes = inigram.diff(*versions(name, one + other, other + one))
    assert [change.kind for change in changes] == ["moved"] * counts


def test_diff_ignores_the_sections_that_php_does(versions):
    assert not inigram.diff(*versions("php.ini", PHP_INI + "[Session]\n", FLAT_PHP_INI))
    (change,) = inigram.diff(*versions("php.ini", PHP_INI, FLAT_PHP_INI.replace("1G", "2G")))
    assert (change.kind, change.old, change.new) == ("changed", "1G", "2G")
    assert inigram.diff(*versions("php.ini", "x=1\n[PATH=/a]\n", "[PATH=/a]\nx=1\n"))
    assert inigram.diff(*versions("php.ini", "x=1\n[PATH=/a]\n", "[PATH=/a]\n[b]\nx=1\n"))

"""A built wheel, used from elsewhere: unpacked, in a zipapp, and by PyInstaller's hook."""

import json
import os
import runpy
import shutil
import subprocess
import sys
import zipapp
from importlib.metadata import PathDistribution
from pathlib import Path
from types import SimpleNamespace

import lark
import pytest

import inigram
from inigram._syntax import prebuilt, shipped
from inigram.dialects.programs import PROGRAMS
from support.dialects import DIALECTS
from support.paths import ROOT

PROGRAM = """
import json, sys, lark, inigram
lark.Lark.__init__ = None  # The wheel's tables must be enough.
assert inigram.grammar_path("iod").is_relative_to(sys.argv[1])
print(json.dumps([inigram.load(file, "auto") for file in sys.argv[2:]]))
"""

ZIPPED_PROGRAM = r"""
import json, sys, lark, inigram
assert ".pyz" in inigram.__file__ and ".pyz" in lark.__file__

compile_grammar, lark.Lark.__init__ = lark.Lark.__init__, None  # The tables must be found.
values = [inigram.load(file, "auto") for file in sys.argv[1:]]
assert inigram.loads("a = !e 1 + 2", "iod") == {"GLOBAL": {"a": 3}}
lark.Lark.__init__ = compile_grammar

class Importing(inigram.IOD):
    grammar = "%import grammar.iod (start, BLANKS)\n%ignore BLANKS\n"

assert inigram.loads("a = 1", Importing()) == {"GLOBAL": {"a": "1"}}
assert inigram.loads("a = ~", inigram.IOD(ignore=["tilde"])) == {"GLOBAL": {"a": "~"}}
assert inigram.parse("[s]", "typed").tree.data == "start"

path = inigram.grammar_path("iod")
assert lark.Lark.open(path, parser="lalr").parse("a=1").data == "start"
lark.Lark(Importing.grammar, parser="lalr", import_paths=[path.parent.parent])
print(json.dumps([values, str(path)]))
"""


@pytest.fixture
def files(write):
    originals = [file for file in ROOT.glob("examples/**/*") if file.is_file()]
    examples = [write(file.relative_to(ROOT), file.read_bytes()) for file in originals]
    return [*examples, write("setup.cfg", "[s]\nk = v\n")]


def test_a_wheel_reads_every_dialect_without_compiling_or_writing(site, files):
    before = set(site.rglob("*"))
    call = [sys.executable, "-B", "-c", PROGRAM, site, *files]
    output = subprocess.check_output(call, env=os.environ | {"PYTHONPATH": str(site)})
    assert json.loads(output) == [inigram.load(file, "auto") for file in files]
    assert set(site.rglob("*")) == before
    assert site / "inigram/py.typed" in before


@pytest.mark.usefixtures("from_wheel")
@pytest.mark.parametrize("name", [name for name, kind in DIALECTS.items() if not kind.closers])
def test_a_plain_file_needs_no_lark(name):
    section, text = ("s", "[s]\nk=v\n") if DIALECTS[name].has_sections else ("", "k=v\n")
    read = f"inigram.loads({text!r}, {name!r})"
    program = f"import sys, inigram; print({read}, 'lark' in sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output == f"{ {section: {'k': 'v'}} } False\n"


@pytest.mark.usefixtures("from_wheel")
@pytest.mark.parametrize("name", [name for name, kind in DIALECTS.items() if not kind.closers])
def test_an_edit_of_a_plain_file_needs_no_lark(name, write):
    section, text = ("s", "[s]\nk=v\n") if DIALECTS[name].has_sections else ("", "k=v\n")
    path = write("file", text)
    call = f"main(['set', '-d', {name!r}, {str(path)!r}, {section!r}, 'k', 'w'])"
    program = f"import sys; from inigram._cli import main; print({call}, 'lark' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "0 False\n"
    assert path.read_text() == text.replace("=v", "=w")


def test_a_wheel_has_a_table_for_every_program(site, monkeypatch):
    monkeypatch.setattr(shipped, "FOLDER", str(site / "inigram/grammar"))
    for program in PROGRAMS:
        if program.dialect:
            dialect = DIALECTS[program.dialect](**program.options)
            assert prebuilt.load(dialect._syntax()), program.name


def test_a_third_partys_dialect_gets_larks_tokens():
    class Own(inigram.INI):
        def decode_name(self, token):
            return str(isinstance(token, lark.Token))

    assert inigram.parse("[s]\nk=v\n", Own()) == {"True": {"True": "v"}}


def test_a_zipapp_reads_every_dialect_and_lends_its_grammars(site, files, tmp_path):
    app = shutil.copytree(site, tmp_path / "app")
    shutil.copytree(Path(lark.__file__).parent, app / "lark")
    (app / "__main__.py").write_text(ZIPPED_PROGRAM)
    zipapp.create_archive(app, tmp_path / "app.pyz")
    output = subprocess.check_output([sys.executable, "-S", tmp_path / "app.pyz", *files])
    values, lent = json.loads(output)
    assert values == [inigram.load(file, "auto") for file in files]
    assert not Path(lent).parent.parent.exists()


def test_pyinstaller_is_told_of_the_lazy_modules_and_the_grammars(site, monkeypatch):
    distribution = PathDistribution(next(site.glob("*.dist-info")))
    (entry_point,) = distribution.entry_points.select(group="pyinstaller40", name="hook-dirs")
    (folder,) = entry_point.load()()
    assert (site / "inigram" / Path(folder).name / "hook-inigram.py").exists()

    def collect_submodules(package, wanted):
        paths = (site / package).rglob("*.py")
        names = [".".join(path.relative_to(site).with_suffix("").parts) for path in paths]
        return [name.removesuffix(".__init__") for name in names if wanted(name)]

    def collect_data_files(package, includes):
        paths = [path for pattern in includes for path in (site / package).glob(pattern)]
        return [(str(path), str(path.parent.relative_to(site))) for path in paths]

    hooks = SimpleNamespace(
        collect_data_files=collect_data_files,
        collect_submodules=collect_submodules,
        collect_entry_point=lambda group: ([], [f"a plug-in of {group}"]),
    )
    monkeypatch.setitem(sys.modules, "PyInstaller.utils", SimpleNamespace(hooks=hooks))
    hook = runpy.run_path(str(Path(folder, "hook-inigram.py")))
    lazy = {"inigram._api", "inigram.dialects.iod", "a plug-in of inigram.dialects"}
    assert lazy <= set(hook["hiddenimports"])
    assert not [name for name in hook["hiddenimports"] if "pyinstaller" in name]
    (source, target), (script, _) = hook["datas"]
    assert Path(script).name == "compartment.pl"
    assert Path(source, "iod.lark").exists()
    assert (site / target / "iod.lark").exists()

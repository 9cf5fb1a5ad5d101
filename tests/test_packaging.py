"""A built wheel, used from elsewhere."""

import json
import os
import subprocess
import sys

from support import ROOT

import inigram

PROGRAM = """
import json, sys, lark, inigram
lark.Lark.__init__ = None  # The wheel's tables must be enough.
assert inigram.grammar_path("iod").is_relative_to(sys.argv[1])
print(json.dumps([inigram.load(file, "auto") for file in sys.argv[2:]]))
"""


def test_a_wheel_reads_every_dialect_without_compiling_or_writing(tmp_path, write):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    site = tmp_path / "site"
    subprocess.run(
        [sys.executable, "-m", "zipfile", "-e", *tmp_path.glob("*.whl"), site], check=True
    )
    before = set(site.rglob("*"))
    files = [write(f.name, f.read_bytes()) for f in ROOT.glob("examples/*")]
    files.append(write("setup.cfg", "[s]\nk = v\n"))
    call = [sys.executable, "-B", "-c", PROGRAM, site, *files]
    output = subprocess.check_output(call, env=os.environ | {"PYTHONPATH": str(site)})
    assert json.loads(output) == [inigram.load(file, "auto") for file in files]
    assert set(site.rglob("*")) == before
    assert site / "inigram/py.typed" in before

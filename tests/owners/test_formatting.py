"""The programs that own the formats read a formatted file as they read the original."""

import os
from random import Random

import pytest

import inigram
from support.dialects import DIALECTS
from support.programs import require
from support.sequences.formats import FORMATS
from support.sequences.readers import OWNERS, flat
from support.sequences.stock_files import stock_file

pytestmark = pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")

SEEDS = range(4 * int(os.environ.get("OWNER_SEEDS", 1)))


@pytest.mark.parametrize("name", [name for name in FORMATS if FORMATS[name].dialect in OWNERS])
def test_the_owner_reads_the_same_values(name, tmp_path):
    format = FORMATS[name]
    owner, dialect = OWNERS[format.dialect], DIALECTS[format.dialect](**format.options)
    for program in owner.programs:
        require(program)
    originals, formatted = [], []
    for seed in SEEDS:
        folder = tmp_path / str(seed)
        folder.mkdir()
        text = "\n" + stock_file(format, Random(seed), folder)[1]
        new = inigram.format(text, dialect, sort=True)
        assert new != text
        for files, prefix, content in ((originals, "old", text), (formatted, "new", new)):
            files.append(folder / f"{prefix}{seed}-{format.file_name}")
            files[-1].write_bytes(content.encode())
    for old, new in zip(owner.read(originals), owner.read(formatted), strict=True):
        assert old is not None
        assert new is not None
        assert flat(new) == flat(old)

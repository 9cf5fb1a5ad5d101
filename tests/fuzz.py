"""A coverage-guided fuzzer for the checks in support/soundness.py.

pip install atheris
python tests/fuzz.py iod -max_total_time=600     # or another dialect, or "expression"
"""

import sys
import tempfile
import warnings
from pathlib import Path

from support.soundness import assert_sound


def main():
    import atheris

    name = sys.argv.pop(1)
    with atheris.instrument_imports(include=["inigram"]):
        import inigram._edit.document
        import inigram._tools.check
        import inigram.dialects._perl.evaluator

        inigram.loads("", "scoped" if name == "expression" else name)
    warnings.simplefilter("ignore")
    cases = Path(__file__).parent.parent / "spec-conformance" / "cases"
    with tempfile.TemporaryDirectory() as corpus:
        for file in cases.glob("scoped/eval-*" if name == "expression" else f"{name}/*.*"):
            if file.suffix != ".json":
                data = file.read_bytes()
                seeds = [p.rpartition(b"}")[0] for p in data.split(b"eval {")[1:]]
                for index, seed in enumerate(seeds if name == "expression" else [data]):
                    Path(corpus, f"{file.stem}-{index}").write_bytes(seed)
        arguments = [*sys.argv, "-max_len=400", "-timeout=10", corpus]
        atheris.Setup(arguments, lambda data: assert_sound(data, name))
        atheris.Fuzz()


if __name__ == "__main__":
    main()

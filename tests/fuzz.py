"""What must hold for any input at all, and a coverage-guided fuzzer for it.

pip install atheris
python tests/fuzz.py iod -max_total_time=600     # or another dialect, or "expression"
"""

import contextlib
import io
import json
import sys
import tempfile
import warnings
from pathlib import Path

OPTIONS = {
    "iod": [{"numbers": True, "nested": True}, {"ignore": {"quotes", "directives"}}],
    "typed": [{"any_names": True}],
    "som": [{"defines": True}],
    "scoped": [{"warnings": False, "lowercase": True}],
    "named": [{"includes": False}],
    "dhcpd": [{"includes": False}],
    "git": [{"lowercase": True}],
    "systemd": [{"merge_sections": False}],
    "php": [{"evaluate": True}],
    "mysql": [{"includes": False}],
    "ini": [{"quotes": True, "continuation": True, "inline_comments": True, "delimiters": [":"]}],
    "classic": [
        {"interpolation": "basic", "allow_no_value": True},
        {"interpolation": "extended", "inline_comments": True, "strict": False},
    ],
}


def assert_sound(data, name):
    """`load`, `check` and `parse` agree, and raise nothing but a placed `inigram.Error`."""
    import inigram
    from inigram.dialects import find

    if name == "expression":
        data, name = b"v = eval {" + data + b"\n}", "scoped"
    choices = [{}, *OPTIONS.get(name, [])]
    dialect = name if name == "auto" else find(name)(**choices[len(data) % len(choices)])
    limits = inigram.Limits(text=100_000, values=100_000, steps=10_000)
    keywords = {"isolated": True, "limits": limits}
    errors = [
        d for d in inigram.check(io.BytesIO(data), dialect, **keywords) if d.severity == "error"
    ]
    try:
        values = inigram.loads(data, dialect, **keywords)
    except inigram.Error as error:
        assert error.line >= 1 and error.column >= 1 and str(error).isprintable()
        assert errors
        return
    assert not errors
    json.dumps(values, allow_nan=False, ensure_ascii=False, default=bytes.hex).encode()
    document = inigram.parse(data, dialect, **keywords)
    assert str(document) == document._original.text
    if b"time" in data:
        return  # The clock may have moved.
    assert document.to_dict() == values
    for section in list(values)[:2]:
        with contextlib.suppress(inigram.WriteError, inigram.LimitError):
            if isinstance(values[section], dict):
                document[section]["new"] = "x y"
                document[section].pop(next(iter(values[section]), "new"), None)
            else:
                del document[section]
        assert document.to_dict() == inigram.loads(str(document), dialect, **keywords)
    with contextlib.suppress(inigram.WriteError):
        inigram.dumps(values, "iod" if name == "auto" else dialect)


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

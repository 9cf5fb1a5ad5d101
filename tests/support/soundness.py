"""What must hold for any input at all. The tests and the fuzzer both check it."""

import contextlib
import io
import json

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
    "postgresql": [{"includes": False}],
    "ini": [{"quotes": True, "continuation": True, "inline_comments": True, "delimiters": [":"]}],
    "classic": [
        {"interpolation": "basic", "allow_no_value": True},
        {"interpolation": "extended", "inline_comments": True, "strict": False},
    ],
}


def assert_sound(data, name):
    """`load`, `check` and `parse` agree, and raise nothing but a placed `inigram.Error`."""
    # Imported late, so that the fuzzer can instrument it first.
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
    # A spare ";" is an error only to `check`.
    errors = [error for error in errors if "ends no statement" not in error.message]
    # "auto" reads repeats and bare keys as ini does, and `check` reports them all the same.
    assert not errors or (name == "auto" and values == inigram.loads(data, "ini", **keywords))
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

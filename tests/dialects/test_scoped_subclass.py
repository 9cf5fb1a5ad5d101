"""The validation hooks that a subclass of `Scoped` can override."""

import os
from dataclasses import dataclass, field

import pytest

import inigram


@dataclass(frozen=True)
class Recording(inigram.Scoped):
    calls: list = field(default_factory=list)

    def macro_validate(self, name, value):
        return super().macro_validate(name, value).upper()

    def parameter_validate(self, name, value):
        self.calls.append((name, self.warnings_on("mine")))
        if value == "bad":
            raise inigram.ParameterError("not that")
        return super().parameter_validate(name, value)

    def declaration_validate(self, name, value, tail):
        self.calls.append((name, dict(value), dict(tail)))
        value.update(tail)

    def permissions_validate(self, file, handle):
        self.calls.append((os.path.basename(file), handle.closed))


def test_the_hooks_get_the_specs_arguments_and_have_its_effects(write):
    write("more.cfg", "%warnings mine off\n")
    text = (
        '%macro M x\n%include more.cfg\nfoo bar { a = "M" }\nfoo bar { %warnings mine off b = 2 }'
    )
    dialect = Recording()
    assert inigram.load(write("top.cfg", text), dialect) == {"foo": {"bar": {"a": "X", "b": "2"}}}
    assert dialect.calls == [
        ("top.cfg", False),
        ("more.cfg", False),
        ("a", True),
        (["foo", "bar"], {"a": "X"}, {}),
        ("b", False),
        (["foo", "bar"], {"b": "2"}, {"a": "X"}),
    ]


def test_a_hooks_error_gets_the_position():
    with pytest.raises(inigram.ValidationError, match=r"^<string>:2:3: not that$"):
        inigram.loads("d {\n  a = bad\n}", Recording())


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("%macro a 1 %macro a 2", inigram.MacroError),
        ("a = 1 a = 2", inigram.ParameterError),
        ("a { b = 1 } a { }", inigram.DeclarationError),
        ("a = ", inigram.ParseError),
        ("%include /no/such/file", inigram.IncludeError),
    ],
)
def test_each_kind_of_error_has_its_class(text, kind):
    with pytest.raises(kind):
        inigram.loads(text, "scoped")


def test_warnings_outside_a_read():
    dialect = inigram.Scoped(warnings={"param": "off", "mine": False})
    assert [dialect.warnings_on(n) for n in ("parameter", "mine", "macro")] == [False, False, True]
    assert dialect.set_warnings("parameter", "on").warnings_on("parameter")
    assert not dialect.set_warnings("all", False).warnings_on("macro")


def test_an_included_files_permissions_are_checked_in_its_scope(write):
    write("open.cfg", "a = 1").chmod(0o666)
    with pytest.raises(inigram.PermissionsError, match=r"^open.cfg:1:1: .*chmod go-w.*warnings"):
        inigram.load(write("top.cfg", "%include open.cfg"), "scoped")
    lax = write("lax.cfg", "%warnings perm off\n%include open.cfg")
    assert inigram.load(lax, "scoped") == {"_GLOBAL": {"a": "1"}}


def test_a_file_of_another_user_is_refused(write, monkeypatch):
    path = write("a.cfg", "a = 1")
    if os.getuid() == 0:
        os.chown(path, 12345, -1)
    monkeypatch.setattr(os, "getuid", lambda: 54321)
    with pytest.raises(inigram.PermissionsError, match="another user"):
        inigram.load(path, "scoped")


def test_a_file_that_a_hook_loads_has_its_own_warnings(write):
    write("open.cfg", "a = 1").chmod(0o666)

    class Loading(inigram.Scoped):
        def macro_validate(self, name, value):
            return inigram.load(value, self)

    with pytest.raises(inigram.PermissionsError):
        inigram.loads("%warnings off\n%macro M open.cfg", Loading())

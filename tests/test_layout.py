"""The rules that keep the tests easy to find one's way in."""

import ast

import pytest

from support.paths import TESTS

MODULES = {
    str(file.relative_to(TESTS)): ast.parse(file.read_text(encoding="utf-8"))
    for file in TESTS.rglob("*.py")
}


def imports_a_test_module(tree):
    names = []
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module:
            names += node.module.split(".")
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                names += alias.name.split(".")
    return any(name.startswith("test_") or name == "conftest" for name in names)


@pytest.mark.parametrize(
    "line", ["import edit.test_a", "from edit import test_a", "from .test_a import b"]
)
def test_each_form_of_import_is_seen(line):
    assert imports_a_test_module(ast.parse(line))


def test_no_module_imports_a_test_module():
    assert [name for name, tree in MODULES.items() if imports_a_test_module(tree)] == []


def test_every_module_has_a_docstring():
    assert [name for name, tree in MODULES.items() if not ast.get_docstring(tree)] == []

"""The command is a thin layer: it imports one command, and edits only through functions."""

import ast
import subprocess
import sys
from pathlib import Path

import inigram._cli

EDITING_INTERNALS = {"draft", "index", "settle", "by_itself", "rewrite", "transaction"}


def test_the_command_does_not_reach_into_an_edit():
    used = {
        (file.name, ast.unparse(node))
        for file in Path(inigram._cli.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr in EDITING_INTERNALS
    }
    # One is a list's method, and the other is public.
    assert used == {("arguments.py", "argv.index"), ("edit_file.py", "document.transaction")}


def test_get_imports_no_other_command_and_nothing_of_editing(write):
    program = """
import sys
from inigram._cli import main
main(["get", sys.argv[1], "s", "k"])
print(*(name for name in sys.modules if "._cli.commands." in name or "inigram._edit" in name))
"""
    file = write("a.service", "[s]\nk=v\n")
    output = subprocess.check_output([sys.executable, "-c", program, file], text=True)
    assert output.split() == ["v", "inigram._cli.commands.get"]

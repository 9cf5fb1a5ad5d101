"""The set-ups in editors/: Neovim's, in a real Neovim, and the VS Code extension's manifest."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from inigram._tools.auto.names import by_name
from inigram.dialects.programs import PROGRAMS
from support.paths import ROOT
from support.programs import use_release

# Opens each file, waits for the server's diagnostics of the last, and prints what is attached.
SCRIPT = """
vim.cmd("filetype on")
dofile(arg[1])
vim.o.swapfile = false
local buffers = {}
for _, file in ipairs(vim.list_slice(arg, 2)) do
  vim.cmd.edit(vim.fn.fnameescape(file))
  buffers[file] = vim.api.nvim_get_current_buf()
end
assert(vim.wait(120000, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostics came")
local attached = {}
for file, buffer in pairs(buffers) do
  if #vim.lsp.get_clients({ name = "inigram", bufnr = buffer }) > 0 then
    table.insert(attached, file)
  end
end
io.write(vim.json.encode({ attached = attached, line = vim.diagnostic.get(0)[1].lnum + 1 }))
"""


@pytest.mark.usefixtures("from_wheel")
def test_neovim_attaches_to_the_files_that_are_known_by_name(write, tmp_path, monkeypatch):
    use_release("nvim", "recent", monkeypatch)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    patterns = [pattern for row in PROGRAMS if row.dialect for pattern in row.patterns]
    known = [
        *(pattern.replace("**", "a/b").replace("*", "x") for pattern in patterns),
        *("my.cnf", "smb.conf", "wg0.conf", "dhcpd.conf", "x.iod", "mysql/a.cnf"),
        *("A.SOM", "smb.conf.orig", "my.cnf.dpkg-old.bak"),
    ]
    others = ["nginx.conf", "amy.cnf", "wg/nginx.conf", "named.conf.j2", ".env.yaml", "a.txt"]
    assert all(map(by_name, known)) and not any(map(by_name, others))
    known.append("any.ini")
    # Each gets a folder of its own, because one pattern's file may be another's folder.
    files = [f"{number}/{name}" for number, name in enumerate(known)]
    for file in [*files, *others]:
        write(file, "")
    write("broken.service", "[Unit]\nDescription=Shop\n[Service\n")
    write("script.lua", SCRIPT)

    setup = ROOT / "editors/neovim/inigram.lua"
    call = ["nvim", "--clean", "-l", "script.lua", setup, *files, *others, "broken.service"]
    result = subprocess.run(call, capture_output=True, text=True, timeout=180)

    assert result.returncode == 0, result.stderr
    shown = json.loads(result.stdout)
    assert set(shown["attached"]) == {*files, "broken.service"}
    assert shown["line"] == 3


def test_vs_code_takes_no_setting_from_an_untrusted_workspace():
    manifest = json.loads((ROOT / "editors/vscode/package.json").read_text())
    restricted = manifest["capabilities"]["untrustedWorkspaces"]["restrictedConfigurations"]
    assert set(restricted) == set(manifest["contributes"]["configuration"]["properties"])


def test_the_lock_file_works_with_any_registry():
    lock = json.loads((ROOT / "editors/vscode/package-lock.json").read_text())
    assert [name for name, package in lock["packages"].items() if "resolved" in package] == []

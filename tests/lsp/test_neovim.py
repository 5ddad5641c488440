"""The set-up that the manual gives, in a real Neovim."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.lsp.editor import MISSPELT, PATIENCE

MANUAL = Path(__file__).parents[2] / "docs" / "editors.md"
SCRIPT = """
vim.cmd("edit model.eprime")
local function count(n) return function() return #vim.diagnostic.get(0) == n end end
assert(vim.wait(20000, count(1)))
local found = vim.diagnostic.get(0)[1]
vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
vim.ui.select = function(items, _, choose) choose(items[1]) end
vim.lsp.buf.code_action()
assert(vim.wait(20000, count(0)))
vim.api.nvim_buf_set_lines(0, 1, 2, true, { "  find total,other:int( 1 .. 9 )" })
if vim.lsp.buf.format then
  vim.lsp.buf.format({ timeout_ms = 20000 })
else
  vim.lsp.buf.formatting_sync(nil, 20000)
end
vim.cmd("write")
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="needs Neovim")
def test_neovim_shows_a_diagnostic_applies_its_fix_and_formats(tmp_path):
    [set_up] = re.findall(r"```lua\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    (tmp_path / "init.lua").write_text(set_up)
    (tmp_path / "script.lua").write_text(SCRIPT)
    model = tmp_path / "model.eprime"
    model.write_text(MISSPELT + " $ é😀\n")
    folders = {f"XDG_{name}_HOME": str(tmp_path) for name in ("CONFIG", "DATA", "CACHE", "STATE")}
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    subprocess.run(
        ["nvim", "--headless", "-n", "-u", "init.lua", "-c", "luafile script.lua", "-c", "qa!"],
        cwd=tmp_path,
        env={**os.environ, **folders, "PATH": path},
        stdin=subprocess.DEVNULL,
        timeout=2 * PATIENCE,
        check=True,
    )
    assert model.read_text() == MISSPELT.replace("totla", "total") + " $ é😀\n"

"""When grammars are compiled."""

import subprocess
import sys


def test_each_grammar_is_compiled_at_most_once_and_only_when_it_is_used():
    program = """
import contextlib, sys, threading
import inigram
from inigram._cli import main
with contextlib.suppress(SystemExit), contextlib.redirect_stdout(None):
    main(["--help"])
assert "lark" not in sys.modules
import lark
compiled, original = [], lark.Lark.__init__
lark.Lark.__init__ = lambda *a, **k: compiled.append(1) or original(*a, **k)
check = inigram.check
threads = [threading.Thread(target=check, args=(sys.argv[1], "typed")) for _ in range(8)]
[thread.start() for thread in threads], [thread.join() for thread in threads]
print(len(compiled), "inigram.dialects.iod" in sys.modules)
"""
    output = subprocess.check_output([sys.executable, "-c", program, __file__], text=True)
    assert output == "1 False\n"

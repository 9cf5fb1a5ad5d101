"""Where the tests find the repository's files."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
TESTS = ROOT / "tests"
STORED = TESTS / "compat" / "stored"  # What earlier releases wrote.

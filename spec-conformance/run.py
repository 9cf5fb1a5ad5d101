#!/usr/bin/env python3
"""Run a parser over the conformance cases and print its scores. README.md has the protocol."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

CASES = Path(__file__).parent / "cases"
TREES = Path(__file__).parent / "trees"
BASES = ("example", "rule", "ruling")


class Case(NamedTuple):
    dialect: str
    file: Path
    expectation: dict[str, Any]

    @property
    def name(self) -> str:
        return f"{self.dialect}/{self.file.stem}"

    @property
    def arguments(self) -> list[str]:
        """What the parser's command is given."""
        return [self.dialect, str(self.file), json.dumps(self.expectation.get("options", {}))]


def find_cases(root: Path = CASES) -> list[Case]:
    cases = []
    for file in sorted(root.glob("*/*")):
        if file.is_file() and file.suffix != ".json":
            expectation = json.loads(file.with_suffix(".json").read_text(encoding="utf-8"))
            cases.append(Case(file.parent.name, file, expectation))
    return cases


def copy_cases(target: Path) -> list[Case]:
    """A private copy, because Config::Scoped refuses files that others own or can write."""
    root = Path(shutil.copytree(CASES, target / "cases"))
    for file in root.rglob("*"):
        file.chmod(0o755 if file.is_dir() else 0o644)
    cases = find_cases(root)
    for case in cases:
        if placeholder := case.expectation.get("root"):
            folder = root.absolute().as_posix().encode()
            case.file.write_bytes(case.file.read_bytes().replace(placeholder.encode(), folder))
        case.file.chmod(int(case.expectation.get("mode", "644"), 8))
    return cases


def matches(wanted: Any, got: Any) -> bool:
    """Equal, with 1, 1.0, true and "1" all different."""
    if isinstance(wanted, dict) and "$matches" in wanted:
        return isinstance(got, str) and bool(re.fullmatch(wanted["$matches"], got))
    if isinstance(wanted, dict) and isinstance(got, dict):
        return wanted.keys() == got.keys() and all(matches(wanted[k], got[k]) for k in wanted)
    if isinstance(wanted, list) and isinstance(got, list):
        return len(wanted) == len(got) and all(map(matches, wanted, got))
    return type(wanted) is type(got) and wanted == got


def judge(case: Case, command: list[str]) -> str | None:
    """What went wrong, or None."""
    try:
        result = subprocess.run(
            [*command, *case.arguments],
            cwd=case.file.parent,
            env=os.environ | case.expectation.get("environment", {}),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=30,
        )
    except subprocess.TimeoutExpired:
        return "timed out"
    return verdict(case, result.returncode, result.stdout, result.stderr)


def verdict(case: Case, status: int, stdout: bytes, stderr: bytes) -> str | None:
    """What is wrong with a parser's answer, or None."""
    if status < 0:
        return f"was killed by signal {-status}"
    if "error" in case.expectation:
        return None if status else "accepted an invalid file"
    if status:
        return f"rejected a valid file: {last_words(stderr)}"
    try:
        values = json.loads(stdout)
    except ValueError:
        return "did not print JSON"
    return None if matches(case.expectation["values"], values) else f"read {json.dumps(values)}"


def last_words(stderr: bytes) -> str:
    return stderr.decode(errors="replace").strip()[-200:]


def text_of(case: Case) -> str:
    """What a grammar is given: decoded text, without a byte-order mark."""
    data = case.file.read_bytes()
    return data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig", "replace")


def outline_of(node: Any) -> Any:
    """A tree without its positions: a rule is [name, children...], and a token "NAME text"."""
    if node is None:
        return None
    if "terminal" in node:
        return f"{node['terminal']} {node['text']}"
    return [node["rule"], *map(outline_of, node["children"])]


@cache
def trees_of(dialect: str) -> dict[str, Any]:
    return json.loads((TREES / f"{dialect}.json").read_text(encoding="utf-8"))


def judge_grammar(case: Case, command: list[str]) -> str | None:
    """The same for a port of the grammar alone, which prints a tree."""
    call, text = [*command, case.dialect], text_of(case).encode()
    try:
        result = subprocess.run(call, input=text, capture_output=True, timeout=30)
    except subprocess.TimeoutExpired:
        return "timed out"
    if case.expectation["grammar"] == "refuses":
        return None if result.returncode > 0 else "accepted what the grammar refuses"
    if result.returncode:
        return f"refused what the grammar accepts: {last_words(result.stderr)}"
    try:
        tree = outline_of(json.loads(result.stdout))
    except (ValueError, KeyError, TypeError):
        return "did not print a tree"
    return None if tree == trees_of(case.dialect)[case.file.stem] else "gave another tree"


def print_scores(results: list[tuple[Case, str | None]]) -> None:
    total: Counter[tuple[str, str]] = Counter()
    passed: Counter[tuple[str, str]] = Counter()
    for case, failure in results:
        for basis in (case.expectation["basis"], "all"):
            total[case.dialect, basis] += 1
            if failure is None:
                passed[case.dialect, basis] += 1
    print(f"{'dialect':10}" + "".join(f"{basis:>10}" for basis in (*BASES, "all")))
    for dialect in dict.fromkeys(case.dialect for case, _ in results):
        scores = (f"{passed[dialect, b]}/{total[dialect, b]}" for b in (*BASES, "all"))
        print(f"{dialect:10}" + "".join(f"{score:>10}" for score in scores))


def main() -> int:
    dialects = sorted(folder.name for folder in CASES.iterdir())
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-d", "--dialect", action="append", choices=dialects, help="default: all")
    parser.add_argument("-v", "--verbose", action="store_true", help="list the cases that fail")
    parser.add_argument("--grammar", action="store_true", help="the command gives only trees")
    parser.add_argument("command", nargs=argparse.REMAINDER, help="the parser's command")
    arguments = parser.parse_args()
    # The command runs in each case's folder, so its relative paths are resolved here.
    words = [word for word in arguments.command if word != "--"]
    command = [os.path.abspath(word) if os.path.isfile(word) else word for word in words]
    if not command or not shutil.which(command[0]):
        parser.error("name a command that can be run")
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        chosen = arguments.dialect or dialects
        cases = [case for case in copy_cases(Path(scratch)) if case.dialect in chosen]
        ask = judge_grammar if arguments.grammar else judge
        results = list(zip(cases, pool.map(lambda case: ask(case, command), cases), strict=True))
    for case, failure in results:
        if failure and arguments.verbose:
            print(f"{case.name}: {failure}")
    print_scores(results)
    return 1 if any(failure for _, failure in results) else 0


if __name__ == "__main__":
    sys.exit(main())

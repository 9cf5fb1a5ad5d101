import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).parent.parent
sys.path[:0] = [str(ROOT / "spec-conformance"), str(ROOT / "spec-conformance" / "adapters")]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=2000)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def private_files():
    """Config::Scoped refuses the group-writable files that a umask of 002 would make."""
    previous = os.umask(0o022)
    yield
    os.umask(previous)


@pytest.fixture(scope="session")
def case_copies(tmp_path_factory):
    import run

    return {case.name: case for case in run.copy_cases(tmp_path_factory.mktemp("conformance"))}


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Makes files in an empty working directory."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def command():
    """Runs the command in a process of its own."""

    def command(*arguments, stdin="", **environment):
        return subprocess.run(
            [sys.executable, "-m", "inigram", *map(str, arguments)],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | environment,
            timeout=120,
        )

    return command

"""The settings of the test run, and the fixtures that any test may use."""

import compileall
import fcntl
import gc
import io
import os
import subprocess
import sys
import warnings
import zipfile
from importlib.metadata import entry_points
from pathlib import Path
from unittest import mock

import lark.lexer
import pytest
from hypothesis import HealthCheck, settings

from support.paths import ROOT

pytest.register_assert_rewrite("support.edits", "support.soundness")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=2000)
settings.load_profile("seeded")

# With interegular installed, Lark spends half of a compilation on looking for terminals that
# collide, and only logs them. test_grammars.py has it look in strict mode, in another process.
lark.lexer.has_interegular = False

# The tests make millions of short-lived objects, and by default every 700 start a collection.
gc.set_threshold(10_000)


def pytest_collection_finish():
    """The modules and the tests last for the whole run, so no collection need visit them."""
    gc.collect()
    gc.freeze()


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


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The wheel, unpacked and byte-compiled as pip leaves it. One worker builds it for all."""
    folder = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        folder = folder.parent
    with open(folder / "wheel.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "site").exists():
            build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
            subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
            with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
                wheel.extractall(folder / "site")
            compileall.compile_dir(folder / "site", quiet=1)
    return folder / "site"


@pytest.fixture
def from_wheel(site, monkeypatch):
    """New processes import the wheel, whose tables spare them compiling the grammars."""
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)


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
def process(from_wheel):
    """Runs the command in a process of its own: the wheel's, unless PYTHONPATH is given."""

    def process(*arguments, stdin="", **environment):
        return subprocess.run(
            [sys.executable, "-m", "inigram", *map(str, arguments)],
            input=stdin,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | environment,
            timeout=120,
        )

    return process


@pytest.fixture(scope="session")
def command():
    """Runs the command in this process, where the grammars are compiled already.

    A test of what only a process has, such as a locale or its own modules, takes `process`.
    """
    (script,) = entry_points(group="console_scripts", name="inigram")
    main = script.load()

    def command(*arguments, stdin=""):
        arguments = [*map(str, arguments)]
        stdout, stderr = stream("<stdout>"), stream("<stderr>")
        with (
            mock.patch.multiple(sys, stdin=stream("<stdin>", stdin), stdout=stdout, stderr=stderr),
            mock.patch("sys.path", sys.path.copy()),  # --schema adds the working directory.
            mock.patch("gc.freeze"),  # It would keep the garbage of earlier tests for good.
            warnings.catch_warnings(action="error"),  # In a process, one would add to stderr.
        ):
            try:
                status = main(arguments)
            except SystemExit as stop:
                status = stop.code
        return subprocess.CompletedProcess(arguments, status, contents(stdout), contents(stderr))

    return command


def stream(name, text=""):
    buffer = io.BytesIO(text.encode())
    buffer.name = name
    return io.TextIOWrapper(buffer, encoding="utf-8")


def contents(stream):
    stream.seek(0)
    return stream.read()

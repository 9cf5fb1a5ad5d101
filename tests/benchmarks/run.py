"""Makes the inputs, checks each parser's result, times the parsers in turn and prints the table.

    python tests/benchmarks/run.py [GROUP...]

docs/performance.md has the method.
"""

import configparser
import contextlib
import dataclasses
import gc
import json
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import inputs

import inigram

LINE_DIALECTS = ("iod", "som", "classic", "typed")
ALL_DIALECTS = (*LINE_DIALECTS, "scoped", "isc")
PERL = """use Config::Scoped; use JSON::PP; use Time::HiRes 'time';
my $parser = Config::Scoped->new(file => shift); my $start = time; my $values = $parser->parse;
print encode_json([time - $start, $values])"""
PEAK = """import sys, inigram
def peak(): return int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) * 1024
inigram.load(sys.argv[2], sys.argv[1]); idle = peak()
inigram.load(sys.argv[3], sys.argv[1]); print(peak() - idle)"""


def best(*calls, rounds=15):
    """Each call's shortest time. They take turns, so that a slow spell hits them all."""
    times = [float("inf")] * len(calls)
    for _ in range(rounds):
        for index, call in enumerate(calls):
            gc.collect()
            start = time.perf_counter()
            call()
            times[index] = min(times[index], time.perf_counter() - start)
    return times


def report(what, against, ratio, target=None):
    verdict = "" if target is None else f"{target}{'' if ratio <= target else ' (missed)'}"
    print(f"| {what} | {against} | {ratio:.3g} | {verdict} |", flush=True)


def require(got, wanted, who):
    if got != wanted:
        sys.exit(f"{who} gave a wrong result")


def options_for(name):
    return inigram.SOM(variables={"ROOT": "/srv"}) if name == "som" else name


def by_configparser(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.optionxform = str
    parser.read_string(text)
    return parser


def reading(folder):
    for featured in (False, True):
        for name in LINE_DIALECTS:
            compare_reading(name, featured)


def compare_reading(name, featured):
    text, values = inputs.ini(name, featured=featured)
    dialect, peer = options_for(name), by_configparser(text)
    require(inigram.loads(text, dialect), values, name)
    require([[*peer[s]] for s in peer.sections()], [[*s] for s in values.values()], "configparser")
    ours, theirs = best(lambda: inigram.loads(text, dialect), lambda: by_configparser(text))
    target = (1.0 if name == "typed" else 0.7) * (1 + featured)
    kind = "one line in five featured" if featured else "plain"
    report(f"Read {name}, {kind}", "configparser", ours / theirs, target)


def peers(folder):
    import configobj
    import iniconfig

    text, values = inputs.ini("classic")
    readers = {
        "ConfigObj": lambda: configobj.ConfigObj(text.splitlines(), interpolation=False),
        "iniconfig": lambda: iniconfig.IniConfig("", text).sections,
    }
    theirs, *times = best(lambda: by_configparser(text), *readers.values())
    for (name, read), seconds in zip(readers.items(), times, strict=True):
        require({k: dict(section) for k, section in read().items()}, values, name)
        report(f"For comparison: {name}, plain", "configparser", seconds / theirs)


def scoped(folder):
    text, values = inputs.blocks("scoped")
    path = save(folder / "blocks.cfg", text)
    require(inigram.load(path, "scoped"), values, "scoped")
    (ours,) = best(lambda: inigram.load(path, "scoped"))
    if shutil.which("perl") and not subprocess.call(["perl", "-MConfig::Scoped", "-e1"]):
        runs = [json.loads(subprocess.check_output(["perl", "-e", PERL, path])) for _ in range(3)]
        require(runs[0][1], values, "Config::Scoped")
        report("Read scoped", "Config::Scoped", ours / min(run[0] for run in runs), 0.05)
    else:
        print("| Read scoped | Config::Scoped is not installed | | |")
    text, values = inputs.blocks("scoped", 70)
    path, dialect = save(folder / "cached.cfg", text), inigram.Scoped()
    dialect.store_cache(path)
    require(dialect.retrieve_cache(path), values, "the cache")
    cached, read = best(lambda: dialect.retrieve_cache(path), lambda: inigram.load(path, dialect))
    report("Retrieve a 50 KB file's cache", "reading the file", cached / read, 0.2)


def editing(folder):
    from configupdater import ConfigUpdater

    text, _ = inputs.ini("classic")

    def ours():
        document = inigram.parse(text, "classic")
        document["section_250"]["key_10"] = "changed"
        return str(document)

    def theirs():
        document = ConfigUpdater()
        document.read_string(text)
        document["section_250"]["key_10"].value = "changed"
        return str(document)

    for edit in (ours, theirs):
        require(edit(), text.replace("value 0250 of key 10", "changed"), edit.__name__)
    mine, other = best(ours, theirs, rounds=7)
    report("Parse, set one value, write", "ConfigUpdater", mine / other, 0.7)
    for name in ALL_DIALECTS:
        many_edits(name)


def many_edits(name):
    text, values = inputs.sample(name, 455)  # 10,000 lines
    documents = [inigram.parse(text, name) for _ in range(6)]

    def edit(document):
        for step in range(1000):
            section = document[f"section_{step % 455}"]
            if step % 5 == 3:
                section[f"new_{step}"] = "added"
            elif step % 5 == 4:
                del section[f"key_{step // 455:02}"]
            else:
                section[f"key_{10 + step // 455}"] = f"changed {step}"
        return document

    require(inigram.loads(str(edit(documents.pop())), name), edit(values), f"editing {name}")
    edits, read = best(lambda: edit(documents.pop()), lambda: inigram.loads(text, name), rounds=5)
    report(f"1,000 edits to 10,000 lines of {name}", "one `load`", edits / read)


def transaction(folder):
    text, values = inputs.ini("typed", 455, featured=True)
    documents = [inigram.parse(text, "typed") for _ in range(6)]

    def edit(document):
        with document.transaction():
            for step in range(1000):
                document[f"section_{step % 455}"][f"key_{10 + step // 455}"] = f"changed {step}"
        return document

    for step in range(1000):
        values[f"section_{step % 455}"][f"key_{10 + step // 455}"] = f"changed {step}"
    require(inigram.loads(str(edit(documents.pop())), "typed"), values, "the transaction")
    edits, read = best(
        lambda: edit(documents.pop()), lambda: inigram.loads(text, "typed"), rounds=5
    )
    report("1,000 edits in a transaction, in a file with links", "one `load`", edits / read)


def schemas(folder):
    text, values = inputs.ini("iod")
    fields = [
        (name, int if value.isdigit() else str) for name, value in values["section_0"].items()
    ]
    section = dataclasses.make_dataclass("Section", fields)
    schema = dataclasses.make_dataclass("Settings", [(name, section) for name in values])
    path = save(folder / "schema.iod", text)
    require(inigram.load(path, "iod", schema=schema).section_2.key_01, 2001, "the schema")
    require(inigram.check(path, "iod"), [], "check")
    read, typed, checked = best(
        lambda: inigram.load(path, "iod"),
        lambda: inigram.load(path, "iod", schema=schema),
        lambda: inigram.check(path, "iod"),
    )
    report("Read with a schema", "one `load`", typed / read, 2)
    report("Check", "one `load`", checked / read, 2)


def starting(folder):
    for name in ALL_DIALECTS:
        compare_start(name, folder)


def compare_start(name, folder):
    text, values = inputs.sample(name, 2)
    path = save(folder / f"small.{name}", text)
    ours = [Path(sys.executable).with_name("inigram"), "load", path, "-d", name]
    require(json.loads(subprocess.check_output(ours)), values, "the command")
    command, lark = best(
        lambda: subprocess.check_output(ours),
        lambda: subprocess.check_output([sys.executable, "-c", "import lark"]),
    )
    report(f"`inigram load`, 40 lines of {name}", '`python -c "import lark"`', command / lark, 1.5)


def growth(folder):
    for name in ALL_DIALECTS:
        small, large = (inputs.sample(name, sections)[0] for sections in (500, 5000))
        report(f"Read ten times as much {name}", "the smaller", tenfold(name, small, large), 12)
        if sys.platform == "linux":
            files = (
                save(folder / "idle", small[: small.index("section_20")].rstrip("[")),
                save(folder / "large", large),
            )
            peak = int(subprocess.check_output([sys.executable, "-c", PEAK, name, *files]))
            report(f"Peak memory, {name}", "the file's size", peak / len(large), 20)


def awkward(folder):
    for name, shapes in inputs.AWKWARD.items():
        ratios = {
            shape: tenfold(name, make(100_000), make(1_000_000)) for shape, make in shapes.items()
        }
        worst = max(ratios, key=ratios.get)
        report(f"Ten times an awkward {name} input (worst: {worst})", "the smaller", ratios[worst])


def tenfold(name, small, large):
    def read(text):
        with contextlib.suppress(inigram.Error):
            inigram.loads(text, name)

    short, long = best(lambda: read(small), lambda: read(large), rounds=5)
    return long / short


def save(path, text):
    path.write_text(text, encoding="utf-8")
    path.chmod(0o644)
    return path


GROUPS = (reading, peers, scoped, editing, transaction, schemas, starting, growth, awkward)

if __name__ == "__main__":
    print("| What | As a multiple of | Measured | Target |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        for group in GROUPS:
            if group.__name__ in sys.argv[1:] or not sys.argv[1:]:
                group(Path(scratch))

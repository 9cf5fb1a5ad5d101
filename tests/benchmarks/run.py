"""Makes the inputs, checks each parser's result, times the parsers in turn and prints the table.

    python tests/benchmarks/run.py [GROUP...]

docs/reference/performance.md has the method.
"""

import configparser
import contextlib
import dataclasses
import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

import inputs
from processes import leases, setting, starting
from timing import best, report, require, save

import inigram

OTHER_LINE_DIALECTS = (
    *("iod", "typed", "som", "ini", "git", "systemd", "desktop", "php", "mysql", "krb5"),
    *("configobj", "properties", "postgresql", "dotenv", "shell"),
)
LINE_DIALECTS = ("iod", "som", "classic", "typed", "ini")
ALL_DIALECTS = (*LINE_DIALECTS, "scoped", "isc")
PERL = """use Config::Scoped; use JSON::PP; use Time::HiRes 'time';
my $parser = Config::Scoped->new(file => shift); my $start = time; my $values = $parser->parse;
print encode_json([time - $start, $values])"""
PEAK = """import sys, inigram
def peak(): return int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) * 1024
inigram.load(sys.argv[2], sys.argv[1]); idle = peak()
inigram.load(sys.argv[3], sys.argv[1]); print(peak() - idle)"""


def options_for(name):
    return inigram.SOM(variables={"ROOT": "/srv"}) if name == "som" else name


def by_configparser(text):
    parser = configparser.ConfigParser(interpolation=None)
    parser.optionxform = str
    parser.read_string(text)
    return parser


def compare(what, files, readers):
    """Each reader on all the files, as a multiple of configparser on the same ones."""
    for name, read in readers.items():
        for text, values in files:
            require(read(text), values, name)
    alike = [(inputs.for_configparser(text, values), values) for text, values in files]
    calls = [partial(read_all, read, files) for read in readers.values()]
    theirs, *times = best(partial(read_all, by_configparser, alike), *calls, rounds=25)
    for name, seconds in zip(readers, times, strict=True):
        report(f"{what}, by {name}", "configparser", seconds / theirs)


def read_all(read, files):
    for text, _ in files:
        read(text)


def ours(name):
    return {name: partial(inigram.loads, dialect=options_for(name))}


def by_iniconfig(text):
    import iniconfig

    return iniconfig.IniConfig("", text).sections


def small(folder):
    files = inputs.small_files("classic")
    compare("125 small files", files, ours("classic"))
    # iniconfig drops the empty first line of a list.
    trimmed = [(text, by_iniconfig(text)) for text, _ in files]
    require([[*values] for _, values in trimmed], [[*values] for _, values in files], "iniconfig")
    compare("125 small files", trimmed, {"iniconfig": by_iniconfig})
    for name in OTHER_LINE_DIALECTS:
        compare("125 small files", inputs.small_files(name), ours(name))
    compare("A file of mostly comments", [inputs.mostly_comments()], ours("classic") | ours("php"))


def peers(folder):
    from configobj import ConfigObj
    from dotenv import dotenv_values
    from dulwich.config import ConfigFile

    def by_dulwich(text):
        return ConfigFile.from_file(io.BytesIO(text.encode()))

    def from_dulwich(config):
        return {s[0].decode(): {k.decode(): v.decode() for k, v in config.items(s)} for s in config}

    def by_dotenv(text):
        return dotenv_values(stream=io.StringIO(text), interpolate=False)

    def by_configobj(text):
        return ConfigObj(text.splitlines(), interpolation=False)

    compare_with("dulwich", "git", by_dulwich, from_dulwich)
    compare_with("python-dotenv", "dotenv", by_dotenv, lambda values: {"": dict(values)})
    compare_with("configobj", "configobj", by_configobj, ConfigObj.dict)


def compare_with(peer, name, read, as_values):
    """A dialect on its small files, as a multiple of a library for that format."""
    files = inputs.small_files(name)
    for text, values in files:
        require(as_values(read(text)), values, peer)
        require(inigram.loads(text, name), values, name)
    mine, theirs = best(partial(read_all, ours(name)[name], files), partial(read_all, read, files))
    report(f"125 small files, by {name}", peer, mine / theirs)


def machine(folder):
    """The files that INIGRAM_FILES lists, one on each line, if configparser reads them."""
    files = []
    listing = os.environ.get("INIGRAM_FILES")
    for path in Path(listing).read_text().splitlines() if listing else ():
        with contextlib.suppress(OSError, UnicodeError, configparser.Error):
            text = Path(path).read_text(encoding="utf-8")
            peer = by_configparser(text)
            if peer.sections() and not peer.defaults():
                files.append((text, values_of(peer)))
    if files:
        compare(f"{len(files)} files of this machine", files, ours("classic"))


def php_ini(folder):
    """The file that INIGRAM_PHP_INI names."""
    if path := os.environ.get("INIGRAM_PHP_INI"):
        text = Path(path).read_text(encoding="utf-8")
        compare(Path(path).name, [(text, values_of(by_configparser(text)))], ours("classic"))


def values_of(parser):
    return {name: dict(parser[name]) for name in parser.sections()}


def large(folder):
    for name in LINE_DIALECTS:
        compare("300 KB", [inputs.ini(name)], ours(name))
    compare("300 KB", [inputs.ini("classic")], {"iniconfig": by_iniconfig})
    for name in LINE_DIALECTS[:4]:
        compare("300 KB, one line in five featured", [inputs.ini(name, featured=True)], ours(name))


def scoped(folder):
    text, values = inputs.blocks("scoped")
    path = save(folder / "blocks.cfg", text)
    require(inigram.load(path, "scoped"), values, "scoped")
    (mine,) = best(lambda: inigram.load(path, "scoped"))
    if shutil.which("perl") and not subprocess.call(["perl", "-MConfig::Scoped", "-e1"]):
        runs = [json.loads(subprocess.check_output(["perl", "-e", PERL, path])) for _ in range(3)]
        require(runs[0][1], values, "Config::Scoped")
        report("Read scoped", "Config::Scoped", mine / min(run[0] for run in runs))
    else:
        print("| Read scoped | Config::Scoped is not installed | |")
    text, values = inputs.blocks("scoped", 70)
    path, dialect = save(folder / "cached.cfg", text), inigram.Scoped()
    dialect.store_cache(path)
    require(dialect.retrieve_cache(path), values, "the cache")
    cached, read = best(lambda: dialect.retrieve_cache(path), lambda: inigram.load(path, dialect))
    report("Retrieve a 50 KB file's cache", "reading the file", cached / read)


def editing(folder):
    from configupdater import ConfigUpdater

    text, _ = inputs.ini("classic")

    def by_inigram():
        document = inigram.parse(text, "classic")
        document["section_250"]["key_10"] = "changed"
        return str(document)

    def theirs():
        document = ConfigUpdater()
        document.read_string(text)
        document["section_250"]["key_10"].value = "changed"
        return str(document)

    for edit in (by_inigram, theirs):
        require(edit(), text.replace("value 0250 of key 10", "changed"), edit.__name__)
    mine, other = best(by_inigram, theirs, rounds=7)
    report("Parse, set one value, write", "ConfigUpdater", mine / other)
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


def line_edits(folder):
    edits = {
        "set_comment": lambda table, name: table.set_comment(name, "Why it is so."),
        "disable": lambda table, name: table.disable(name),
        "insert": lambda table, name: table.insert(f"new_{name}", "added", after=name),
    }
    for what, edit in edits.items():
        few, many = (seconds_of_line_edits(edit, sections) for sections in (50, 500))
        report(f"Ten times the `{what}` calls on ten times the file", "the smaller", many / few)


def seconds_of_line_edits(edit, sections):
    text, _ = inputs.ini("classic", sections)
    documents = [inigram.parse(text, "classic") for _ in range(4)]

    def run():
        document = documents.pop()
        with document.transaction():
            for table in document.values():
                for name in ("key_03", "key_10"):
                    edit(table, name)
        return document

    document = run()
    require(inigram.loads(str(document), "classic"), document.to_dict(), "the line edits")
    require(len(set(str(document).splitlines()) - set(text.splitlines())) > 0, True, "the edits")
    return best(run, rounds=3)[0]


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
    report("Read with a schema", "one `load`", typed / read)
    report("Check", "one `load`", checked / read)


def analysis(folder):
    def analyze(text, name):
        found = inigram.analyze(text, name)
        return found.diagnostics, found.entries, found.headers, found.references

    ratios = {}
    for name in ALL_DIALECTS:
        text, values = inputs.sample(name, 91)
        require(inigram.analyze(text, name).values, values, "analyze")
        path = save(folder / "analyzed", text)
        analyzed, checked = best(partial(analyze, text, name), partial(inigram.check, path, name))
        ratios[name] = analyzed / checked
    worst = max(ratios, key=ratios.get)
    report(f"`analyze` 2,000 lines (worst: {worst})", "`check`", ratios[worst])


def growth(folder):
    for name in ALL_DIALECTS:
        few, many = (inputs.sample(name, sections)[0] for sections in (500, 5000))
        report(f"Read ten times as much {name}", "the smaller", tenfold(name, few, many))
        if sys.platform == "linux":
            files = (
                save(folder / "idle", few[: few.index("section_20")].rstrip("[")),
                save(folder / "large", many),
            )
            peak = int(subprocess.check_output([sys.executable, "-c", PEAK, name, *files]))
            report(f"Peak memory, {name}", "the file's size", peak / len(many))


def awkward(folder):
    for name, shapes in inputs.AWKWARD.items():
        ratios = {
            shape: tenfold(name, make(100_000), make(1_000_000)) for shape, make in shapes.items()
        }
        worst = max(ratios, key=ratios.get)
        report(f"Ten times an awkward {name} input (worst: {worst})", "the smaller", ratios[worst])


def tenfold(name, few, many):
    def read(text):
        with contextlib.suppress(inigram.Error), warnings.catch_warnings(action="ignore"):
            inigram.loads(text, name)

    short, long = best(lambda: read(few), lambda: read(many), rounds=5)
    return long / short


GROUPS = (
    leases,  # It comes first, since a child's peak memory starts at that of this process.
    *(small, machine, php_ini, peers, starting, setting, large, scoped, editing, transaction),
    *(line_edits, schemas, analysis, growth, awkward),
)

if __name__ == "__main__":
    print("| What | As a multiple of | Measured |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        for group in GROUPS:
            if group.__name__ in sys.argv[1:] or not sys.argv[1:]:
                group(Path(scratch))

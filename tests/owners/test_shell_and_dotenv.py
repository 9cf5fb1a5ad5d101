"""dash, bash, python-dotenv and Node read what inigram reads, and read back what it writes.

The shells source only the files that these tests write. OWNER_SEEDS=50 tries that many seeds.
"""

import json
import os
import subprocess
from contextlib import suppress
from random import Random

import pytest
from shell_owner import variables

import inigram
import owners
from support.cases import CASES
from support.programs import require

pytestmark = pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")

SEEDS = range(int(os.environ.get("OWNER_SEEDS", 1)))
AWKWARD = [
    *"\"'#;$`%\\ \t\n\r~:=!*&|()<>{},-an",
    "$HOME",
    "${X}",
    "$(:)",
    ":~",
    "é",
    "日本",
    "\xa0",
]
OLD_VALUES = ["x", "'x'", '"x"', "", '"$X y"', "'x\ny'", "x # note", " # note"]
SHELL_PIECES = [
    *["a", "b.c", "#", "=", "\\ ", "\\#", "\\'", "\\\\", "\\\n", "é", "''", "' # \"'", "'\\'"],
    *["'\nZ=1\n'", '"\\$ \\a \\\\"', '"\'"', '"\\\n"', '"\nZ=1 #"', '"$"', "{", "}", "fi"],
]
SHELL_LINES = [
    *["{a}", "  {a} # it's", "export {a}", "{a} {b}", "{a}; {b};", "export {a} {b}", "", "# {{"],
    *["{a} true", ": {a}", ": <<E\nZ='\nE", ": <<-'E' >/dev/null\n\tZ=\"\n\tE", "unset A", "{a} &"],
    *["f() {{\n{a}\n}}", "if false; then {a}; elif false\nthen\n{b}\nfi", "false &&\n{a}"],
    *["case x in\n(y|z) {a};;\nw)\n{b}\nesac", "while false; do\n{a}\ndone", "( {a} )"],
    *[': "$(: ")" \'"\'\n{a}\n)"', ': ${{Z-"}}"}} `: \\`:\\`` $((1<<2))', ": \\\n {a}", "{a} | :"],
]
DOTENV_PIECES = [*"aab=#'\"\\ \t\n`$n", " #", "export ", "\nB=", "\nC = ", "\xa0", "\r\n", "\f"]
NODE = """
const texts = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(texts.map((text) => require("util").parseEnv(text))));
"""


@pytest.fixture(params=["shell", "dotenv"])
def dialect(request):
    if request.param == "shell":
        require("dash")
        require("bash")
    return request.param


@pytest.fixture
def ask_owner(tmp_path):
    def ask(dialect, text):
        file = tmp_path / "file"
        file.write_bytes(text.encode())
        return owners.read(dialect, file, {})

    return ask


def awkward(random):
    return "".join(random.choices(AWKWARD, k=random.randint(0, 4)))


def shell_file(random):
    def assignment():
        pieces = random.choices(SHELL_PIECES, k=random.randint(0, 3))
        return f"{random.choice('ABCD')}={''.join(pieces)}"

    lines = random.choices(SHELL_LINES, k=6)
    return "".join(line.format(a=assignment(), b=assignment()) + "\n" for line in lines)


def dotenv_file(random):
    return random.choice(["A=", "A", ""]) + "".join(random.choices(DOTENV_PIECES, k=8))


def test_the_owner_agrees_with_each_case_that_is_no_ruling(dialect):
    cases = [c for c in CASES if c.dialect == dialect and c.expectation["basis"] != "ruling"]
    assert len(cases) >= 25
    for case in cases:
        assert owners.read(dialect, case.file, {}) == case.expectation.get("values"), case.name


@pytest.mark.parametrize("seed", SEEDS)
def test_generated_files_read_as_in_the_owner(dialect, seed, ask_owner):
    random, accepted = Random(seed), 0
    generate, count = (shell_file, 60) if dialect == "shell" else (dotenv_file, 1000)
    for _ in range(count):
        text, ours = generate(random), None
        with suppress(inigram.ParseError):
            ours = inigram.loads(text, dialect)
            accepted += 1
        theirs = ask_owner(dialect, text)
        if theirs and any("\n" in name for name in theirs[""]):
            assert ours is None, text
        elif dialect == "dotenv" or (ours and theirs):
            assert ours == theirs, text
    assert accepted > count / 3


@pytest.mark.parametrize("seed", SEEDS)
def test_the_owner_reads_back_what_we_set(dialect, seed, ask_owner):
    random = Random(seed)
    olds = [
        f"{random.choice(['', 'export '])}K{n}={random.choice(OLD_VALUES)}\n" for n in range(200)
    ]
    document = inigram.parse("".join(olds), dialect)
    wanted = {f"K{n}": awkward(random) for n in range(250)}
    for name, value in wanted.items():
        if dialect == "shell" and "\r" in value:
            with pytest.raises(inigram.WriteError, match="carriage return"):
                document[""][name] = value
            wanted[name] = "refused"
        document[""][name] = wanted[name]
    assert ask_owner(dialect, str(document)) == {"": wanted}
    assert ask_owner(dialect, inigram.dumps({"": wanted}, dialect)) == {"": wanted}


@pytest.mark.parametrize("seed", SEEDS)
def test_the_owner_sees_each_other_edit(dialect, seed, ask_owner):
    random = Random(seed)
    text = "# note\nexport A='x\n# y'\nB= # none\nC=1\nC=\"2\"\n#D=4\nE=5"
    if dialect == "shell":
        text += "\nF=6 G=7; export F\n: '\n#H=8\n# '\nI=9\nif false; then\n#J=1\nA2=1\nfi\nreturn\n"
    for _ in range(15):
        document = inigram.parse(text, dialect)
        table = document[""]
        for _ in range(5):
            name, other = random.choices("ABCDEFGHIJ", k=2)
            method, *arguments = random.choice(
                [
                    ("__setitem__", awkward(random)),
                    ("__delitem__",),
                    ("rename", other),
                    ("disable",),
                    ("enable",),
                    ("set_comment", awkward(random)),
                ]
            )
            with suppress(inigram.WriteError, KeyError):
                getattr(table, method)(name, *arguments)
        assert ask_owner(dialect, str(document)) == document.to_dict(), str(document)


@pytest.mark.parametrize("shell", ["dash", "bash"])
@pytest.mark.parametrize(
    ("old", "expanded"),
    [
        ("$X", "x y"),
        ('"$X"z', "x yz"),
        ("'$X'$X", "$Xx y"),
        ("${Z:-'a b'}", "a b"),
        ("\"${Z:-'a'}\"", "'a'"),
        ('$(echo a  b)"`echo c`"', "a bc"),
        ("~/bin:~/lib", "/home/owner/bin:/home/owner/lib"),
    ],
)
def test_an_expansion_survives_a_new_item(shell, old, expanded, command, write):
    require(shell)
    file = write("os-release", f"X='x y'\nA={old}\n")
    items = ["~", "$Y", "it's", "`x`", "\\", "b"]
    for item in items:
        assert command("set", file, "", "A", item, "--list", ":").returncode == 0
    assert variables(shell, file)["A"] == ":".join([expanded, *items])
    for item in items[2:]:
        assert command("del", file, "", "A", "--value", item, "--list", ":").returncode == 0
    assert variables(shell, file)["A"] == f"{expanded}:~:$Y"


@pytest.mark.parametrize("seed", SEEDS)
def test_node_reads_back_what_it_can_hold(seed):
    require("node")
    random = Random(seed)
    values = [awkward(random) for _ in range(500)]
    # Node has no escape for a quote, a backslash or a carriage return.
    values = [v for v in values if not set(v) & set("\\\r") and not set(v) >= set("'\"")]
    texts = []
    for value in values:
        document = inigram.parse(f"A={random.choice(OLD_VALUES)}\nB=1\n", "dotenv")
        document[""]["A"] = value
        texts.append(str(document))
    done = subprocess.run(
        ["node", "-e", NODE], input=json.dumps(texts).encode(), capture_output=True
    )
    if b"parseEnv is not a function" in done.stderr:
        pytest.skip("needs Node 20.12 or later, for util.parseEnv")
    for text, value, theirs in zip(texts, values, json.loads(done.stdout), strict=True):
        assert theirs == {"A": value, "B": "1"}, text

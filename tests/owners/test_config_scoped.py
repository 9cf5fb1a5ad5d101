"""The scoped dialect and the evaluator against Config::Scoped, and so against Perl."""

import io
import itertools
import json
import random
import re
import subprocess

import pytest
import run

import inigram
from support.paths import ROOT
from support.programs import require

pytestmark = pytest.mark.filterwarnings("ignore::inigram.ConfigWarning")
SCRIPTS = ROOT / "tests/owners/perl"
ADAPTER = ROOT / "spec-conformance/adapters/config_scoped.pl"
DIALECT = inigram.Scoped(variables={"n": 3, "s": "Text", "list": [10, "b", 2.5], "map": {"k": "v"}})
WITH_PERL = inigram.Scoped(evaluate=inigram.perl, variables=DIALECT.variables)
# In Perl, even reading can change a variable: a slice adds elements, and a sum makes a number.
RESET = "reset = eval { ($n, $s, $none) = (3, 'Text'); @list = (10, 'b', 2.5); %map = (k => 'v') }"


@pytest.fixture(autouse=True)
def reference():
    require("Config::Scoped")


def as_text(value):
    if isinstance(value, dict):
        return {name: as_text(item) for name, item in value.items()}
    if isinstance(value, list):
        return [as_text(item) for item in value]
    return f"{value:.15g}" if isinstance(value, float) else None if value is None else str(value)


def ask_perl(script, questions, *arguments):
    """Gives a list to one of the scripts in perl/, and returns its answers."""
    perl = subprocess.run(
        ["perl", "-I", SCRIPTS, "-MOneParser", SCRIPTS / script, *arguments],
        input=json.dumps(questions),
        capture_output=True,
        text=True,
        check=True,
    )
    return json.loads(perl.stdout)


def assert_real_perl_agrees(texts, answers):
    """`inigram.perl` must agree on every text that sets `v`. They share a file, and so a Perl."""
    blocks = [f"d{index} {{ {RESET}\n{text}\n}}\n" for index, text in enumerate(texts)]
    accepted = {index: answer for index, answer in enumerate(answers) if answer}
    limits = inigram.Limits(seconds=300)
    values = inigram.loads("".join(blocks[i] for i in accepted), WITH_PERL, limits=limits)
    got = {texts[index]: as_text(values[f"d{index}"]["v"]) for index in accepted}
    assert got == {texts[index]: answer["_GLOBAL"]["v"] for index, answer in accepted.items()}

    refused = [block for index, block in enumerate(blocks) if index not in accepted]
    faults = inigram.check(io.StringIO("".join(refused)), WITH_PERL, limits=limits)
    errors = [fault.code for fault in faults if fault.severity == "error"]
    assert errors == ["expression"] * len(refused)


def disagreements(texts, *flags, are_expressions=True):
    """The texts that the two read differently, and how many both accepted."""
    different, accepted = [], 0
    answers = ask_perl("batch.pl", texts, *flags)
    if are_expressions:
        assert_real_perl_agrees(texts, answers)
    for text, wanted in zip(texts, answers, strict=True):
        try:
            got = as_text(inigram.loads(text, DIALECT))
        except inigram.Error as error:
            # JSON has no infinity, and what is not built in says so instead of guessing.
            got = wanted if error.code == "unsupported" or "finite" in error.message else None
        else:
            accepted += 1
        if got != wanted:
            different.append((text, wanted, got))
    return different, accepted


def failed_by_perl(cases):
    calls = [
        {
            "arguments": case.arguments,
            "folder": str(case.file.parent),
            "environment": case.expectation.get("environment", {}),
        }
        for case in cases
    ]
    answers = ask_perl("forks.pl", calls, ADAPTER)
    for case, answer in zip(cases, answers, strict=True):
        if run.verdict(
            case, answer["status"], answer["stdout"].encode(), answer["stderr"].encode()
        ):
            yield case


def test_the_adapter_works_in_a_process_of_its_own(case_copies):
    assert run.judge(case_copies["scoped/include-relative"], ["perl", str(ADAPTER)]) is None


def test_the_manual_lists_every_conformance_case_on_which_they_differ(case_copies):
    cases = [case for case in case_copies.values() if case.dialect == "scoped"]
    different = {case.file.stem for case in failed_by_perl(cases)}
    manual = (ROOT / "docs/dialects/scoped.md").read_text(encoding="utf-8")
    table = manual.split("## Differences from the Perl module")[1].split("\n## ")[0]
    listed = [row.rstrip("| ").rsplit("|", 1)[1] for row in table.splitlines() if row[:2] == "| "]
    assert different == set(re.findall(r"`([\w-]+)`", " ".join(listed)))


ATOMS = [
    *["0", "1", "2", "7", "255", "0x1F", "0b101", "017", "1_000", "2.5", ".5", "1e3", "0.1"],
    *["'abc'", "''", "'0'", "'0.0'", "'3 dogs'", "'1e2'"],
    *["q(a(b))", "qq{$n}", '"@list[0, 1]"'],
    *["' 4'", "'-x'", "'Az'", '"a\\tb"', '"$s!"', '"\\U$s\\E$n"', '"$list[-1]$map{k}"', "undef"],
    *[
        "$n",
        "$s",
        "$none",
        "$list[0]",
        "($list[5] // 9)",
        "$map{k}",
        "$#list",
        "@list",
        "%map",
        "word",
    ],
]
OPERATORS = "+ - * / % ** . == != < > <= >= <=> eq ne lt gt le ge cmp && || // and or".split()  # noqa: SIM905
OPERATORS += ["<<", ">>", "|", "&", "^"]
FORMS = [
    *["{0} {op} {1}", "({0}) {op} ({1})", "({0}) {op} {1} {op2} ({2})"] * 4,
    *[
        "-({0})",
        "!({0})",
        "(not {0})",
        "({0}) ? ({1}) : ({2})",
        "(({0}) x 2)",
        "scalar(({0}, {1}))",
    ],
    *["int({0})", "abs({0})", "length({0})", "uc({0})", "lcfirst({0})", "ucfirst {a}", "lc {a}"],
    *["defined(scalar({0}))", "scalar({0})", "length {a} {op} {1}", "scalar(reverse({0}, {1}))"],
    *["substr({a}, {i})", "substr({a}, {i}, {j})", "join('-', {0}, {1})", "[{0}, {1}]->[{i}]"],
    *["sprintf('{format}|%s', {a}, {0})", "join('|', split(/{pattern}/, {text}, {i}))"],
    *["join('|', split(' ', {text}))", "join(',', map {{ $_ . {a} }} {0}, {1})"],
    *["scalar(grep {{ $_ }} {0}, {1})", "join(',', {range})", "(({0}), {1})[{i}]"],
    *["+{{ k => scalar({0}) }}->{{k}}", "join(',', keys %map)", "join(',', gmtime({i} * 1e8))"],
    *["scalar(gmtime(1e9))", "join(',', ({a}, {a}) x {i})", "join(',', qw(p q), reverse 1 .. 3)"],
    *["sqrt(abs({0}))", "hex({0})", "oct {a}", "ord({0})", "chr(65 + {i})", "exists $list[{i}]"],
    *["index({text}, {a}, {i})", "rindex({text}, ',', {i})", "exists $map{{{a}}}", "(time > 1e9)"],
    *["join(',', sort +({0}), {1})", "join(',', sort {{ $b cmp $a }} {a}, {0}, {1})"],
    *[
        "[@list[{i}, {j}]]->[0]",
        "join('|', @map{{'k', {a}}})",
        "values(%map)",
        "${{[{0}, {1}]}}[{i}]",
    ],
]
STATEMENTS = [
    *["{0}", "[{0}]", "return {0} if {1}; {2}", "{0} unless {1}", "my $v = {a}; $v .= {0}; $v"],
    *["my @v = ({0}); [@v, scalar(@v)]", "my ($p, $q) = ({0}); [$q, $p]"],
    *["my %h = (a => {a}); $h{{b}} = {0}; \\%h", "my $v; $v ||= {0}; $v += 1; $v"],
    *["if ({0}) {{ {1} }} elsif ({a}) {{ {2} }}", "unless ({0}) {{ {1} }} else {{ {2} }}"],
    *["my @v = ({0}); [scalar(push @v, {1}), scalar(unshift @v, {a}), pop @v, shift @v, \\@v]"],
]
FORMATS = ["%s", "%5s", "%-5s", "%.2s", "%d", "%+d", "%05d", "%.3d", "%x", "%#o", "%#b", "%e", "%g"]
RANGES = [
    "1 .. 4",
    "3 .. 1",
    "'a' .. 'e'",
    "'x' .. 'ab'",
    "'08' .. '11'",
    "-2.5 .. '2'",
    "'' .. 'b'",
]


def fill(rng, form, depth):
    parts = [expression(rng, depth - 1) for _ in range(3)] if depth else []
    return form.format(
        *parts,
        a=rng.choice(
            [atom for atom in ATOMS if atom[0] not in "@%" and atom not in ("word", "undef")]
        ),
        op=rng.choice(OPERATORS),
        op2=rng.choice(["+", "*", ".", "||", "**", "-"]),
        i=rng.randint(-2, 4),
        j=rng.randint(-3, 4),
        format=rng.choice([*FORMATS, "%8.2f", "%.0f", "%u", "%%%s"]),
        pattern=rng.choice([",", "", "\\|", "b,", "\\s+", "\\W", "[,|]", "[^a-b]+", ",+"]),
        text=rng.choice(["'a,b,,c,,'", "' a  b|c '", "''", "',a'"]),
        range=rng.choice(RANGES),
    )


def expression(rng, depth):
    if not depth or rng.random() < 0.3:
        return f"({atom})" if (atom := rng.choice(ATOMS)) in ("word", "undef") else atom
    return (
        f"({fill(rng, rng.choice(FORMS), depth)})"
        if depth < 2
        else fill(rng, rng.choice(FORMS), depth)
    )


@pytest.mark.parametrize(("seed", "count", "flags"), [(0, 100, []), (1, 4000, ["--code"])])
def test_generated_expressions(seed, count, flags):
    rng = random.Random(seed)
    texts = [f"v = eval {{ {fill(rng, rng.choice(STATEMENTS), 3)} }}\n" for _ in range(count)]
    different, accepted = disagreements(texts, *flags)
    assert different == []
    assert accepted > len(texts) * 0.8


def test_arithmetic_at_the_edge_of_64_bits():
    numbers = ["2", "-3", "0.5", "1e15", "9007199254740993", "9223372036854775807", "~0", "-1e19"]
    sums = itertools.product(numbers, ["+", "-", "*", "/", "%", "**", "<=>", "<<", "&"], numbers)
    different, accepted = disagreements(
        [f"v = eval {{ '' . (({a}) {op} ({b})) }}" for a, op, b in sums], "--code"
    )
    assert different == []
    assert accepted > 400


def assert_agrees(codes, least):
    different, accepted = disagreements([f"v = eval {{ {code} }}" for code in codes], "--code")
    assert different == []
    assert accepted >= least


def test_block_against_hash():
    keys = ["a", "A", "qx1", "_a", "1", "1.5", "-a", "'a'", '"$s"', "q(a)", "$s", "(a)", "lc 'A'"]
    places = ["@", "1; @", "@ if 1", "@->{a}", "if (1) { @ }", "[map { @ } 1]", "[map { 1; @ } 1]"]
    places += ["[map {; @ } 1]", "[map({ @ } 1)]"]
    cases = itertools.product(places, keys, [",", " =>", " # c\n,"])
    assert_agrees([place.replace("@", f"{{ {key}{comma} 2 }}") for place, key, comma in cases], 90)


def test_list_assignment():
    targets = ["()", "my ($x)", "my ($x, $y)", "my ($x, @y)", "my %y", "($v[1], $$r{k})"]
    targets += ["@v[0, 1]", "(my $x, @$r{'k'})", "@v"]
    sources = [
        "()",
        "(1, 2, 1, 4)[0 .. 1]",
        "@list[0, 1]",
        "split /,/, 'a,,,'",
        "(split //, 'abcd')",
    ]
    sources += ["(split(/,/, 'a,b,c,d'),)"]
    sources += [f"split(/,/, 'a,b,c,d,,', {limit})" for limit in ("0", "-1", "2", "$none")]
    cases = itertools.product(["scalar", ""], targets, sources)
    codes = [
        f"my (@v, $r); [{context}({target} = {source})]"
        for context, target, source in cases
        if (context, target) != ("", "my %y")  # Perl's hashes have no order.
    ]
    assert_agrees(codes, len(codes))


def test_functions_on_text():
    numbers = ["", "0", "x1f", "0X1F", "0b102", "b1", "o17", " 12", "1_2__3", "_1", "-1", "789"]
    codes = [f"{name}('{number}')" for name in ("hex", "oct") for number in numbers]
    searches = itertools.product(["index", "rindex"], ["", "a", "ab", "z"], ["", -3, -1, 0, 2, 9])
    codes += [f"{name}('abab', '{part}', {start})" for name, part, start in searches]
    classes = [r"\s", r"\S+", r"\d+", r"\w", r"[\s,]+", r"[-a]", r"[a-]", r"[^\d-]", r"[\]^]", " +"]
    splits = itertools.product(classes, [-1, 0, 2])
    codes += [f"[split /{pattern}/, ' a-12, ]b^  ', {limit}]" for pattern, limit in splits]
    assert_agrees(codes, len(codes))


def test_context_scope_and_references():
    codes = [
        "[(my $n = 5), $n]",
        "my $x = 1; if ((my $x = 2) > 1) { $x } else { 0 }",
        "my $x = 1; if ($n) { my $x = 2 } $x",
        "[map { if ($_ > 1) { ($_, $_) } } 1, 2]",
        "[map { unless ($_) { 'z' } elsif ($_ > 1) { 'b' } } 0, 1, 2]",
        "[map { if ($_) { } else { 1 } } 0, 1]",
        "if ($n) { return 1 } 2",
        "[+(1, 2) x 2, index('abc', 'c', ~0), split '[ ]', ' a b']",
        "[sort { $b <=> $a } '1.0', 2, '1', '01']",
        "[sort({ length $a <=> length $b or $a cmp $b } qw(bb c aa))]",
        "[reverse sort { lc $a cmp lc $b } qw(b A a B)]",
        "[map { join '', sort { $a * $_ <=> $b * $_ } 2, 1, 3 } 1, -1]",
        "my %h; @h{qw(a b c)} = 1 .. 3; [delete @h{qw(a z)}, delete $h{b}, \\%h]",
        "my $r; push @{$r->{k}}, 1, 2; unshift @{$$r{k}}, 0; ${$r}{j}[1] = $#{$r->{k}}; $r",
        'my $r = [1, [2]]; "$$r[0] ${$r}[1][0] $$r[1]->[0] @{$r}[0, 0] $#$r"',
        "my @v = (1, 2); @v[0, 1] = @v[1, 0]; [scalar(@v[0, 1]), @v[()], @v[-1, 5]]",
        "my $x = 6; [$x <<= 2, 0]->[1] + ($x >>= 1) * 0; $x |= 1; $x &= 7; $x ^= 2",
        r"[q(\(\\\n), qq<\<$n\t>, q!\!!, qw(a\\b)]",
    ]
    assert_agrees(codes, len(codes))


PIECES = [
    *["a", "B", " ", "-", "\\n", "\\t", "\\\\", "\\$", "\\@", "\\x41", "\\x{263A}", "\\101"],
    *["\\e", "\\0", "\\cA", "\\q", "\\Uab", "\\LCD", "\\Qa.b", "\\E", "\\uab", "\\lCD", "\\L\\uAB"],
    *["$s ", "${s}", "$n.", "$list[1]", "$list[-1]", "$map{k}", "$map{'k'}", "$none ", "$#list "],
    *["@list[0,1] ", "@map{'k'} "],
    *["@ ", "%map", "#", "{", "}", "\\N{U+41}", "_M_"],
]


def test_generated_strings():
    rng = random.Random(0)
    strings = ["".join(rng.choices(PIECES, k=rng.randint(1, 5))) for _ in range(200)]
    # Perl cannot compile \L\u after another modifier.
    strings = [string for string in strings if string.rfind("\\L\\u") < 1]
    texts = [f"%macro _M_ '$n,'\nv = \"{string}\"\n" for string in strings]
    different, accepted = disagreements(texts)
    assert different == []
    assert accepted > len(texts) * 0.8


def token(rng):
    return rng.choice([*"abcdefgh", "Word", "1.5", "/x/y", "'q r'", '"M1 M2"', "eval { 1 . 'M1' }"])


def value(rng, depth):
    kind = rng.random() if depth else 0
    if kind < 0.6:
        return token(rng)
    if kind < 0.7:
        return rng.choice(["<<E\nM1\\tx\nE\n", "<<'E'\nM1\\tx\nE\n"])
    if kind < 0.85:
        items = (value(rng, depth - 1) for _ in range(rng.randint(0, 3)))
        return f"[ {rng.choice([' ', ', ']).join(items)} ]"
    return f"{{ {statements(rng, depth - 1, 0)} }}"


def statements(rng, depth, least, declarations=False):
    made = []
    for _ in range(rng.randint(least, 3)):
        kind = rng.random()
        if declarations and kind < 0.45:
            names = " ".join(token(rng) for _ in range(rng.randint(1, 2)))
            made.append(f"{names} {{ {statements(rng, depth, 0)} }}")
        elif declarations and depth and kind < 0.55:
            made.append(f"{{ {statements(rng, depth - 1, 1, True)} }}")
        elif kind < 0.85:
            made.append(f"{token(rng)} {rng.choice(['=', '=>'])} {value(rng, depth)}")
        elif kind < 0.92:
            made.append(f"%macro {rng.choice(['M1', 'M2'])} {rng.choice('xyz')}")
        else:
            name = rng.choice(["", "parameter", "macro", "declaration", "param"])
            made.append(f"%warnings {name} {rng.choice(['on', 'off', 'off'])}")
    return "".join(text + rng.choice(["\n", " ", ";", ",\n", "\n# c\n"]) for text in made)


def test_generated_files():
    rng = random.Random(0)
    texts = [statements(rng, 2, 1, True) + "\n" for _ in range(200)]
    different, accepted = disagreements(texts, are_expressions=False)
    assert different == []
    assert accepted > len(texts) * 0.6


def test_the_module_reads_what_we_write():
    rng = random.Random(0)
    pieces = [
        "'",
        '"',
        "\\",
        "\\\\",
        "$x",
        "@x",
        "%",
        "#",
        " ",
        "a",
        "\n",
        "\t",
        "\r",
        "{",
        "<<E",
        ";",
    ]
    words = ["".join(rng.choices(pieces, k=rng.randint(0, 4))) for _ in range(300)]
    data = [{"s": {"k": word, "l": [word], word or "m": "v"}} for word in words]
    texts = [inigram.dumps(values, "scoped") for values in data]
    for values, old in zip(data, itertools.cycle(["'x'", '"x"', "<<E\nx\nE", "<<'E'\nx\nE"])):
        document = inigram.parse(f"s {{ k = {old}\n}}\n", "scoped")
        document["s"]["k"] = values["s"]["k"] + "\n"
        texts.append(str(document))
    assert disagreements(texts, are_expressions=False) == ([], len(texts))


def test_no_macro_acts_on_what_we_write():
    olds = ["x", "'x'", '"x"', "<<E\nx\nE", '<<"E" # c\nx\nE', "<<'E'\nx\nE"]
    forms = ["{}", "{} isn't set", 'a "{}"\\', "$x {}\n", "it's\r{}\n"]
    texts, wanted = [], []
    for macro, old, form in itertools.product(["HOME", "@HOME@", "$(H)", "Q"], olds, forms):
        word = form.format(macro)
        document = inigram.parse(f"%macro '{macro}' /srv\ns {{ k = {old}\n}}\n", "scoped")
        document["s"]["k"] = word
        document["s"][word] = [word]
        texts.append(str(document))
        wanted.append({"s": {"k": word, word: [word]}})
    assert ask_perl("batch.pl", texts) == wanted


@pytest.mark.parametrize(
    "text",
    [
        'a = eval { my $s = "a b"; $s =~ s/ /_/; $s }',
        "a = eval { [ 'k=v; x=y' =~ /(\\w)=(\\w)/g ] }",
        "a = eval { my $t = 0; for my $i (1 .. 4) { $t += $i } $t }",
        'a = eval { $base = 80; sub port { $base + shift } 1 }\nb = eval { port(1) }\nc = "$base"',
        "a = eval { $n++ }\nb = <<E\n$n @{[ $s =~ tr/a-z//  ]}\nE\n",
        "a = eval { k => 1 }\nb = eval { 1, 2 }\nc = eval { [ keys %ENV ] }",
    ],
)
def test_real_perl_beyond_the_subset(text):
    (wanted,) = ask_perl("batch.pl", [text + "\n"])
    assert as_text(inigram.loads(text, WITH_PERL)) == wanted

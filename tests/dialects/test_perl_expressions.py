"""The evaluator. The expected values are Perl's; owners/test_config_scoped.py asks Perl itself."""

import copy
import time
from dataclasses import make_dataclass
from typing import Any, Literal

import pytest

import inigram

VARIABLES = {
    "ports": {80: "http"},
    "n": 3,
    "flag": True,
    "list": (10, "b"),
    "map": {"k": {"deep": [1, 2]}},
}


def evaluate(code, **options):
    dialect = inigram.Scoped(**{"variables": VARIABLES, **options})
    return inigram.loads(f"v = eval {{ {code} }}", dialect)["_GLOBAL"]["v"]


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ("[0x1F, 0b11, 017, 0o17, 1_000, 1.5e3, .5]", [31, 3, 15, 15, 1000, 1500, 0.5]),
        ("[6/2, 7/2, -7 % 3, 7 % -3, 2**-1, -2**2, 2**3**2]", [3, 3.5, 2, -2, 0.5, -4, 512]),
        (
            "[0.1 + 0.2, '' . (0.1 + 0.2), '' . 1e21, 1/3 . '']",
            [0.3, "0.3", "1e+21", "0." + "3" * 15],
        ),
        ("18446744073709551615 + 1", 1.84467440737096e19),
        ("['3 dogs' + 1, 'x' + 0, '0x10' + 0, -'foo', - '-1']", [4, 0, 0, "-foo", 1]),
        ("[map { $_ ? 1 : 0 } '0', '', '0.0', '00', 0.0, undef]", [0, 0, 1, 1, 0, 0]),
        ("[1 < 2, 1 > 2, 10 <=> 9, 10 cmp 9, !1]", [1, "", 1, -1, ""]),
        ("[0 || 'a', 0 // 'a', undef // 'a', 1 && 'b']", ["a", 0, "a", "b"]),
        ("['a' .. 'c', 'y' .. 'ab', '09' .. '10', 2 .. 1]", [*"abcyz", "aa", "ab", "09", "10"]),
        ("['-' x 3, ('a', 'b') x 2, qw(c) x 0]", ["---", "a", "b", "a", "b"]),
        ("[scalar(@list), $#list, $list[-1], $list[9], $flag]", [2, 1, "b", None, 1]),
        ("[$map{k}{deep}[1], $map{'k'}->{deep}->[0], scalar(%map)]", [2, 1, 1]),
        ("my %h = (a => 1); $h{b} = 2; [keys %h]", ["a", "b"]),
        ("my ($x, @y) = (1, 2, 3); $x += 4; $y[3] = $x; \\@y", [2, 3, None, 5]),
        ("return 1 unless $n; return 2 if $n; 3", 2),
        ("(4, 5, 6)", 6),
        ("$n == 3 || die 'no'", 1),
        ("'<' . join '-', map { uc } reverse qw(a b)", "<B-A"),
        ("length 'abc' . 'd' > 3 ? 'long' : 'short'", "long"),
        ("[substr('abcd', -3, 2), substr('ab', 3), int(-2.7), abs(-2)]", ["bc", None, -2, 2]),
        ("sprintf '%-3s|%03d|%.2f|%#x|%%|%*s', 'a', 7, 2.5, 255, 2, 'b'", "a  |007|2.50|0xff|%| b"),
        ("[split(/\\./, 'a.b..'), split(' ', ' c  d'), split(//, 'ef')]", [*"abcdef"]),
        ("gmtime(86400)", "Fri Jan  2 00:00:00 1970"),
        ("(gmtime 0)[5] + 1900", 1970),
        ("{ if => 1, time => word }", {"if": 1, "time": "word"}),
        ('"$n ${n}x @list @{[ $n + 1 ]} $map{k}{deep}[0]"', "3 3x 10 b 4 1"),
        ("# a } in a comment\n '}'", "}"),
        ("$unknown", ""),
        ("[not(0) ? 'a' : 'b', not(1) || 1]", ["a", 1]),
        ("my ($user, $password) = split /:/, 'root:'; $password // 'unset'", ""),
        ("[qw(#fff it's), split(/#/, 'a#b')]", ["#fff", "it's", "a", "b"]),
        ("[map { { $_ => $ports{$_} } } keys %ports]", [{"80": "http"}]),
        ("scalar(() = split /,/, 'a,b,c')", 1),
        ("scalar(my ($x, $y) = (split /,/, 'a,b,c,d', 0))", 3),
        ("[(my $n = 5), $n]", [5, 3]),
        ("my $r; $r->{k}[1] = 2; $r", {"k": [None, 2]}),
        ("[qw(a\\\\b)]", ["a\\b"]),
        ("[1 << 2 + 1, 256 >> 4, 1 | 6 & 3, 5 ^ 1, '12' | 1, 1 << 64]", [8, 16, 3, 4, 13, 0]),
        ("my $x = 1; $x <<= 4; $x |= 3; $x &= ~1; $x ^= 4; $x >>= 1", 11),
        ("[q(a(b) $n), qq[$list[0]\\t], q/\\/\\\\\\n/]", ["a(b) $n", "10\t", "/\\\\n"]),
        ("[q{it's #1}, qq{\"$map{k}{deep}[0]\\}}]", ["it's #1", '"1}']),
        ("[@list[1, 0], @ports{80, 81}, qw(a b)[1]]", ["b", 10, "http", None, "b"]),
        ("my $r = [4, {k => 5}]; [$$r[0], ${$r}[1]{k}, @$r[0, 0], $#$r]", [4, 5, 4, 4, 1]),
        ('my $r = [4, 5]; "$$r[0] ${$r}[1] @$r[1, 0] @list[0] $#{$r}"', "4 5 5 4 10 1"),
        ("my %h; @h{qw(a b)} = (1, 2); \\%h", {"a": 1, "b": 2}),
        ("if ($n < 2) { 'a' } elsif ($n < 4) { 'b' } else { 'c' }", "b"),
        ("my $x = 1; unless ($x) { $x = 2 } else { my $x = 3 } if (1) { $x += 4 } $x", 5),
        ("[sort(10, 9), sort { $b <=> $a } 9, 10, 11]", [10, 9, 11, 10, 9]),
        ("[exists $map{k}{deep}, exists $map{no}{deep}, values %ports]", [1, "", "http"]),
        ("[sqrt 16, hex 'fF', oct '0755', oct '0b11', ord 'A', chr 97]", [4, 255, 493, 3, 65, "a"]),
        ("[index('abab', 'b', 2), rindex('abab', 'a'), index 'a', 'z']", [3, 2, -1]),
        ("my @a = 1; push @a, 2, 3; unshift @a, 0; [pop @a, shift @a, @a]", [3, 0, 1, 2]),
        ("my %h = (a => 1); push @{$h{b}}, delete $h{a}; \\%h", {"b": [1]}),
        ("[split(/\\s+/, ' a  b'), split /[,;]/, 'c;,d']", ["", "a", "b", "c", "", "d"]),
        (" + ".join(["1"] * 2000), 2000),
    ],
)
def test_value(code, value):
    assert repr(evaluate(code)) == repr(value)


@pytest.mark.parametrize(
    ("code", "named"),
    [
        ("system('true')", '"system"'),
        ("`true`", '"`"'),
        ("rand", '"rand"'),
        ("open my $f, '<', 'x'", '"open"'),
        ("print 1", '"print"'),
        ("while (1) { 2 }", '"while"'),
        ("if (1) { { $n => 1 } }", "bare block"),
        ("sort @list", "scalar context"),
        ("[sort { $a > $b } 3, 1, 2]", "no order"),
        ("[sort { return 1 } 1, 2]", "return within sort"),
        ("$n =~ /3/", '"=~"'),
        ("$n++", '"++"'),
        ("'12' | '1'", "two strings"),
        ("defined &f", '"&f"'),
        ("q,a,", '"q"'),
        ("$n->method", '"method"'),
        ("$n = 4", "without my"),
        ("$list[0] = 4", "without my"),
        ("1 .. 3", "scalar context"),
        ("1.2.3", "version"),
        ("{ $n => 1 }", "bare block"),
        ("{ a, 1 }", "bare block"),
        ("[map {; { $_ => 1 } } 1]", "bare block"),
        ("() = split /,/, 'a,b', 1 - 1", "works out as 0"),
        ("{ 1.5 => 1 }", "bare block"),
        ("{ $n => 1 } if 1", "bare block"),
        ("map { my $k = $_; { $k => 1 } } qw(a b)", "bare block"),
        ("$map{qw(a b)}", "list as a hash key"),
        ("split /a|b/, 'a b'", "not fixed text"),
        ("sprintf '%vd', 1", '"%v"'),
        ("%$map{k}", "keys and values"),
    ],
)
def test_what_is_not_built_in_is_named_at_its_line(code, named):
    with pytest.raises(inigram.ExpressionError) as caught:
        evaluate(f"1;\n\n {code}")
    assert caught.value.line == 3
    assert named in caught.value.message
    assert "evaluate option" in caught.value.message


@pytest.mark.parametrize(
    ("code", "says"),
    [
        ("1 / 0", "division by zero"),
        ("1 % 0", "modulus by zero"),
        ("9**9**9", "not a finite number"),
        ("[1] + 1", "list or hash"),
        ("$n->[0]", "not a reference"),
        ('"\\x{110000}"', "Unicode"),
        ("die 'stop ', $n", "stop 3"),
        ("1 +", "ends before"),
        ('"$owner\'s files"', r'"\$owner\'" cannot be read'),
        ('"@all::hosts"', '"@all::" cannot be read'),
        ('"$$"', "cannot be read in a string"),
        ('"@list[0][1]"', "cannot be read in a string"),
    ],
)
def test_errors(code, says):
    with pytest.raises(inigram.ExpressionError, match=says):
        evaluate(code)


def test_a_line_is_right_after_macros_of_other_lengths():
    with pytest.raises(inigram.ExpressionError) as caught:
        inigram.loads("%macro M '1 +\n\n 1'\nv = eval { M;\n M; die }", "scoped")
    assert (caught.value.line, caught.value.column) == (5, 5)


def test_the_callers_variables_are_never_changed_nor_handed_out():
    variables = {"list": [[1]]}
    original = copy.deepcopy(variables)
    evaluate("my @copy = @list; $copy[0] = 2; \\@list", variables=variables)[0].append(9)
    assert variables == original


def test_evaluate_takes_over_the_block_after_macros():
    dialect = inigram.Scoped(evaluate=lambda code: [code])
    values = inigram.loads("%macro M x\nv = eval { s/{M}/'/r }", dialect)
    assert values == {"_GLOBAL": {"v": [" s/{x}/'/r "]}}
    assert (
        len(inigram.loads('a = eval { $x =~ /"/ } b = eval { $x =~ /"/ }', dialect)["_GLOBAL"]) == 2
    )
    with pytest.raises(inigram.ExpressionError, match=r":2:5: .*division by zero"):
        inigram.loads("\nv = eval { }", inigram.Scoped(evaluate=lambda code: 1 / 0))


def test_booleans_that_are_handed_on_stay_booleans():
    text = 'l=[true,false]\na=!e val("l")\nb=!e [reverse @l]\nc=!e $l[1]\nd=!e "@l" . ($l[0] + 1)'
    _, *values = inigram.loads(text, "iod")["GLOBAL"].values()
    assert repr(values) == "[[True, False], [False, True], False, '1 2']"
    assert evaluate("+{ k => $off[0] }", variables={"off": [False]})["k"] is False


def test_false_is_a_plain_string_without_a_schema():
    assert type(evaluate("1 > 2")) is str
    assert type(evaluate("[{ k => !1 }]")[0]["k"]) is str


@pytest.mark.parametrize(
    ("dialect", "form"), [("iod", "on=!e {}"), ("scoped", "on = eval {{ {} }}")]
)
@pytest.mark.parametrize(
    ("code", "kind", "value"),
    [
        ("1 > 2", bool, False),
        ("1 < 2", bool, True),
        ("1 && defined undef", bool | None, False),
        ("!1", Literal[False, "auto"], False),
        ("!1", Literal[False, "auto"] | None, False),
        ("[!1, !0]", list[bool], [False, True]),
        ("!1", str, ""),
        ("!1", Any, ""),
        ("!1", int | None, None),
    ],
)
def test_false_in_a_schema(dialect, form, code, kind, value):
    schema = make_dataclass("Schema", [("on", kind)])
    got = inigram.loads(form.format(code), dialect, schema=schema).on
    assert (got, type(got)) == (value, type(value))


@pytest.mark.parametrize("text", ["on=", "on=!e ''", "on=!e '' . !1"])
def test_an_empty_value_is_not_false(text):
    with pytest.raises(inigram.SchemaError):
        inigram.loads(text, "iod", schema=make_dataclass("Schema", [("on", bool)]))


@pytest.mark.filterwarnings("error")
def test_only_check_warns_of_an_unknown_variable_in_a_string_in_code(tmp_path):
    path = tmp_path / "a.cfg"
    path.write_text('v = eval { my $x; [$unset, map { "$x$_ me@example.org" } 1, 2] }')
    assert inigram.load(path, "scoped") == {"_GLOBAL": {"v": [None, "1 me.org", "2 me.org"]}}
    found = [(fault.code, fault.column) for fault in inigram.check(path, "scoped")]
    assert found == [("unknown-variable", 42)]


@pytest.mark.parametrize(
    "code",
    [
        "$list[" * 9 + "0" + "]" * 9,
        "$map" + "{k}" * 9,
        "(0)[" * 9 + "0" + "]" * 9,
        "my $r; $r->" + "[0]" * 9 + " = 1",
    ],
)
def test_subscripts_count_towards_the_depth(code):
    with pytest.raises(inigram.LimitError, match="nesting"):
        inigram.loads(f"v = eval {{ {code} }}", "scoped", limits=inigram.Limits(depth=8))


def test_iod_finds_the_comment_after_any_quotes():
    text = "q=8\na=!e q(it's;#) . qq{$q} ; b\nc=!e $q / 2 ; 1/2\n"
    assert inigram.loads(text, "iod") == {"GLOBAL": {"q": "8", "a": "it's;#8", "c": 4}}


def test_time(monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 90.5)
    assert evaluate("[time, time(), time - 30, time / 2]") == [90, 90, 60, 45]


@pytest.mark.parametrize(
    "code",
    [
        "push @list, 1",
        "shift @$list",
        "my $r = \\@list; pop @$r",
        "my @copy = @list; unshift @{$copy[0]}, 1",
        "my @copy = @list; $copy[0][0] = 2",
        "map { @$_ = () } @list",
        "delete $map{k}",
        "my %copy = %map; delete @{$copy{k}}{'deep'}",
        "my $r = $map; $$r{new}{k} = 1",
        "@map{'k'} = 1",
    ],
)
def test_changing_the_callers_variables_is_refused(code):
    variables = {"list": [[1]], "map": {"k": {"deep": 1}}}
    original = copy.deepcopy(variables)
    with pytest.raises(inigram.ExpressionError, match="changing"):
        evaluate(code, variables=variables)
    assert variables == original


@pytest.mark.parametrize(
    ("code", "limit"),
    [
        ("my @a = 1; map { push @a, @a } 1 .. 60", "steps"),
        ("my @a; @a[1e12, 0] = 1", "steps"),
        ("[sort { $a % 7 <=> $b % 7 } 1 .. 2000]", "steps"),
        ("my $s = 'x' x 1e5; [sort(($s) x 100)]", "steps"),
        ("my $s = 'x' x 1e5; map { rindex $s, 'y' } 1 .. 100", "steps"),
        ("split /\\d/, '1' x 1e5", "steps"),
        ("my $r = []; push @$r, $r; $r", "depth"),
        ("if (1) {" * 101 + "}" * 101, "depth"),
        ("@list[" * 101 + "0" + "]" * 101, "depth"),
    ],
)
def test_limits(code, limit):
    with pytest.raises(inigram.LimitError, match=f"{limit}="):
        inigram.loads(f"v = eval {{ {code} }}", "scoped", limits=inigram.Limits(steps=10_000))

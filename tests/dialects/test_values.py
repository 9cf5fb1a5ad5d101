"""Values that take more than a conformance case to check: variables, merges and long JSON."""

import json
import os
import pwd

import inigram


def test_a_merge_passes_over_nested_sections():
    text = "[a.b]\n[a]\nk=1\n[c]\n;!merge a\nb=2\n[d]\n"
    values = inigram.loads(text, inigram.IOD(nested=True))
    assert values == {"a": {"b": {}, "k": "1"}, "c": {"b": "2", "k": "1"}, "d": {"k": "1"}}


def test_long_json():
    items = [f"a ; {number}" for number in range(2500)]
    document = inigram.parse(f"k = {json.dumps(items)} ; c", "iod")
    assert document["GLOBAL"]["k"] == items
    document["GLOBAL"]["k"] = "v"
    assert str(document) == "k = v ; c"


def test_a_users_home_folder():
    user = pwd.getpwuid(os.getuid())
    values = inigram.loads(f"a = ~{user.pw_name}/x/", "iod")
    assert values["GLOBAL"]["a"] == os.path.join(user.pw_dir, "x")


def test_a_som_file_hands_its_variables_on_and_leaves_the_environment(write):
    project = inigram.load(write("Moon.SOM", "My Game\n0\nDATA=%GAME%/data\n"), "auto")
    assert "DATA" not in os.environ
    values = inigram.loads("a=%DATA%", inigram.SOM(variables=project))
    assert values == {"": {"a": "My Game/data"}}


def test_copies_of_a_value_are_apart():
    merged = inigram.loads("[a]\nx=[1]\n[b]\n;!merge a\n", "iod")
    inherited = inigram.loads("x=[1]\na {}\nb {}", "scoped")
    for values in (merged, inherited):
        assert values["a"]["x"] == values["b"]["x"]
        assert values["a"]["x"] is not values["b"]["x"]


def test_php_takes_constants_and_variables():
    dialect = inigram.PHP(evaluate=True, constants={"ON_CALL": 4}, variables={"A": "b"})
    assert inigram.loads("k = ON_CALL | 1\nm = ${A}${HOME}", dialect) == {"": {"k": "5", "m": "b"}}

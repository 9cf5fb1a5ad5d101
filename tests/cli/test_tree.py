"""`inigram tree` prints the parse tree."""

import json


def test_tree(write, command):
    path = write("a.iod", "[s]\r k = 1 ; c")
    assert command("tree", path).stdout.splitlines()[3:] == [
        "  key 2:2-2:11",
        '    NAME 2:2-2:3 "k"',
        '    TEXT 2:6-2:7 "1"',
        '    COMMENT 2:8-2:11 "; c"',
    ]
    key = json.loads(command("tree", path, "--format", "json").stdout)["children"][1]
    assert (key["rule"], key["line"], key["children"][1]["start_pos"]) == ("key", 2, 9)
    assert 'the "]"' in command("tree", write("b.iod", "[s")).stderr


def test_the_tree_can_show_its_comments(write, command):
    file = write("named.conf", "# a\nx { /* b */ y; };\n")
    assert "COMMENT" not in command("tree", file).stdout
    lines = command("tree", file, "--comments").stdout.splitlines()
    assert [line for line in lines if "COMMENT" in line] == [
        '  COMMENT 1:1-1:4 "# a"',
        '      COMMENT 2:5-2:12 "/* b */"',
    ]

"""What the conformance cases of som cannot show: isolation, and edits of a .som file."""

import pytest

import inigram


def test_isolation_hides_where_the_file_is(write):
    file = write("Keep.som", "A=%SOM% %CD% %TITLE%\n")
    assert inigram.load(file, "som", isolated=True) == {"": {"A": "%SOM% %CD% Keep"}}


def test_an_edit_keeps_the_predefined_variables(write):
    document = inigram.edit(write("Keep.som", "GAME=Moon\n0\nINI=%TITLE%.ini\n"), "som")
    document[""]["DISC"] = "1"
    assert str(document) == "GAME=Moon\n1\nINI=%TITLE%.ini\n"
    assert document[""]["INI"] == "Keep.ini"


def test_no_edit_makes_a_switch_the_disc():
    document = inigram.parse("A=1\nB=2\nswitch\n", inigram.SOM(defines=True))
    with pytest.raises(inigram.WriteError):
        del document[""]["A"]

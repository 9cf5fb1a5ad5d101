"""The names that the package exports, which it imports lazily."""

import inigram


def test_the_public_names_are_all_there():
    assert sorted(" ".join(inigram._HOMES.values()).split()) == sorted(inigram.__all__)
    assert all(getattr(inigram, name) for name in inigram.__all__)

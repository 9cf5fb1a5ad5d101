"""The four promises of editing, over generated files and edits in every dialect."""

import copy

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import inigram
from support.dialects import DIALECTS, section_for
from support.strategies import any_file, awkward_text, names, scalars, tidy_file, values

pytestmark = [
    pytest.mark.parametrize("dialect", DIALECTS),
    pytest.mark.filterwarnings("ignore::inigram.ConfigWarning"),
]


def paths_in(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from paths_in(item, (*path, step))


def at(value, path):
    for step in path:
        value = value[step]
    return value


def leaves(data):
    return {p: at(data, p) for p in paths_in(data) if not isinstance(at(data, p), dict | list)}


def reads_as(written, read, inherits=False):
    """Equal, but for the one loosening, and for what a section inherits."""
    if isinstance(written, dict) and isinstance(read, dict):
        complete = inherits or read.keys() == written.keys()
        return complete and all(reads_as(v, read.get(k, ...), inherits) for k, v in written.items())
    if isinstance(written, list) and isinstance(read, list):
        return len(written) == len(read) and all(map(reads_as, written, read))
    if written == [] and read == {}:  # Braces that were emptied no longer show what they held.
        return True
    if isinstance(written, int | float) and isinstance(read, str):
        return str(written).lower() == read
    return type(written) is type(read) and written == read


def parse_or_skip(content, dialect):
    try:
        return inigram.parse(content, dialect, isolated=True)
    except inigram.Error:
        assume(False)


@given(data=st.data(), encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]))
def test_an_unedited_document_gives_back_its_bytes(dialect, data, encoding):
    if DIALECTS[dialect].byte_order_marks == ():
        encoding = "utf-8"
    text = data.draw(tidy_file(dialect) | any_file(dialect))
    document = parse_or_skip(text.encode(encoding), dialect)
    assert str(document) == text
    assert bytes(document) == text.encode(encoding)
    for path in leaves(document.to_dict()).keys() - document._state.index.reader.locks:
        at(document, path[:-1])[path[-1]] = at(document, path)
    assert str(document) == text


@given(data=st.data())
def test_setting_a_value_changes_only_its_own_text(dialect, data):
    text = data.draw(tidy_file(dialect))
    document = inigram.parse(text, dialect)
    entries = document.entries()
    single = [e for e in entries if e.raw and [x.path for x in entries].count(e.path) == 1]
    single = [e for e in single if e.path in leaves(document.to_dict()) and e.raw[0] not in "\r\n"]
    single = [e for e in single if "# n" not in e.raw]  # A comment in a value outlives the value.
    single = [e for e in single if e.path not in document._state.index.reader.locks]
    assume(single)
    entry = data.draw(st.sampled_from(single))
    at(document, entry.path[:-1])[entry.path[-1]] = "fresh"
    (raw,) = (e.raw for e in document.entries() if e.path == entry.path)
    assert str(document).replace(raw, entry.raw, 1) == text
    if entry.raw[0] in "'\"":
        quotes = "'''" if entry.raw.startswith("'''") else entry.raw[0]
        assert raw == quotes + "fresh" + quotes


@given(data=st.data())
def test_edits_read_back_and_leave_the_other_values(dialect, data):
    document = parse_or_skip(data.draw(tidy_file(dialect) | any_file(dialect)), dialect)
    for _ in range(data.draw(st.integers(1, 4))):
        before, text = document.to_dict(), str(document)
        holders = [p for p in paths_in(before) if isinstance(at(before, p), dict | list)]
        path = data.draw(st.sampled_from(holders))
        holder, old = at(document, path), at(before, path)
        steps = (
            st.sampled_from([*old] if isinstance(old, dict) else range(len(old))) if old else None
        )
        action = data.draw(
            st.sampled_from(["new", "set", "delete", "rename", "add"][: 5 if old else 1])
        )
        step = data.draw(names if action == "new" else steps)
        value = data.draw(names if action == "rename" else scalars | values)
        try:
            if isinstance(old, list) and action in ("new", "add", "rename"):
                action, step = "set", len(old)
                holder.append(copy.deepcopy(value))
            elif action == "delete":
                del holder[step]
            elif action in ("rename", "add"):
                getattr(holder, action)(step, copy.deepcopy(value))
            else:
                holder[step] = copy.deepcopy(value)
        except inigram.WriteError:
            assert (str(document), document.to_dict()) == (text, before)
            continue
        after = inigram.loads(str(document), dialect, isolated=True)
        assert repr(sorted(leaves(document.to_dict()).items(), key=str)) == repr(
            sorted(leaves(after).items(), key=str)
        )
        assert document.to_dict() == after
        if action in ("new", "set"):
            inherits = dialect == "scoped" or "merge" in text or "DEFAULT" in text
            assert reads_as(value, at(after, (*path, step)), inherits)
        if action == "rename":
            assert at(after, (*path, value)) == old[step]
        if not any(sign in text for sign in ("merge", "DEFAULT", "${", "!e")):
            edited = path if isinstance(old, list) else (*path, step)
            others = {p: v for p, v in leaves(before).items() if p[: len(edited)] != edited}
            assert others.items() <= leaves(after).items()


@given(data=st.data(), text=awkward_text)
def test_any_text_on_one_line_can_be_written(dialect, data, text):
    """So that the test above cannot pass by refusing everything."""
    section = section_for(dialect)
    assume(not {"\n", "\r", "\0"} & set(text))
    assume(dialect not in ("classic", "ini", "systemd") or text == text.strip())
    assume(dialect != "systemd" or not text.endswith("\\"))
    assume(dialect != "desktop" or not text.startswith("\f"))  # GLib has no escape for it.
    document = inigram.parse(data.draw(tidy_file(dialect)), dialect)
    name = data.draw(st.sampled_from(["a", "b", "new"]))
    assume(not isinstance(document[section].get(name), inigram.Table) and "${" not in str(document))
    assume((section, name) not in document._state.index.reader.locks)
    document[section][name] = text
    allowed = [text, ["", text]] if dialect == "systemd" else [text]  # A reset is kept.
    assert inigram.loads(str(document), dialect)[section][name] in allowed


@given(
    data=st.dictionaries(names, st.dictionaries(names, scalars | values, max_size=3), max_size=2)
)
def test_what_dumps_writes_reads_back(dialect, data):
    if not DIALECTS[dialect].has_sections:
        data = {"": next(iter(data.values()), {})}
    try:
        text = inigram.dumps(data, dialect)
    except inigram.WriteError as error:
        assert str(error).startswith('"')  # It names the path.
    else:
        read = inigram.loads(text, dialect, isolated=True)
        if not DIALECTS[dialect].has_sections:
            data = {"": {}, **data}
        assert reads_as(data, read)

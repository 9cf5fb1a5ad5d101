"""What a save does to the file system. docs/guide/saving.md has the rules."""

import errno
import os
import pickle
import struct
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import pytest

import inigram
from inigram._base.files import locks
from inigram._kit.file_names import has_name

fcntl = pytest.importorskip("fcntl")
resource = pytest.importorskip("resource")

OWNER, MEMBER, GROUP = 54321, 54322, 54323
ACCESS, DEFAULT = "system.posix_acl_access", "system.posix_acl_default"
OLD, NEW = "[s]\nk = 1\n", "[s]\nk = 2\n"
IN_PLACE = "in_place=True (--in-place)"

needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as other users")
both_ways = pytest.mark.parametrize("in_place", [False, True])


def edited(path, value="2"):
    document = inigram.edit(path, "iod")
    document["s"]["k"] = value
    return document


def store_cache(path):
    source = Path("source.cfg")
    source.write_text("k = 2")
    source.chmod(0o644)
    inigram.Scoped().store_cache(source, path)


WRITERS = {
    "save": lambda path: edited(path).save(),
    "copy": lambda path: inigram.parse(NEW, "iod").save(path),
    "dump": lambda path: inigram.dump({"s": {"k": "2"}}, path, "iod"),
    "cache": store_cache,
}
KEEPERS = ["save", "copy", "dump"]  # A cache is private, whatever was there.


@pytest.fixture
def file(write):
    return write("etc/a.iod", OLD)


@pytest.fixture
def shared(monkeypatch):
    """A file that its group may write, where other users can reach it."""
    with tempfile.TemporaryDirectory() as top, monkeypatch.context() as patch:
        patch.chdir(top)
        path = Path("etc/a.iod")
        path.parent.mkdir()
        path.write_text(OLD)
        for writer in WRITERS.values():
            writer(path)  # Other users may be unable to import what it needs.
        os.unlink("source.cfg")
        path.write_text(OLD)
        os.chown(path, OWNER, GROUP)
        path.chmod(0o660)
        path.parent.chmod(0o777)
        os.chmod(top, 0o777)
        yield path


def start(action):
    """Runs the action in a child. What it returns waits, and gives the child's exception."""
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        try:
            action()
            os.write(writing, pickle.dumps(None))
        except BaseException as error:
            os.write(writing, pickle.dumps(error))
        finally:
            os._exit(0)
    os.close(writing)

    def finish():
        with open(reading, "rb") as pipe:
            outcome = pipe.read()
        os.waitpid(child, 0)
        return pickle.loads(outcome)

    return finish


def as_user(user, action, groups=(GROUP,)):
    def act():
        os.setgroups(groups)
        os.setgid(user)
        os.setuid(user)
        action()

    return start(act)()


def access_of(path):
    status = path.stat()
    attributes = {name: os.getxattr(path, name) for name in os.listxattr(path)}
    return status.st_uid, status.st_gid, status.st_mode, attributes


def let_in(path, attribute, user):
    """Sets an access list, in the form that Linux keeps it in."""
    entries = [(0x01, 6, -1), (0x02, 6, user), (0x04, 4, -1), (0x10, 6, -1), (0x20, 0, -1)]
    value = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, attribute, value)
    except (AttributeError, OSError):
        pytest.skip("needs Linux and a file system with access lists")


def assert_refused(error, path, cause):
    assert isinstance(error, OSError), error
    assert Path(error.filename).resolve() == path.resolve()
    assert cause in str(error)
    assert ".tmp" not in str(error)
    assert (os.listdir(path.parent), path.read_text()) == ([path.name], OLD)


# Which file


@pytest.mark.parametrize("writer", WRITERS)
def test_a_link_is_followed_before_the_dots_that_leave_it(write, writer):
    real, decoy = write("real/z.ini", OLD), write("z.ini", OLD)
    Path("real/sub").mkdir()
    os.symlink("real/sub", "ln")
    WRITERS[writer]("ln/../z.ini")
    assert decoy.read_text() == OLD != real.read_text()


def test_a_dialect_owns_a_file_by_the_folder_that_it_is_in(write):
    class Owner(inigram.IOD):
        file_names = ("real/*.ini",)

    write("real/sub/a", "")
    os.symlink("real/sub", "ln")
    os.symlink("..", "real/up")
    assert has_name("ln/../z.ini", Owner.file_names)
    assert has_name("real/sub/.././z.ini", Owner.file_names)
    assert not has_name("real/up/../z.ini", Owner.file_names)


@pytest.mark.parametrize("path", ["missing/../etc/a.iod", "etc/a.iod/", "new/", "loop"])
def test_a_path_that_open_refuses_writes_nothing(file, path):
    os.symlink("loop", "loop")
    with pytest.raises(OSError) as caught:
        WRITERS["dump"](path)
    assert caught.value.filename == path
    assert (sorted(os.listdir()), file.read_text()) == (["etc", "loop"], OLD)


def test_an_absolute_path_needs_no_working_directory(write):
    path = write("a.cfg", "d { k = 1 }").absolute()
    with mock.patch("os.getcwd", side_effect=FileNotFoundError):
        inigram.edit(path, "scoped").save()
        inigram.Scoped().store_cache(path)


@both_ways
def test_a_pipe_is_written_to(write, in_place):
    os.mkfifo("pipe")
    with open(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        inigram.parse(NEW, "iod").save("pipe", in_place=in_place)
        assert pipe.read() == NEW


# Access


@pytest.mark.parametrize("has_own_list", [False, True])
@pytest.mark.parametrize("writer", KEEPERS)
def test_the_folders_default_access_list_is_not_added(file, writer, has_own_list):
    file.chmod(0o640)
    if has_own_list:
        let_in(file, ACCESS, OWNER)
    let_in(file.parent, DEFAULT, MEMBER)
    before = access_of(file)
    WRITERS[writer](file)
    assert (access_of(file), file.read_text()) == (before, NEW)


def test_a_cache_stays_private_under_a_default_access_list(file):
    let_in(file.parent, DEFAULT, MEMBER)
    store_cache("etc/cache")
    assert os.stat("etc/cache").st_mode & 0o777 == 0o600
    assert ACCESS not in os.listxattr("etc/cache")


def test_an_access_list_that_cannot_be_kept_stops_the_save(file):
    let_in(file, ACCESS, OWNER)
    refusal = PermissionError(errno.EPERM, "no")
    with mock.patch("os.setxattr", side_effect=refusal), pytest.raises(OSError) as caught:
        edited(file).save()
    assert_refused(caught.value, file, "permissions cannot be kept")


@pytest.mark.parametrize(("umask", "mode"), [(0o002, 0o664), (0o077, 0o600)])
@pytest.mark.parametrize("writer", ["copy", "dump"])
def test_a_new_files_mode_follows_the_umask(write, writer, umask, mode):
    previous = os.umask(umask)
    try:
        WRITERS[writer]("new")
    finally:
        os.umask(previous)
    assert os.stat("new").st_mode & 0o777 == mode


@needs_root
@pytest.mark.parametrize("writer", KEEPERS)
@pytest.mark.parametrize(
    ("user", "groups", "folder_mode", "cause"),
    [
        (MEMBER, [GROUP], 0o777, "owner or group"),
        (OWNER, [], 0o777, "owner or group"),
        (MEMBER, [GROUP], 0o1777, "sticky"),
        (OWNER, [GROUP], 0o755, "folder is read-only"),
        (OWNER, [GROUP], 0o711, "folder is read-only"),
    ],
)
def test_a_file_that_cannot_be_replaced_is_saved_in_place(
    shared, writer, user, groups, folder_mode, cause
):
    shared.parent.chmod(folder_mode)
    before = shared.stat()
    error = as_user(user, lambda: WRITERS[writer](shared), groups)
    assert_refused(error, shared, cause)
    assert type(error) is PermissionError
    assert IN_PLACE in str(error)
    assert as_user(user, lambda: edited(shared).save(in_place=True), groups) is None
    assert (shared.stat()[:6], shared.read_text()) == (before[:6], NEW)


@needs_root
def test_a_cache_that_cannot_be_replaced_gets_advice_of_its_own(shared):
    shared.parent.chmod(0o1777)
    error = as_user(MEMBER, lambda: store_cache(shared))
    assert_refused(error, shared, "sticky; name another file as the cache")


@needs_root
def test_the_owner_keeps_a_group_that_is_not_the_first(shared):
    assert as_user(OWNER, edited(shared).save) is None
    assert (shared.stat().st_gid, shared.read_text()) == (GROUP, NEW)


@needs_root
@both_ways
def test_a_read_only_file_is_refused_without_false_advice(shared, in_place):
    shared.chmod(0o440)
    error = as_user(OWNER, lambda: edited(shared).save(in_place=in_place))
    assert_refused(error, shared, "Permission denied")
    assert "in_place" not in str(error)


@needs_root
def test_a_new_file_in_a_read_only_folder_gets_no_false_advice(shared):
    shared.parent.chmod(0o755)
    error = as_user(OWNER, lambda: WRITERS["dump"]("etc/new"))
    assert str(error) == "[Errno 13] Permission denied: 'etc/new'"


@pytest.mark.parametrize("writer", WRITERS)
def test_a_mounted_file_is_saved_in_place(file, writer):
    busy = OSError(errno.EBUSY, "Device or resource busy", ".a.tmp", None, "a.iod")
    with mock.patch("os.replace", side_effect=busy):
        with pytest.raises(OSError) as caught:
            WRITERS[writer](file)
        assert_refused(caught.value, file, "mount point")
        assert caught.value.errno == errno.EBUSY
        edited(file).save(in_place=True)
    assert file.read_text() == NEW


# In place


def test_in_place_grows_shrinks_and_reaches_hard_links(file):
    os.link(file, "twin")
    document = edited(file)
    for value, path in (("a long value", None), ("x", "twin"), ("2", None)):
        document["s"]["k"] = value
        document.save(path, in_place=True)
        assert file.read_text() == Path("twin").read_text() == str(document)
    document.save("new", in_place=True)
    assert Path("new").read_text() == NEW


@both_ways
@pytest.mark.parametrize("change", [lambda path: path.write_text(OLD + "\n"), Path.unlink])
def test_a_changed_file_is_refused(file, in_place, change):
    document = edited(file)
    change(file)
    with pytest.raises(inigram.FileChangedError, match=r"a\.iod: the file changed"):
        document.save(in_place=in_place)
    assert not file.exists() or file.read_text() == OLD + "\n"


@both_ways
@pytest.mark.parametrize("room", [9, 100])
def test_a_write_that_stops_halfway_leaves_the_old_bytes(file, in_place, room):
    document = edited(file, "x" * 200)

    def save():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        document.save(in_place=in_place)

    error = start(save)()
    assert_refused(error, file, "too large")
    assert "damaged" not in str(error)


@pytest.mark.parametrize("failure", [OSError(errno.EIO, "failed"), KeyboardInterrupt()])
def test_a_failed_save_in_place_can_be_tried_again(file, failure):
    document = edited(file, "")
    with mock.patch("os.fsync", side_effect=[failure, None]), pytest.raises(type(failure)):
        document.save(in_place=True)
    assert file.read_text() == OLD
    document.save(in_place=True)
    assert file.read_text() == str(document)


def test_the_error_says_if_the_old_bytes_are_lost(file):
    def fail(handle, data):
        handle.truncate(2)
        raise OSError(errno.EIO, "failed")

    with (
        mock.patch("inigram._base.files.overwriting._fill", fail),
        pytest.raises(OSError) as caught,
    ):
        edited(file).save(in_place=True)
    assert "damaged" in str(caught.value)


# Locks


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(locks, "SAVE_WAIT", 0.01)
    monkeypatch.setattr(locks, "READ_WAIT", 0.01)


@contextmanager
def flocked(path):
    descriptor = os.open(path, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        os.close(descriptor)


@pytest.mark.parametrize("writer", [*WRITERS.values(), lambda p: edited(p).save(in_place=True)])
def test_the_wait_for_a_lock_ends(file, impatient, writer):
    with flocked(file.parent), pytest.raises(TimeoutError) as caught:
        writer(file)
    assert_refused(caught.value, file, "its folder locked")


@both_ways
def test_a_save_that_others_kept_overtaking_is_told_to_read_again(file, impatient, in_place):
    document = edited(file)
    file.write_text("")
    with flocked(file.parent), pytest.raises(inigram.FileChangedError):
        document.save(in_place=in_place)


@both_ways
def test_a_save_in_place_excludes_saves_through_another_folder(file, impatient, in_place):
    os.link(file, "twin")
    with locks.open_locked("twin", writing=True):
        error = start(lambda: edited(file).save(in_place=in_place))()
    assert_refused(error, file, "kept it locked")


@both_ways
def test_a_callers_flock_on_the_file_stops_no_save(file, impatient, in_place):
    with flocked(file):
        edited(file).save(in_place=in_place)
    assert file.read_text() == NEW


def test_a_read_waits_for_a_save_in_place(file):
    def finish_writing(_):
        file.write_text(NEW)
        raise TimeoutError  # It ends the wait, since a child cannot release its parent's lock.

    def read():
        with mock.patch("time.sleep", finish_writing), mock.patch.object(locks, "READ_WAIT", 1e9):
            assert inigram.load(file, "iod") == {"s": {"k": "2"}}

    with locks.open_locked(str(file), writing=True) as handle:
        handle.truncate(2)
        assert start(read)() is None


def test_reading_a_callers_handle_leaves_its_lock(file, impatient):
    with locks.open_locked(str(file), writing=True) as handle:
        inigram.load(handle, "iod")
        assert type(start(lambda: WRITERS["dump"](file))()) is TimeoutError


def test_many_writers_of_both_kinds_lose_no_edit(file):
    def add_keys(writer):
        for number in range(5):
            while True:
                document = inigram.edit(file, "iod")
                document["s"][f"k{writer}-{number}"] = "v"
                try:
                    document.save(in_place=writer % 2 == 0)
                    break
                except inigram.FileChangedError:
                    continue

    edited(file)  # The children then have the grammar.
    children = [start(lambda writer=writer: add_keys(writer)) for writer in range(6)]
    assert [finish() for finish in children] == [None] * 6
    assert len(inigram.load(file, "iod")["s"]) == 31


@both_ways
def test_a_file_system_without_locks_is_written(file, in_place):
    refuse = mock.Mock(side_effect=OSError(errno.ENOLCK, "no locks"))
    with mock.patch.multiple(fcntl, flock=refuse, lockf=refuse):
        edited(file).save(in_place=in_place)
    assert file.read_text() == NEW


# Other systems

WITHOUT_UNIX = """
import os, sys
sys.modules["fcntl"] = None
for name in "chown fchown fchmod geteuid O_NONBLOCK".split():
    delattr(os, name)
for name in "listxattr getxattr setxattr removexattr".split():
    vars(os).pop(name, None)
import inigram

def replace_unless_open(old, new, replace=os.replace):
    for descriptor in range(3, 50):
        for path in (old, new):
            assert not (os.path.exists(descriptor) and os.path.samefile(descriptor, path))
    replace(old, new)

os.replace = replace_unless_open
document = inigram.edit(sys.argv[1], "iod")
for key, in_place in (("a", False), ("b", True)):
    document["s"][key] = "2"
    document.save(in_place=in_place)
"""


def test_saving_needs_nothing_that_windows_lacks(write):
    path = write("a.iod", "[s]\r\nk=1\r\n")
    path.chmod(0o640)
    subprocess.run([sys.executable, "-c", WITHOUT_UNIX, path], check=True)
    assert path.read_bytes() == b"[s]\r\nk=1\r\na=2\r\nb=2\r\n"
    assert path.stat().st_mode & 0o777 == 0o640

"""Giving a new file the owner, the mode and the access list of the one that it replaces."""

import errno
import os
import stat
from contextlib import suppress

_ACCESS_LIST = "system.posix_acl_access"
_OF_THE_CONTENT = ("security.ima", "security.evm")  # Digests, which new bytes would not match.


def keep_owner(old: os.stat_result, descriptor: int) -> None:
    if not hasattr(os, "fchown") or _owners(os.fstat(descriptor)) == _owners(old):
        return
    os.fchown(descriptor, old.st_uid, old.st_gid)
    if _owners(os.fstat(descriptor)) != _owners(old):  # Some file systems only pretend.
        raise PermissionError(errno.EPERM, os.strerror(errno.EPERM))


def keep_attributes(old: str, descriptor: int) -> None:
    """Access lists must be kept. Other extended attributes are, where we may set them."""
    names = _attributes(old)
    if _ACCESS_LIST not in names:
        drop_access_list(descriptor)
    for name in names:
        if name.startswith("system."):
            os.setxattr(descriptor, name, os.getxattr(old, name))
        elif name not in _OF_THE_CONTENT:
            with suppress(OSError):
                os.setxattr(descriptor, name, os.getxattr(old, name))


def drop_access_list(descriptor: int) -> None:
    """A new file has the default list of its folder, which may let more users in."""
    if _ACCESS_LIST in _attributes(descriptor):
        os.removexattr(descriptor, _ACCESS_LIST)


def set_mode(path: str, descriptor: int, mode: int) -> None:
    if stat.S_IMODE(os.fstat(descriptor).st_mode) == mode:
        return  # A file system with one mode for all files may refuse the call.
    if hasattr(os, "fchmod"):
        os.fchmod(descriptor, mode)
    else:
        os.chmod(path, mode)


def _owners(status: os.stat_result) -> tuple[int, int]:
    return status.st_uid, status.st_gid


def _attributes(file: str | int) -> list[str]:
    if not hasattr(os, "listxattr"):
        return []
    try:
        return os.listxattr(file)
    except OSError as error:
        if error.errno in (errno.ENOTSUP, errno.ENOSYS):
            return []
        raise

"""Copying a file's owner, mode and access control list (ACL) to the file that replaces it."""

import errno
import os
import stat
from contextlib import suppress

_ACCESS_LIST = "system.posix_acl_access"
_CONTENT_DIGESTS = ("security.ima", "security.evm")  # These hold digests of the old bytes.


def keep_owner(old: os.stat_result, descriptor: int) -> None:
    """Give the open file the old file's owner and group, or raise OSError."""
    if not hasattr(os, "fchown") or _owners(os.fstat(descriptor)) == _owners(old):
        return
    os.fchown(descriptor, old.st_uid, old.st_gid)
    if _owners(os.fstat(descriptor)) != _owners(old):  # Some file systems ignore fchown.
        raise PermissionError(errno.EPERM, os.strerror(errno.EPERM))


def keep_attributes(old: str, descriptor: int) -> None:
    """Copy the old file's extended attributes to the open file.

    Failing to copy a system attribute, such as the ACL, raises OSError. Other failures are ignored.
    """
    names = _attributes(old)
    if _ACCESS_LIST not in names:
        drop_access_list(descriptor)
    for name in names:
        if name.startswith("system."):
            os.setxattr(descriptor, name, os.getxattr(old, name))
        elif name not in _CONTENT_DIGESTS:
            with suppress(OSError):
                os.setxattr(descriptor, name, os.getxattr(old, name))


def drop_access_list(descriptor: int) -> None:
    """Remove the ACL that a new file inherits from its folder, which may admit more users."""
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

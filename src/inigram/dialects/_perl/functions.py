"""The built-in functions that work on values alone."""

import math
import re
import time
from typing import Any

from ..._base.errors import ExpressionError
from ..._base.limits import Budget
from .context import unsupported
from .scalars import Number, boolean, fit, to_integer, to_number, to_text
from .strings import lower_first, upper_first

# To Perl these are not barewords, so reading one as a string would be a wrong value.
KEYWORDS = frozenset(
    """accept alarm atan2 bind binmode bless break caller chdir chmod chomp chop chown chr chroot
    close closedir cmp connect continue cos crypt dbmclose dbmopen delete do dump each else elsif
    endgrent endhostent endnetent endprotoent endpwent endservent eof eq eval exec exists exit exp
    fcntl fileno flock for foreach fork format formline ge getc getgrent getgrgid getgrnam
    gethostbyaddr gethostbyname gethostent getlogin getnetbyaddr getnetbyname getnetent
    getpeername getpgrp getppid getpriority getprotobyname getprotobynumber getprotoent getpwent
    getpwnam getpwuid getservbyname getservbyport getservent getsockname getsockopt glob goto gt
    hex if index ioctl kill last le link listen local lock log lstat lt m mkdir msgctl msgget
    msgrcv msgsnd ne next no oct open opendir ord our pack package pipe pop pos print printf
    prototype push q qq qr quotemeta qw qx rand read readdir readline readlink readpipe recv redo
    ref rename require reset rewinddir rindex rmdir s seek seekdir select semctl semget semop send
    setgrent sethostent setnetent setpgrp setpriority setprotoent setpwent setservent setsockopt
    shift shmctl shmget shmread shmwrite shutdown sin sleep socket socketpair sort splice sqrt
    srand stat study sub symlink syscall sysopen sysread sysseek system syswrite tell telldir tie
    tied time times tr truncate umask unless unlink unpack unshift untie until use utime values
    vec wait waitpid wantarray while write xor y and or BEGIN END __FILE__ __LINE__ __PACKAGE__
    __END__ __DATA__""".split()  # noqa: SIM905
)
_LITERAL_PATTERN = re.compile(r"(?:[^\\^$.|?*+()\[{@]|\\[\Wtnr_]|@(?!\w))*", re.DOTALL)
_PATTERN_ESCAPES = {"t": "\t", "n": "\n", "r": "\r"}


def defined(value: Any) -> int | str:
    return boolean(value is not None)


def truncate(value: Any) -> Number:
    number = to_number(value)
    return fit(int(number)) if math.isfinite(number) else number


def absolute(value: Any) -> Number:
    return abs(to_number(value))


def length(value: Any) -> int | None:
    return None if value is None else len(to_text(value))


def uc(value: Any) -> str:
    return to_text(value).upper()


def lc(value: Any) -> str:
    return to_text(value).lower()


def ucfirst(value: Any) -> str:
    return upper_first(to_text(value))


def lcfirst(value: Any) -> str:
    return lower_first(to_text(value))


def moment(name: str, seconds: int | None, many: bool) -> Any:
    """localtime and gmtime: nine numbers in list context, and otherwise one string."""
    convert = time.gmtime if name == "gmtime" else time.localtime
    try:
        t = convert(seconds)
    except (OverflowError, OSError, ValueError):
        raise ExpressionError(f"this time is out of range for {name}") from None
    if not many:
        return time.asctime(t)
    # Perl counts months and days of the year from 0, years from 1900, and weekdays from Sunday.
    month = t.tm_mon - 1
    year = t.tm_year - 1900
    weekday = (t.tm_wday + 1) % 7
    day_of_year = t.tm_yday - 1
    return (t.tm_sec, t.tm_min, t.tm_hour, t.tm_mday, month, year, weekday, day_of_year, t.tm_isdst)


def substr(value: Any, offset: Any, *size: Any) -> str | None:
    """A size that is left out means the rest, but one that is undef means 0."""
    text, start = to_text(value), to_integer(offset)
    if start < 0:
        start += len(text)
    end = len(text)
    if size:
        count = to_integer(size[0])
        end = start + count if count >= 0 else end + count
    if start > len(text) or (start < 0 and end < 0):
        return None
    return text[max(start, 0) : max(end, 0)]


def split(pattern: str | None, text: str, limit: int, budget: Budget) -> list[str]:
    """A pattern of None is Perl's " ", which splits at runs of blanks."""
    most_cuts = -1  # No bound, as for str.split.
    if limit > 0:
        most_cuts = min(limit - 1, len(text))
    if pattern is None:
        budget.spend("steps", len(text) // 2)
        text = text.lstrip(" \t\n\r\f\v")
        fields = _split_at_blanks(text, most_cuts)
    elif pattern == "":
        budget.spend("steps", len(text))
        fields = _split_into_characters(text, most_cuts)
    else:
        separator = _fixed_text(pattern)
        budget.spend("steps", text.count(separator))
        fields = text.split(separator, most_cuts)
    if not text:
        return []
    if limit == 0:
        while fields and not fields[-1]:
            fields.pop()
    return fields


def _split_at_blanks(text: str, most_cuts: int) -> list[str]:
    if most_cuts == 0:  # To re.split, 0 means no bound.
        return [text]
    return re.split(r"(?a)\s+", text, maxsplit=max(most_cuts, 0))


def _split_into_characters(text: str, most_cuts: int) -> list[str]:
    if most_cuts < 0:
        return [*text, ""]
    return [*text[:most_cuts], text[most_cuts:]]


def _fixed_text(pattern: str) -> str:
    """The one text that a pattern matches."""
    if not _LITERAL_PATTERN.fullmatch(pattern):
        raise unsupported("split on a pattern that is not fixed text")
    return re.sub(r"(?s)\\(.)", lambda found: _PATTERN_ESCAPES.get(found[1], found[1]), pattern)

"""The built-in functions that take evaluated arguments, such as `substr` and `hex`."""

import math
import re
import time
from typing import Any

from ..._base.errors import ExpressionError
from .scalars import Number, boolean, fit, to_integer, to_number, to_text
from .strings import character, lower_first, upper_first

# Perl does not treat these as barewords, so reading one as a string would give a wrong value.
KEYWORDS = frozenset(
    """accept alarm atan2 bind binmode bless break caller chdir chmod chomp chop chown chroot
    close closedir cmp connect continue cos crypt dbmclose dbmopen do dump each else elsif
    endgrent endhostent endnetent endprotoent endpwent endservent eof eq eval exec exit exp fcntl
    fileno flock for foreach fork format formline ge getc getgrent getgrgid getgrnam gethostbyaddr
    gethostbyname gethostent getlogin getnetbyaddr getnetbyname getnetent getpeername getpgrp
    getppid getpriority getprotobyname getprotobynumber getprotoent getpwent getpwnam getpwuid
    getservbyname getservbyport getservent getsockname getsockopt glob goto gt if ioctl kill last
    le link listen local lock log lstat lt m mkdir msgctl msgget msgrcv msgsnd ne next no open
    opendir our pack package pipe pos print printf prototype q qq qr quotemeta qw qx rand read
    readdir readline readlink readpipe recv redo ref rename require reset rewinddir rmdir s seek
    seekdir select semctl semget semop send setgrent sethostent setnetent setpgrp setpriority
    setprotoent setpwent setservent setsockopt shmctl shmget shmread shmwrite shutdown sin sleep
    socket socketpair splice srand stat study sub symlink syscall sysopen sysread sysseek system
    syswrite tell telldir tie tied times tr truncate umask unless unlink unpack untie until use
    utime vec wait waitpid wantarray while write xor y and or BEGIN END __FILE__ __LINE__
    __PACKAGE__ __END__ __DATA__""".split()  # noqa: SIM905
)
_LAST_POSITION = 2**63 - 1
_BASES = {"x": 16, "b": 2, "o": 8}
_DIGITS = {16: "0123456789abcdefABCDEF", 2: "01", 8: "01234567"}


def defined(value: Any) -> int | str:
    return boolean(value is not None)


def truncate(value: Any) -> Number:
    number = to_number(value)
    return fit(int(number)) if math.isfinite(number) else number


def absolute(value: Any) -> Number:
    return abs(to_number(value))


def square_root(value: Any) -> float:
    number = to_number(value)
    if number < 0:
        raise ExpressionError("a negative number has no square root")
    return math.sqrt(number)


def hexadecimal(value: Any) -> Number:
    return _leading_digits(re.sub(r"\A0?[xX]", "", to_text(value)), 16)


def octal(value: Any) -> Number:
    """Implement `oct`, which also accepts hexadecimal and binary prefixes."""
    text = to_text(value).lstrip(" \t\n\r\f\v").removeprefix("0")
    letter = text[:1].lower()
    if letter in _BASES:
        return _leading_digits(text[1:], _BASES[letter])
    return _leading_digits(text, 8)


def _leading_digits(text: str, base: int) -> Number:
    rest = text.lstrip(_DIGITS[base] + "_")
    digits = text[: len(text) - len(rest)]
    digits, _, _ = digits.partition("__")  # Perl skips only single underscores.
    return fit(int(digits.replace("_", "") or "0", base))


def character_of(value: Any) -> str:
    number = to_number(value)
    if not math.isfinite(number):
        raise ExpressionError("chr takes a finite number")
    return "\ufffd" if number < 0 else character(int(number))


def code_of(value: Any) -> int:
    text = to_text(value)
    return ord(text[0]) if text else 0


def index(value: Any, wanted: Any, position: Any = 0) -> int:
    text = to_text(value)
    start = min(max(_signed(position), 0), len(text))
    return text.find(to_text(wanted), start)


def rindex(value: Any, wanted: Any, position: Any = _LAST_POSITION) -> int:
    part = to_text(wanted)
    text = to_text(value)[: max(_signed(position) + len(part), 0)]
    found = text[::-1].find(part[::-1])  # str.rfind can take quadratic time.
    return -1 if found < 0 else len(text) - found - len(part)


def _signed(position: Any) -> int:
    """Convert a position to a signed 64-bit integer, as Perl does, so that ~0 is -1."""
    number = to_integer(position)
    return number - 2**64 if number > _LAST_POSITION else number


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


def now() -> int:
    return int(time.time())


def moment(name: str, seconds: int | None, many: bool) -> Any:
    """Implement localtime and gmtime: nine numbers in list context, and otherwise one string."""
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
    """Implement `substr`. An omitted size means the rest of the text, but undef means 0."""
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

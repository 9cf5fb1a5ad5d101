"""The names that Samba reads as one parameter, from smb.conf(5) and `testparm`."""

# Each parameter's other names. A few, such as `writable`, also invert the value.
SYNONYMS = {
    "auto services": ("preload",),
    "binddns dir": ("bind dns directory",),
    "browseable": ("browsable",),
    "case sensitive": ("casesignames",),
    "create mask": ("create mode",),
    "default service": ("default",),
    "directory mask": ("directory mode",),
    "disable spoolss": ("enable spoolss",),
    "force group": ("group",),
    "guest ok": ("public",),
    "guest only": ("only guest",),
    "hosts allow": ("allow hosts",),
    "hosts deny": ("deny hosts",),
    "idmap gid": ("winbind gid",),
    "idmap uid": ("winbind uid",),
    "ldap passwd sync": ("ldap password sync",),
    "lock directory": ("lock dir",),
    "log level": ("debuglevel",),
    "nbt client socket address": ("socket address",),
    "path": ("directory",),
    "preexec": ("exec",),
    "preferred master": ("prefered master",),
    "printable": ("print ok",),
    "printcap name": ("printcap",),
    "printer name": ("printer",),
    "private dir": ("private directory",),
    "read only": ("writeable", "writable", "write ok"),
    "root directory": ("root", "root dir"),
    "server max protocol": ("max protocol", "protocol"),
    "server min protocol": ("min protocol",),
    "server smb encrypt": ("smb encrypt",),
    "smb1 unix extensions": ("unix extensions",),
    "timestamp logs": ("debug timestamp",),
    "vfs objects": ("vfs object",),
}


def _folded(name: str) -> str:
    """Samba ignores letter case and blanks in a name."""
    return "".join(name.lower().split())


_MAIN_NAMES = {_folded(other): _folded(main) for main in SYNONYMS for other in SYNONYMS[main]}


def setting_of(section: str, key: str) -> tuple[str, str]:
    """Return what all the names of one parameter in one section have in common."""
    section, key = _folded(section), _folded(key)
    return "global" if section in ("", "globals") else section, _MAIN_NAMES.get(key, key)

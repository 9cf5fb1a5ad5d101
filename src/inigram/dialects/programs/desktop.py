"""Desktop environments and their applications."""

from ..._base.program import Program
from .options import CASE_SENSITIVE, HASH_ANYWHERE, INLINE_SEMICOLON, MERGED

ROWS = (
    Program(
        "Desktop entries and icon themes",
        "*.desktop *.directory index.theme mimeapps.list",
        "desktop",
        "GKeyFile",
    ),
    Program("GSettings", "*.gschema.override", "desktop", "glib-compile-schemas(1)"),
    Program("dconf", "dconf/db/*.d/*", "desktop", "dconf(1)"),
    Program("GDM", "gdm3/daemon.conf gdm3/custom.conf gdm/custom.conf", "desktop", "GKeyFile"),
    Program(
        "LightDM", "lightdm.conf lightdm.conf.d/*.conf lightdm/users.conf", "desktop", "GKeyFile"
    ),
    Program(
        "LightDM GTK Greeter",
        "lightdm-gtk-greeter.conf lightdm-gtk-greeter.conf.d/*.conf",
        "desktop",
        "GKeyFile",
    ),
    Program("xdg-user-dirs", "user-dirs.dirs", "shell", "user-dirs.dirs(5)"),
    Program(
        "Dunst",
        "dunstrc dunstrc.d/*.conf",
        "ini",
        "dunst(5)",
        {
            "comments": ("#", ";"),
            "inline_comments": "#",
            "comments_need_blank": False,
            "quotes": True,
        },
    ),
    Program(
        "PulseAudio",
        "pulse/daemon.conf pulse/client.conf pulse/daemon.conf.d/*.conf pulse/client.conf.d/*.conf",
        "ini",
        "pulse-daemon.conf(5)",
        {"inline_comments": True, "comments_need_blank": False},
    ),
    Program(
        "mpv",
        "mpv.conf mpv/encoding-profiles.conf",
        "ini",
        "mpv(1)",
        HASH_ANYWHERE | {"quotes": True} | CASE_SENSITIVE | MERGED,
        is_ordered=True,
    ),
    Program("Mopidy", "mopidy.conf", "classic", "mopidy/config/__init__.py", INLINE_SEMICOLON),
    Program(
        "OfflineIMAP", ".offlineimaprc offlineimap/config", "classic", "offlineimap/CustomConfig.py"
    ),
    Program("khal", "khal/config", "configobj", "khal/settings/settings.py"),
    Program("khard", "khard.conf", "configobj", "khard/config.py"),
)

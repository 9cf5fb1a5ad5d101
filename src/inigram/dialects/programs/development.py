"""Version control, packaging, and the settings of other languages."""

from ..._base.program import Program
from .faults import git_faults, npm_faults
from .options import CASE_SENSITIVE, INLINE_COMMENTS, MERGED

EDITORCONFIG = Program(
    "EditorConfig",
    ".editorconfig",
    "ini",
    "editorconfig 0.12.6",
    {
        "delimiters": ("=", ":"),
        "prefer_first_delimiter": True,
        "inline_comments": True,
        "comments_need_value": True,
        "exact_sections": True,
    },
)

ROWS = (
    Program(
        "Git",
        ".gitconfig *.gitconfig gitconfig .gitmodules .git/config git/config config.worktree "
        ".git/modules/**/config",
        "git",
        "git-config(1)",
        faults=git_faults,
    ),
    Program("gitlint", ".gitlint", "classic", "gitlint/config.py"),
    Program("git-buildpackage", "gbp.conf .gbp.conf", "classic", "gbp/config.py"),
    Program("dput", "dput.cf .dput.cf", "classic", "dput/dput.py"),
    EDITORCONFIG,
    Program(
        "npm",
        ".npmrc npmrc",
        "ini",
        "ini/lib/ini.js",
        {"inline_comments": True, "comments_need_blank": False, "quotes": True}
        | CASE_SENSITIVE
        | MERGED,
        faults=npm_faults,
    ),
    Program(
        "Dist::Zilla",
        "dist.ini",
        "ini",
        "Config/INI/Reader.pm",
        {"comments": ";", "inline_comments": ";"} | CASE_SENSITIVE,
    ),
    Program(
        "Unreal Engine",
        "default*.ini",
        "ini",
        "not checked against the program",
        {"comments": ";"} | MERGED,
        marker=r"^\[/(?:Script|Game)/|^\+\w+=",
        is_ordered=True,
    ),
    Program(
        "Klipper",
        "printer.cfg",
        "classic",
        "not checked against the program",
        INLINE_COMMENTS | {"strict": False},
    ),
    Program("Config::IOD", "*.iod", "iod", has_free_keys=True),
    Program("Sword of Moonlight", "*.som ex.ini", "som", has_free_keys=True),
    Program("Java", "*.properties", "properties", "java.util.Properties"),
)

"""The command line's syntax and help. It imports none of the library, so `--help` is quick."""

import argparse
import os
from collections.abc import Sequence

from .. import __version__

_DIALECTS = (
    "ini, git, systemd, desktop, php, mysql, shell, dotenv, properties, postgresql, "
    "krb5, configobj, classic, named, "
    "dhcpd, isc, iod, typed, som, scoped"
)
_COMMANDS = {
    "load": "print the values as JSON",
    "get": "print a value, a section or all: a string as it is, anything else as JSON",
    "set": "set one value, and leave the rest of the file as it is",
    "del": "delete a key or a section",
    "rename": "give a key or a section another name",
    "move": "put a key or a section before or after another, with its comment",
    "merge": "set the values of another file, or apply a JSON merge patch",
    "diff": "compare what two files mean; exit with 0 if equal, 1 if not, 2 for trouble",
    "enable": "comment a key or a section back in",
    "disable": "comment a key or a section out",
    "check": "report every error and warning",
    "fmt": "even out the spacing, indentation and blank lines of files",
    "convert": "print the values in another dialect, or as JSON",
    "tree": "print the parse tree",
    "dialects": "list the dialects, their file names and their options",
    "grammar": "print a grammar as one self-contained file, as a JavaScript parser, or as diagrams",
    "lsp": "be a language server, on standard input and output",
}
_EDITING_COMMANDS = ("set", "del", "rename", "move", "merge", "enable", "disable")
_VALIDATE_HELP = "save only if this accepts the new file, given as {}"
# Scripts may abbreviate flags, and a new flag must not make their abbreviation ambiguous. So an
# abbreviation means the oldest flag that it fits. These are the flags by release, oldest first.
_FLAGS_BY_AGE = (
    "--help --dialect --option --encoding --limit --isolated --json --add --dry-run "
    "--schema --strict --format --to --to-option",
    "--quiet --last --default --names --list --all --unique --existing --comment --comments "
    "--raw --output --create --value --missing-ok --in-place --verbose --stdio",
)


class UsageError(Exception):
    """A mistake in the command line, as opposed to one in a file. The exit status is 2."""


def build_parser(argv: Sequence[str]) -> tuple[argparse.ArgumentParser, argparse.Namespace]:
    """Parse the command line. Return the parser, for usage errors, and the arguments."""
    if argv and argv[0] in _COMMANDS:
        parser = argparse.ArgumentParser(f"inigram {argv[0]}", description=_COMMANDS[argv[0]])
        _add_arguments(parser, argv[0])
        return parser, _parse_command(parser, list(argv))
    parser = argparse.ArgumentParser(
        "inigram",
        description=f"Read, check, edit and convert the INI family: {_DIALECTS}.",
        epilog="Exit status: 0 for success, 1 for a bad or missing file or key, 2 for a bad call.",
    )
    parser.add_argument("--version", action="version", version=f"inigram {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        _add_arguments(commands.add_parser(name, help=summary), name)
    return parser, parser.parse_args(argv)


def _parse_command(parser: argparse.ArgumentParser, argv: list[str]) -> argparse.Namespace:
    """Parse one command's arguments, among which options may come anywhere.

    argparse cannot combine that with "--", so each word after one is prefixed with a NUL, which no
    real argument holds.
    """
    if "--" in argv:
        end = argv.index("--")
        argv[end:] = ["\0" + word for word in argv[end + 1 :]]
    if argv[0] in ("check", "fmt"):  # A hook passes on whatever names a repository's files have.
        argv[1:] = ["\0" + word if _is_dashed_file_name(word) else word for word in argv[1:]]
    words = [_expand_abbreviation(word, parser) for word in argv[1:]]
    arguments, rest = parser.parse_known_intermixed_args(words, argparse.Namespace(command=argv[0]))
    if rest:  # A value that starts with "-" ends up here.
        shown = "***" if getattr(arguments, "redact", False) else " ".join(rest)
        parser.error(f"unrecognized arguments: {shown}")
    for name, value in vars(arguments).items():
        if isinstance(value, str):
            setattr(arguments, name, value.removeprefix("\0"))
        elif isinstance(value, list):
            value[:] = [word.removeprefix("\0") for word in value]
    return arguments


def _expand_abbreviation(word: str, parser: argparse.ArgumentParser) -> str:
    """Expand an abbreviated flag that argparse would find ambiguous."""
    start, equals, value = word.partition("=")
    own = [flag for action in parser._actions for flag in action.option_strings]
    if not start.startswith("--") or start in own:
        return word
    for flags in _FLAGS_BY_AGE:
        if fitting := [flag for flag in flags.split() if flag in own and flag.startswith(start)]:
            return fitting[0] + equals + value if len(fitting) == 1 else word
    return word


def _is_dashed_file_name(word: str) -> bool:
    """Whether a word that looks like a flag is the name of a file."""
    return word.startswith("-") and "." in word and os.path.isfile(word)


def _add_arguments(parser: argparse.ArgumentParser, command: str) -> None:
    add = parser.add_argument
    add("-q", "--quiet", action="store_true", help="print no notes and no warnings")
    if command == "grammar":
        add("dialect", metavar="DIALECT", help=f"{_DIALECTS}, expression or common")
        add("--format", choices=("lark", "js", "html", "svg"), default="lark")
        add("-o", "--option", action="append", default=[], metavar="NAME=VALUE",
            help="an option of the dialect that changes its syntax")  # fmt: skip
        return
    if command == "lsp":
        add("--stdio", action="store_true", help="some clients pass this; it is the only way")
        return
    if command == "dialects":
        add("name", nargs="?", metavar="DIALECT", help="explain the options of this one")
        add("--for", dest="file", metavar="FILE", help='say what "auto" chooses for it, and why')
        return
    if command == "check":
        add("files", nargs="+", metavar="FILE", help="a file or a folder; - is standard input")
        add("--schema", metavar="MODULE:CLASS", help="a schema that the values must fit")
        add("--strict", action="store_true", help="exit with 1 on warnings too")
    elif command == "fmt":
        add("files", nargs="+", metavar="FILE", help="- is standard input")
        add(
            "--check",
            action="store_true",
            help="change nothing; exit with 1 if a file would change",
        )
        add("--diff", action="store_true", help="print a diff, and change nothing")
        add("--sort", action="store_true", help="also sort keys, where their order has no meaning")
        add("--validate", metavar="COMMAND", help=_VALIDATE_HELP)
    else:
        add("file", metavar="FILE", help="- is standard input")
    if command in ("get", "set", "del", "rename", "move", "enable", "disable"):
        count = "*" if command == "get" else "+"
        add("names", nargs=count, metavar="NAME", help="one step of the path, such as a section")
        add("--where", action="append", default=[], metavar="KEY=VALUE",
            help="of the sections or blocks that repeat, take the one that has this")  # fmt: skip
    if command == "get":
        _add_for_get(parser)
    if command == "set":
        _add_for_set(parser)
    if command in _EDITING_COMMANDS:
        _add_for_editing(parser, command)
    if command == "diff":
        add("other", metavar="OTHER", help="the file to compare it with")
    if command in ("check", "tree", "diff"):
        add("--format", choices=("text", "json"), default="text")
    if command == "tree":
        add("--comments", action="store_true", help="show the comments that the tree leaves out")
    if command == "convert":
        add("--to", required=True, metavar="DIALECT", help="a dialect, or json")
        add("-O", "--to-option", action="append", default=[], metavar="NAME=VALUE",
            help="an option of the dialect to write")  # fmt: skip
    readable = f"{_DIALECTS}, json" if command == "convert" else _DIALECTS
    add("-d", "--dialect", default="auto", help=f"{readable} or auto (the default)")
    add("-o", "--option", action="append", default=[], metavar="NAME=VALUE",
        help="a dialect's option: true, false, a,b for a set, JSON for a mapping")  # fmt: skip
    add("--encoding", help="for a file that is not UTF-8 and has no byte-order mark")
    add("--limit", action="append", default=[], metavar="NAME=VALUE",
        help="input, depth, includes, text, values, steps or seconds")  # fmt: skip
    add("--redact", action="store_true", help="hide values in diffs, errors and notes")
    add("--isolated", action="store_true", help="no includes, globs, home folders or environment")
    add("--perl", action="store_true", help="run scoped's eval blocks in the real Perl")


def _add_for_get(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--last", action="store_true", help="of a key that repeats, take the last value")
    add("--default", metavar="VALUE", help="what to print if there is no such key")
    how = parser.add_mutually_exclusive_group().add_argument
    how("--names", action="store_true", dest="only_names", help="print the names, one a line")
    how("--format", choices=("sh", "lines"), help="sh is for eval, and lines for diff and grep")


def _add_for_set(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("value", nargs="?", metavar="VALUE", help='a string; put "--" first if it starts with "-"')
    kind = parser.add_mutually_exclusive_group().add_argument
    kind("--json", action="store_true", help="VALUE is JSON")
    kind("--raw", action="store_true", help="VALUE is in the dialect's own syntax")
    kind("--no-value", action="store_true", help="there is no VALUE: write the key alone")
    kind("--list", metavar="SEPARATOR", help="VALUE is an item to add to a list, if it lacks it")
    how = parser.add_mutually_exclusive_group().add_argument
    how("--add", action="store_true", help="add one more of a key that repeats")
    how("--all", action="store_true", help="replace all lines of such a key")
    add("--stdin", action="store_true", help="read VALUE from standard input")
    add("--unique", action="store_true", help="with --add: only if no line has this value")
    add("--existing", action="store_true", help="fail unless the key is there")
    add("--comment", metavar="TEXT", help="the comment above the key; an empty one removes it")


def _add_for_editing(parser: argparse.ArgumentParser, command: str) -> None:
    add = parser.add_argument
    if command == "merge":
        add("other", metavar="OTHER", help="the file whose values to set; - is standard input")
        add("--json", action="store_true", help="OTHER is a JSON merge patch, where null deletes")
        add("--missing", action="store_true", help="add only what is absent, with its comments")
        add("--prune", action="store_true", help="also delete what OTHER lacks")
        add("--base", metavar="BASE", help="make only the changes from BASE to OTHER")
        add("--name", metavar="PATH", help="the real path of FILE, if that is a temporary copy")
    if command == "rename":
        add("new", metavar="NEW", help="the new name, in place of the last NAME")
    if command in ("set", "move"):
        where = parser.add_mutually_exclusive_group(required=command == "move").add_argument
        where("--before", metavar="NAME", help="put it above this sibling and its comment")
        where("--after", metavar="NAME", help="put it below this sibling")
    if command in ("set", "merge"):
        add("--create", action="store_true", help="make the file and its folders if missing")
    if command in ("del", "enable", "disable"):
        add("--value", help="only the lines, or the items, that have this value")
    if command == "del":
        add("--list", metavar="SEPARATOR", help="with --value: it is an item of such a list")
        add("--missing-ok", action="store_true", help="succeed if there is nothing to delete")
    if command == "enable":
        add("--all", action="store_true", help="enable every comment that has the key")
    add("--dry-run", action="store_true", help="print a diff, and change nothing")
    add("--output", metavar="FILE", help="write there instead; - is standard output")
    add("--validate", metavar="COMMAND", help=_VALIDATE_HELP)
    add("--in-place", action="store_true", help="write into the file, if it cannot be replaced")
    add("--verbose", action="store_true", help="say whether anything changed")

"""Reading the assignments that are sure to run, and locking the names that others may change."""

from typing import Any

from ..._base.errors import quote
from ..._base.values import KeyPath
from ..._kit.reader import Reader
from ..._kit.sections import Reading
from ..._kit.trace import Extent
from .effects import Change, Misplaced, Stop, effects_of, is_name
from .transformer import Node
from .words import text_of


class ShellReading(Reading):
    def __init__(self, reader: Reader) -> None:
        super().__init__(reader)
        self.read_only: set[str] = set()
        self.stop = ""  # The last command so far that may end the file.
        self.has_stopped = False  # Whether one is sure to have ended it.
        self.values_in_line: list[Extent] = []
        self.names_in_line: list[KeyPath] = []  # Those that `export` or `readonly` mentions.
        if not reader.budget.limits.depth:  # Then `limit_depth` refuses even a plain value.
            self.plain_statements = None
        if "+=" in reader.source.text:  # It has the same terminal as "=".
            self.plain_statements = None

    def entry(self, statement: Any) -> bool:
        """Read one line, with the lines that its quotes and compound commands take in."""
        self.values_in_line, self.names_in_line = [], []
        self.limit_depth(statement)
        children = statement.children
        for chain, after in zip(children, [*children[1:], ""], strict=True):
            if chain.type != "chain":
                continue
            command, *others = chain.nodes()
            in_background = str(after).startswith("&")
            is_sure = command.type == "simple" and not (others or in_background or self.has_stopped)
            if not is_sure or not self.run_simple(command.nodes()):
                self.pass_over(chain)
            if is_sure and text_of(command.children[0]) in ("exit", "return"):
                self.has_stopped = True
        if self.read_only or self.stop:  # From here on, an assignment may have no effect.
            self.plain_statements = None
        if self.reader.tracing and not self.is_one_entry(statement):
            self.reader.note_code(statement, self.values_in_line, self.names_in_line)
        return True

    def limit_depth(self, line: Node) -> None:
        level, depth = [line], 0
        while level := [inner for node in level for inner in node.nodes()]:
            depth += 1
            self.reader.budget.nest(depth // 4)  # A `$(...)` is four rules deep.

    def is_one_entry(self, line: Node) -> bool:
        """Tell whether the line is one assignment, which an edit may remove or move as a whole."""
        if len(self.values_in_line) != 1 or len(line.nodes()) != 1:
            return False
        items = line.children[0].children[0].nodes()
        return len(items) == 1 or (len(items) == 2 and str(items[0]) == "export")

    def run_simple(self, items: list[Node]) -> bool:
        """Follow a command that only sets, exports or unsets names. Return whether it is one."""
        command = str(items[0]) if items[0].type == "word" else ""
        arguments = items[1:] if command else items
        assignments = [item for item in arguments if _is_plain_assignment(item)]
        words = [item for item in arguments if is_name(str(item))]
        if len(assignments) + len(words) < len(arguments):
            return False
        if command == "unset" and not assignments:
            for word in words:
                self.unset(word)
            return True
        if command not in ("", "export", "readonly") or (words and not command):
            return False
        self.names_in_line += [(*self.section.path, str(word)) for word in words]
        for assignment in assignments:
            self.set(assignment)
        if command == "readonly":
            self.read_only.update(str(item.children[0]) for item in arguments)
        return True

    def set(self, assignment: Node) -> None:
        token, operator, *written = assignment.children
        name = str(token)
        self.pass_over(assignment)  # An expansion in the value may set other names.
        if name in self.read_only:
            self.doubt(Change(name, "is read-only, so this assignment fails", token))
            return
        value = self.dialect.decode_value(written[0] if written else None)
        if operator == "+=":
            self.lock(Change(name, 'is extended with "+=", which only bash knows', token))
            value = self.appended(self.section.keys.get(name, ""), value, written)
        if self.stop:
            self.lock(Change(name, f'is set after a possible "{self.stop}"', token))
        self.assign(name, value, token, written)
        self.values_in_line.append(Extent(operator.end_pos, assignment.end_pos))

    def appended(self, old: str, new: str, written: list[Node]) -> str:
        is_array = bool(written) and written[0].type == "array"
        if is_array and old.startswith("(") and old.endswith(")"):
            value = f"{old[:-1]} {new[1:]}"
        else:
            value = old + new
        self.reader.budget.spend("values", len(value) // 1000)  # Copying costs time too.
        return value

    def unset(self, word: Node) -> None:
        if str(word) not in self.read_only:
            self.section.keys.pop(str(word), None)
        self.lock(Change(str(word), "is unset here", word))

    def pass_over(self, node: Node) -> None:
        for effect in effects_of(node):
            if isinstance(effect, Stop):
                self.stop = effect.command
            elif isinstance(effect, Misplaced):
                message = f"this {quote(str(effect.word))} belongs to no compound command"
                self.reader.fault(message, effect.word, code="syntax")
            elif self.has_stopped:
                self.lock(effect._replace(how=f'is set after "{self.stop}"'))
            else:
                self.doubt(effect)

    def doubt(self, change: Change) -> None:
        """Lock a name. If a value has been read for it, even `load` warns that it may be wrong."""
        self.lock(change)
        if change.name in self.section.keys and not self.reader.checking:
            self.warn(change)

    def lock(self, change: Change) -> None:
        self.reader.lock((*self.section.path, change.name), change.how, change.at)
        if self.reader.checking:
            self.warn(change)

    def warn(self, change: Change) -> None:
        self.reader.warn(f"{quote(change.name)} {change.how}", change.at, code="conditional")


def _is_plain_assignment(item: Node) -> bool:
    """Tell whether an item is an assignment, and has no redirection attached to its value."""
    pieces = [piece for value in item.nodes() for piece in value.children]
    is_redirected = any(piece.type.endswith(("REDIRECT", "HERE_DOC")) for piece in pieces)
    return item.type == "assignment" and not is_redirected

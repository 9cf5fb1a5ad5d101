"""What the servers' keywords say about the values after them, which the syntax does not."""

import re

from ..._base.values import KeyPath

# Where a statement goes on after a block, the block is under this key.
FIRST_BLOCK = "{}"

# dhcpd's declarations. They hold statements, and no semicolon follows them.
DECLARATIONS = frozenset(
    {"subnet", "subnet6", "shared-network", "host", "group", "pool", "pool6", "class", "subclass"}
    | {"failover", "lease", "on", "if", "switch"}
)
# BIND's blocks that hold statements, even if each is a single word.
CLAUSES = frozenset({"options", "view", "zone", "server", "key", "logging", "channel"})
# A dhcpd expression follows these, and is kept as it is written.
BEFORE_EXPRESSION = frozenset(
    {"if", "elsif", "else if", "switch", "match", "spawn", "log", "execute", "eval", "="}
)
# In dhcpd these take values with commas between them, and the others repeat.
WITH_COMMAS = frozenset({"option", "fixed-address", "fixed-address6"})
REPEATING = frozenset({"allow", "deny", "ignore", "range", "range6", "disable-empty-zone"})

# BIND's blocks that are lists, in which the first match wins or the order counts otherwise.
holds_list = re.compile(
    r"!|acl|allow-.+|also-notify|blackhole|clients|default-(?:masters|primaries)|deny-answer-.+"
    r"|except-from|exclude|exempt-clients|forwarders|keys|listen-on(?:-v6)?|mapped|masters"
    r"|match-(?:clients|destinations)|no-case-compress|parental-agents|primaries|remote-servers"
    r"|response-policy|rrset-order|sortlist|topology|update-policy|category|(?:use|avoid)-.+-ports"
).fullmatch
# Those of them that are never followed by a word alone.
needs_list = re.compile(
    r"allow-(?:query|transfer|recursion|update|notify).*|also-notify|blackhole|forwarders"
    r"|listen-on(?:-v6)?|match-(?:clients|destinations)"
).fullmatch
# The servers want what follows these in quotes.
takes_string = re.compile(
    r"(?:.+-)?(?:file|directory|name)|zone|key|view|acl|subclass|of|secret|version"
    r"|hostname|filename|journal|include|database|server-id|(?:.+\.)?domain-search|ddns-.*name|root-path"
    r"|.+-keyfile|tkey-.+"
).fullmatch


def keyword(path: KeyPath) -> str:
    """The last name of a path, passing over list positions."""
    return next((step for step in reversed(path) if isinstance(step, str)), "")

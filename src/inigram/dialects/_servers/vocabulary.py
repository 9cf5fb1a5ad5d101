"""What the servers' keywords say about how a block reads, which the syntax does not."""

import re

# Where a statement goes on after a block, the block is under this key.
FIRST_BLOCK = "{}"

# dhcpd's declarations. They hold statements, and no semicolon follows them.
DECLARATIONS = frozenset(
    {"subnet", "subnet6", "shared-network", "host", "group", "pool", "pool6", "class", "subclass"}
    | {"failover", "lease", "lease6", "on", "if", "switch", "interface", "alias", "pseudo"}
    | {"ia-na", "ia-ta", "ia-pd", "iaaddr", "iaprefix"}
)
# BIND's blocks that hold statements, even if each is a single word.
CLAUSES = frozenset({"options", "view", "zone", "server", "key", "logging", "channel"})
# The classes of BIND's zones and views. One may stand between the name and the block.
CLASSES = frozenset({"in", "ch", "chaos", "hs", "hesiod"})
# BIND hands the text in these blocks to a plug-in as it stands.
FOREIGN = frozenset({"dyndb", "plugin", "dnsrps-options"})

# BIND's blocks that are lists, in which the first match wins or the order counts otherwise.
holds_list = re.compile(
    r"!|acl|allow-.+|also-notify|blackhole|clients|default-(?:masters|primaries)|deny-answer-.+"
    r"|except-from|exclude|exempt-clients|forwarders|keys|listen-on(?:-v6)?|mapped|masters"
    r"|match-(?:clients|destinations)|no-case-compress|parental-agents|primaries|remote-servers"
    r"|response-policy|rrset-order|sortlist|topology|update-policy|category|(?:use|avoid)-.+-ports"
).fullmatch

"""Seeded named.conf files, made from the grammar in the manual page named.conf(5)."""

import gzip
import os
import re
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from support.server_files import Checker, Deck, Statement, Word, accepted, one_of, vary_case

COMMENTS = ["# a; }\n", '// say "b {\n', "/* c; */", "/* d\n # e // */", "#\n"]
# Comments, strings, punctuation, words and blanks.
TOKEN = re.compile(r'#.*|//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\])*"|[{};!]|[^\s{};!"#]+|\s+')
COMMENT = ("#", "//", "/*")

SECRETS = ["c2VjcmV0c2VjcmV0", "b3RoZXJvdGhlcg==", "abcd//efgh+A"]
KEYS = ["key-a", "key-b"]
NAMES = ["%s.test", "%s.test.", "%s.test", r"%s\.x.test", r"%s\\b.test", r"%s\032c.test"]
TEXTS = ["%s", "%s.db", "dir/%s", "%s two", "%s;{", "%s#x", "%s//y", r"%s\"q", r"c:\\%s", r"%s\n"]

# What the grammar calls a string or an integer, and the checker wants narrower. The key is the
# statement's keyword with the word before the value, or that word, or the keyword.
STRINGS = {
    "algorithm": ["hmac-sha256", "hmac-sha512", "hmac-md5"],
    "category": ["default", "queries", "security", "xfer-in", "notify", "config", "update"],
    "ciphers": ["HIGH:!aNULL", "HIGH"],
    "class": ["IN", "ANY"],
    "cookie-secret": ["0123456789abcdef" * 2, "fedcba9876543210" * 2],
    "database": ["rbt", "rbt64"],
    "directory": [".", ".."],
    "disable-algorithms item": ["RSASHA1", "ED448", "5"],
    "disable-ds-digests item": ["SHA-1", "SHA-384"],
    "category item": ["log", "default_syslog", "null", "default_debug"],
    "dnssec-policy": ["default", "insecure", "none"],
    "endpoints": ["/dns-query", "/q", "/a/b"],
    "http": ["default"],
    "key": KEYS,
    "key-directory": [".", ".."],
    "keys algorithm": ["ecdsa256", "13", "ecdsap256sha256"],
    "keys": KEYS,
    "inet item": KEYS,
    "unix item": KEYS,
    "order": ["random", "cyclic", "none"],
    "preferred-glue": ["A", "AAAA"],
    "protocols": ["TLSv1.2", "TLSv1.3"],
    "secret": SECRETS,
    "session-keyalg": ["hmac-sha256", "hmac-sha1"],
    "listen-on tls": ["ephemeral", "none"],
    "listen-on-v6 tls": ["ephemeral", "none"],
    "update-policy deny": KEYS,
    "update-policy grant": KEYS,
    "transport": ["tcp", "tls"],
    "type": ["A", "MX", "ANY"],
}
INTEGERS = {
    "block-size": (64, 512),
    "edns-udp-size": (512, 4096),
    "fstrm-set-buffer-hint": (1024, 8192),
    "ipv6-prefix-length": (48, 64),
    "iterations": (0, 0),
    "keys algorithm": (256, 256),
    "max-rsa-exponent-size": (35, 4096),
    "max-udp-size": (512, 4096),
    "port": (1024, 9999),
    "sig-signing-type": (65280, 65534),
    "slip": (1, 9),
    "sig-validity-interval": (20, 30),
    "stale-answer-client-timeout": (0, 0),
}
PLAIN = {
    "boolean": ["yes", "no", "true", "false", "1", "0"],
    "class": ["IN", "in"],
    "duration": ["30", "45", "60", "1m", "PT50S", "PT1M"],
    "duration_or_unlimited": ["unlimited", "P1Y", "365d", "P6M"],
    "fixedpoint": ["0.1", "0.25", "0.7"],
    "percentage": ["50%", "75%", "10%"],
    "size": ["10m", "2G", "4096", "unlimited"],
    "sizeval": ["10m", "2G", "4096K", "3000000"],
    "syslog_facility": ["daemon", "local0", "local7"],
}
LONG = ["P30D", "20d", "3w", "2000000"]
DURATIONS = {"signatures-validity": LONG, "signatures-validity-dnskey": LONG}
# The statements that a block cannot do without, and those of which a channel has just one.
NEEDED = {
    "key": ["algorithm", "secret"],
    "tls": ["key-file", "cert-file"],
    "zone": ["in-view"],
    "dlz": ["database"],
    "primary": ["type", "file"],
    "secondary": ["type", "primaries"],
    "mirror": ["type", "primaries"],
    "stub": ["type", "primaries"],
    "hint": ["type", "file"],
    "redirect": ["type", "file"],
}
PARTNERS = {"forward": "forwarders", "dnstap": "dnstap-output"}
DESTINATIONS = ["file", "null", "stderr", "syslog"]
ZONE_TYPES = {"primary": "master", "secondary": "slave"}


def manual():
    """The path of named.conf(5), or None."""
    folder = Path("/usr/share/man/man5")
    paths = [os.environ.get("NAMED_CONF_MAN"), folder / "named.conf.5.gz", folder / "named.conf.5"]
    return next((Path(path) for path in paths if path and Path(path).is_file()), None)


def checker(folder):
    # -c keeps it from loading the modules that `plugin` statements name.
    return Checker(["named-checkconf", "-c", "-p"], folder / "named.conf", ERROR)


def meaning(token, word):
    """The same for two spellings that may be alike to BIND. Its checker has the last word."""
    return token if word.ambiguous else token.strip('"')


# Warnings have line numbers too.
ERROR = r"named\.conf:(\d+): (?!.*(?:deprecated|obsolete|experimental|ignored|should be removed))"


@dataclass(eq=False)
class Rule:
    """A statement of the grammar. An item is a word, or (kind of bracket, what is in it)."""

    items: list
    repeats: bool = False

    @property
    def keyword(self):
        first = self.items[0]
        return first if isinstance(first, str) and first[0] != "<" else None


def read_grammar(path):
    data = path.read_bytes()
    page = (gzip.decompress(data) if path.suffix == ".gz" else data).decode()
    text = "".join(re.findall(r"^\.(?:EX|nf)\n(.*?)^\.(?:EE|fi)$", page, re.M | re.S))
    text = re.sub(r"^\..*|\\&", "", text.replace(r"\-", "-"), flags=re.M)
    text = re.sub(r"//.*", lambda note: " @ " if "multiple" in note[0] else "", text)
    return read_rules(re.findall(r"[{}()\[\]|;]|[^\s{}()\[\]|;]+", text)[::-1])


def read_rules(tokens):
    rules = []
    while tokens and tokens[-1] not in ("}", "..."):
        rules.append(Rule(read_items(tokens)))
        if tokens[-1] == ";":
            tokens.pop()
        if tokens[-1:] == ["@"]:
            rules[-1].repeats = bool(tokens.pop())
    return rules


def read_items(tokens):
    items = []
    while tokens[-1] not in (";", "|", ")", "]", "}"):
        token = tokens.pop()
        if token == "[":
            items.append(("optional", read_items(tokens)))
            tokens.pop()
        elif token == "(":
            choices = [read_items(tokens)]
            while tokens.pop() == "|":
                choices.append(read_items(tokens))
            items.append(("choice", choices))
        elif token == "{":
            rules = read_rules(tokens)
            if tokens.pop() == "...":
                tokens.pop()
                items.append(("list", rules[0]))
            elif rules[0].items == ["<unspecified-text>"]:
                items.append(("text", None))
            else:
                items.append(("block", rules))
        else:
            items.append(token)
    return items


def keywords(rules):
    """The first words of the grammar's statements, at any depth."""
    found = {rule.keyword for rule in rules}
    for rule in rules:
        if rule.items[-1][0] == "block":
            found |= keywords(rule.items[-1][1])
    return found - {None}


class Generator:
    def __init__(self, random, folder):
        self.random, self.checker = random, checker(folder)
        rules = read_grammar(manual())
        self.keywords = keywords(rules)
        self.top = {rule.keyword: rule for rule in rules}
        zones = [rule for rule in rules if rule.keyword == "zone"]
        self.zones = Deck(random, zones + zones[:2] * 2)
        apart = ("zone", "view", "options", "key")
        self.others = Deck(random, [rule for rule in rules if rule.keyword not in apart])
        self.decks, self.serial = {}, count(100)

    def file(self):
        random = self.random
        statements = [self.statement(self.top["options"])]
        statements += [self.statement(rule) for rule in self.others.deal(2)]
        if random.random() < 0.35:
            for _ in range(random.randint(2, 3)):
                view = self.statement(self.top["view"])
                view.parts[-1] += [self.statement(rule) for rule in self.zones.deal(1)]
                statements.append(view)
        else:
            statements += [self.statement(rule) for rule in self.zones.deal(2)]
        random.shuffle(statements)
        statements[:0] = self.definitions(set(self.texts(statements)))
        return accepted(random, statements, self.checker, COMMENTS)

    def texts(self, statements):
        for statement in statements:
            for part in statement.parts:
                yield from [part.old] if isinstance(part, Word) else self.texts(part)

    def definitions(self, used):
        """The keys, lists and channels that other statements name."""
        statements = []
        for keyword, names in [("key", KEYS), ("acl", ["office", "switch"])]:
            for name in names if used & set(names) else []:
                if keyword == "key":
                    body = self.statement(self.top["key"]).parts[-1]
                else:
                    body = [Statement([self.address("ipv4_address")])]
                statements.append(Statement([Word(keyword), self.string([name]), body]))
        for keyword, name in [("primaries", "upstream"), ("parental-agents", "parents")]:
            if name in used:
                body = [Statement([self.address("ipv4_address")])]
                statements.append(Statement([Word(keyword), self.string([name]), body]))
        return statements

    def statement(self, rule, keyword=None):
        """`keyword` is that of the statement in whose list this one is an item."""
        parts = []
        self.expand(rule.items, parts, keyword or rule.keyword, bool(keyword))
        if keyword and isinstance(parts[0], Word) and parts[0].old in ("upstream", "parents"):
            del parts[1:]  # The grammar gives a list's name a key and TLS, but BIND does not.
        return Statement(parts)

    def expand(self, items, parts, keyword, in_list):
        random = self.random
        for item in items:
            kind, inner = item if isinstance(item, tuple) else ("word", item)
            if kind == "word" and inner[0] == "<":
                parts += self.value(inner[1:-1], parts, keyword, in_list)
            elif kind == "word" and keyword == "type" and inner in ZONE_TYPES:
                parts.append(one_of(random, [inner, ZONE_TYPES[inner]]))
            elif kind == "word" and keyword == "type" and parts:
                other = "stub" if inner == "forward" else "forward"
                parts.append(Word(inner, inner, other, alone=True))
            elif kind == "word":
                parts.append(vary_case(random, Word(inner)))
            elif kind == "optional":
                if random.random() < (0.2 if len(items) > 8 else 0.45):
                    self.expand(inner, parts, keyword, in_list)
            elif kind == "choice":
                self.choose(inner, parts, keyword, in_list)
            elif kind == "list":
                size = 1 if keyword == "keys" else random.randint(1, 3)
                parts.append([self.statement(inner, keyword) for _ in range(size)])
                if keyword == "keys" and inner.items[0][0] == "choice":
                    parts[-1][0].parts[0] = Word("csk")  # One key must fill both roles.
            elif kind == "text":
                end = random.choice([";", ""])
                parts.append([Statement([Word("one"), Word("two")], end)])
            else:
                parts.append(self.block(inner, keyword))
                if ["type", "redirect"] in [rule.items for rule in inner]:
                    parts[1] = Word('"."')

    def choose(self, choices, parts, keyword, in_list):
        random = self.random
        words = [c[0] for c in choices if len(c) == 1 and isinstance(c[0], str) and c[0][0] != "<"]
        choice = random.choice(choices)
        if keyword == "response-policy":  # The page puts cname's argument after another policy.
            parts.append(one_of(random, [word for word in words if word != "cname"]))
        elif ["<quoted_string>"] in choices and "none" in words:
            word, text = random.choice(words), f"w{next(self.serial)}x"
            bare = Word(word, word, text, f'"{text}"', ambiguous=True)
            quoted = Word(f'"{word}"', word, text, ambiguous=True)
            parts.append(random.choice([bare, quoted, self.marked(TEXTS, True)]))
        elif choice[0] in words and len(choice) == 1:
            old, others = choice[0], [word for word in words if word != choice[0]]
            if old == "*":
                others = ["5353"] if ["<integer>"] in choices else []
                others = others or ["::1" if "v6" in keyword else "192.0.2.1"]
            elif not others:
                kinds = {"<integer>": "7", "<size>": "1m", "<duration>": "1d", "<percentage>": "9%"}
                others = [other for kind, other in kinds.items() if [kind] in choices]
            word = Word(old, old, random.choice(others)) if others else Word(old)
            parts.append(vary_case(random, word))
        else:
            self.expand(choice, parts, keyword, in_list)

    def block(self, rules, keyword):
        random = self.random
        by_keyword = {rule.keyword: rule for rule in rules}
        if keyword == "zone" and "type" in by_keyword:
            needed = NEEDED.get(by_keyword["type"].items[1], ["type"])
        elif keyword == "channel":
            needed = [random.choice(DESTINATIONS)]
        else:
            needed = NEEDED.get(keyword, [])
        taken = DESTINATIONS if keyword == "channel" else needed
        rest = [rule for rule in rules if rule.keyword not in taken]
        deck = self.decks.setdefault(id(rules), Deck(random, rest))
        size = {"options": 14, "view": 3, "rate-limit": 8}.get(keyword, 5)
        statements = [self.statement(by_keyword[name]) for name in needed]
        for statement in statements:
            statement.needed = True
        for rule in deck.deal(min(size, len(rest))):
            times = random.randint(1, 2) if rule.repeats else 1
            statements += [self.statement(rule) for _ in range(times)]
        present = {statement.parts[0].text.lower() for statement in statements}
        for name, partner in PARTNERS.items():
            if name in present and partner in by_keyword.keys() - present:
                statements.append(self.statement(by_keyword[partner]))
        if keyword == "view" and "match-clients" not in present:  # So their order counts.
            statements.append(self.statement(by_keyword["match-clients"]))
        if keyword == "logging":
            channel = [Word("channel"), self.string(["log"]), [Statement([Word("stderr")])]]
            statements.append(Statement(channel))
        random.shuffle(statements)
        return statements

    def value(self, kind, parts, keyword, in_list):
        """The words of a value that the grammar names in angle brackets."""
        random = self.random
        before = parts[-1].text.lower() if parts and isinstance(parts[-1], Word) else "item"
        hints = [f"{keyword} {before}", before, keyword]
        if kind == "server_key":
            return [self.string(KEYS)]
        if kind in ("string", "quoted_string"):
            return [self.text(kind == "quoted_string", hints, parts, keyword, in_list)]
        if kind == "integer":
            if keyword in ("trust-anchors", "managed-keys", "trusted-keys"):
                return [Word(self.anchor(parts)[sum(p.text.isdigit() for p in parts)])]
            if keyword == "keys" and before != "port":
                hints = ["keys algorithm"]
            low, high = next((INTEGERS[hint] for hint in hints if hint in INTEGERS), (2, 30))
            return [one_of(random, sorted({str(n) for n in (low, high, (low + high) // 2)}))]
        if kind == "duration" and keyword in DURATIONS:
            return [one_of(random, DURATIONS[keyword])]
        if kind == "class" and keyword == "view":
            return [one_of(random, ["IN", "in", "IN", "ch"])]
        if kind in PLAIN:
            return [one_of(random, PLAIN[kind])]
        if kind == "netprefix" and keyword == "dns64":
            return [one_of(random, ["64:ff9b::/96", "2001:db8:1::/96", "2001:db8:2::/96"])]
        if kind == "ipv6_address" and keyword == "suffix":
            return [one_of(random, ["::", "::0"])]
        if kind in ("ipv4_address", "ipv6_address", "netprefix"):
            return [self.address(kind)]
        if kind == "address_match_element":
            return self.element()
        if kind == "portrange":
            ports = [one_of(random, ["2000", "2001"]), one_of(random, ["3000", "3001"])]
            return random.choice([ports[:1], [Word("range"), *ports]])
        if kind == "log_severity":
            debug = [Word("debug"), one_of(random, ["1", "3", "99"])]
            return random.choice([debug, [one_of(random, ["info", "error", "dynamic"])]])
        if kind == "rrtypelist":
            return [one_of(random, ["A", "TXT", "ANY"]) for _ in range(random.randint(0, 2))]
        if kind in ("remote-servers", "server-list", "primaries"):
            name = "parents" if keyword == "parental-agents" else "upstream"
            return [Word(random.choice([name, f'"{name}"']), name, "192.0.2.9", "192.0.2.9")]
        return [self.marked(["%s"], False)]  # A kind from another release: the checker decides.

    def text(self, quoted, hints, parts, keyword, in_list):
        declares = len(parts) == 1 and not in_list
        if keyword in ("trust-anchors", "managed-keys", "trusted-keys") and parts:
            return one_of(self.random, self.anchor(parts)[3], '"')
        if keyword == "rrset-order" and hints[1] not in ("class", "type", "name", "order"):
            return Word("order")
        if declares and keyword in ("tls", "http", "acl", "view", "channel", "dlz", "dyndb"):
            return self.marked(["%s", "%s", "%s two"], False)
        if declares and keyword == "dnssec-policy" and self.random.random() < 0.5:
            return self.marked(["%s"], False)
        if hints[1] == "tls" and not keyword.startswith("listen-on"):
            return Word("ephemeral", "ephemeral", "other", alone=True)
        if not (declares and keyword.startswith("disable-")):
            for hint in hints:
                if hint in STRINGS:
                    return self.string(STRINGS[hint], quoted)
        named = not quoted or keyword in ("dual-stack-servers", "rrset-order") or "tkey" in keyword
        return self.marked(NAMES if named else TEXTS, quoted)

    def anchor(self, parts):
        """The three numbers of a trust anchor, and some data that fits them."""
        if any(part.text.lower().endswith("-ds") for part in parts):
            return "12345", "13", "2", ["AB" * 32, "CD" * 16 + " " + "EF" * 16]
        return "257", "3", "13", ["AwEAAc//" * 10 + "AAAAAA==", "BwEAAd+/" * 10 + " AAAAAA=="]

    def string(self, values, quoted=False):
        bare = not quoted and all(re.fullmatch(r"[\w.-]+", value) for value in values)
        return one_of(self.random, values, self.random.choice(['"', ""]) if bare else '"')

    def marked(self, patterns, quoted):
        serial = next(self.serial)
        text = self.random.choice(patterns) % f"w{serial}x"
        if quoted or not re.fullmatch(r"[\w.-]+", text) or self.random.random() < 0.6:
            text = f'"{text}"'
        return Word(text, f"w{serial}x", f"v{serial}y", marked=True)

    def address(self, kind):
        pattern = {
            "ipv4_address": "192.0.2.%d",
            "ipv6_address": "2001:db8::%d",
            "netprefix": self.random.choice(["10.%d.0.0/16", "10.%d/16", "2001:db8:%d::/48"]),
        }[kind]
        return one_of(self.random, [pattern % n for n in self.random.sample(range(10, 250), 2)])

    def element(self, depth=0):
        random = self.random
        parts = [Word("!")] if random.random() < 0.25 else []
        kind = random.choice(
            ["ipv4_address", "ipv6_address", "netprefix", "built-in", "acl", "key", "nested"]
        )
        if kind == "nested" and depth < 2:
            size = random.randint(1, 2)
            return [*parts, [Statement(self.element(depth + 1)) for _ in range(size)]]
        if kind == "key":
            return [*parts, vary_case(random, Word("key")), self.string(KEYS)]
        if kind == "acl":
            return [*parts, self.string(["office", "switch"])]
        if kind in ("built-in", "nested"):
            return [*parts, self.string(["any", "none", "localhost", "localnets"])]
        return [*parts, self.address(kind)]

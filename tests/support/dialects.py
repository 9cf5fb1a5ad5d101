"""The built-in dialects, for tests that run over all of them."""

import inigram

DIALECTS = {
    dialect.name: dialect
    for dialect in (
        inigram.IOD,
        inigram.Typed,
        inigram.SOM,
        inigram.Scoped,
        inigram.Classic,
        inigram.ISC,
        inigram.Named,
        inigram.DHCPD,
        inigram.Git,
        inigram.Systemd,
        inigram.Desktop,
        inigram.PHP,
        inigram.MySQL,
        inigram.Krb5,
        inigram.ConfigObj,
        inigram.Properties,
        inigram.PostgreSQL,
        inigram.Shell,
        inigram.Dotenv,
        inigram.INI,
    )
}
# To their owners, a CR alone ends no line.
WITHOUT_CR = (
    "git",
    "desktop",
    "mysql",
    "postgresql",
    "krb5",
    "configobj",
)
WITH_LF_ONLY = ("shell",)  # To its owners, not even CRLF ends one.


def section_for(dialect):
    """Return the section that a test of every dialect puts its keys in."""
    return "s" if DIALECTS[dialect].has_sections else ""

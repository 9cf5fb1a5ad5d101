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
        inigram.ConfigObj,
        inigram.INI,
    )
}
WITHOUT_CR = ("git", "desktop", "mysql", "configobj")  # To their owners, a CR alone ends no line.

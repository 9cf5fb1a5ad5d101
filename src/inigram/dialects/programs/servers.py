"""Servers and their clients."""

from ..._base.program import Interpolation, Program
from .faults import openssl_faults
from .options import (
    CASE_SENSITIVE,
    CONFIGPARSER,
    HASH_ANYWHERE,
    INLINE_COMMENTS,
    INLINE_SEMICOLON,
    MERGED,
)

# Python's "%" operator, which also takes widths and other types, as in %(process_num)02d.
_PERCENT_OPERATOR = Interpolation(r"%\([^)]+\)[-#0 +]*(?:[1-9]\d*)?(?:\.\d*)?[diouxXeEfFgGcrsa]")

PHP_INI = Program(
    "PHP",
    "php.ini* .user.ini php/**/conf.d/*.ini php/**/mods-available/*.ini php.d/*.ini",
    "php",
    "parse_ini_file",
)

SAMBA = Program(
    "Samba",
    "smb.conf",
    "ini",
    "smb.conf(5)",
    {"continuation": True} | MERGED,
    is_ordered=True,
)

ROWS = (
    Program("BIND", "named.conf* rndc.conf", "named", "named.conf(5)"),
    Program(
        "ISC DHCP",
        "dhcpd*.conf dhcpd*.leases dhclient*.conf dhclient*.leases",
        "dhcpd",
        "dhcpd.conf(5)",
    ),
    PHP_INI,
    Program("PHP-FPM", "php-fpm.conf php-fpm.d/*.conf fpm/pool.d/*.conf", "php", "parse_ini_file"),
    Program(
        "MySQL and MariaDB",
        "my.cnf .my.cnf my.ini mysql/**/*.cnf my.cnf.d/*.cnf mariadb.cnf mariadb.conf.d/*.cnf",
        "mysql",
        "my_print_defaults",
    ),
    Program(
        "PostgreSQL",
        "postgresql.conf postgresql.auto.conf postgresql/**/conf.d/*.conf",
        "postgresql",
        "postgres -C",
    ),
    Program("PgBouncer", "pgbouncer.ini", "ini", "pgbouncer(5)", MERGED),
    Program(
        "Barman",
        "barman.conf .barman.conf barman.d/*.conf",
        "classic",
        "barman/config.py",
        {"strict": False},
    ),
    Program("unixODBC", "odbc.ini .odbc.ini odbcinst.ini", "ini", "odbc.ini(5)"),
    Program(
        "FreeTDS", "freetds.conf .freetds.conf", "ini", "freetds.conf(5)", {"inline_comments": True}
    ),
    SAMBA,
    Program(
        "rsync",
        "rsyncd.conf",
        "ini",
        "rsyncd.conf(5)",
        {"comments": ("#", ";"), "continuation": True} | MERGED,
    ),
    Program("rclone", "rclone.conf .rclone.conf", "ini", "rclone(1)", CASE_SENSITIVE),
    Program("WireGuard", "wg*.conf etc/wireguard/*.conf", "ini", "wg(8)", HASH_ANYWHERE),
    Program("stunnel", "stunnel.conf etc/stunnel/*.conf", "ini", "stunnel(8)"),
    Program(
        "OpenSSL",
        "openssl.cnf",
        "ini",
        "config(5ssl)",
        HASH_ANYWHERE
        | {"quotes": True, "inner_quotes": True, "continuation": True}
        | CASE_SENSITIVE
        | MERGED,
        faults=openssl_faults,
        has_free_keys=True,
        is_ordered=True,
    ),
    Program("Certbot", "letsencrypt/renewal/*.conf", "configobj", "certbot/_internal/storage.py"),
    Program(
        "Kerberos", "krb5.conf kdc.conf krb5.conf.d/*", "krb5", "kdc.conf(5)", has_free_keys=True
    ),
    Program(
        "SSSD",
        "sssd.conf sssd/conf.d/*.conf",
        "ini",
        "sssd.conf(5)",
        {"comments": ("#", ";")} | MERGED,
    ),
    Program("realmd", "realmd.conf", "desktop", "realmd.conf(5)"),
    Program(
        "Supervisor",
        "supervisord.conf supervisor/conf.d/*.conf supervisord.d/*.ini supervisord.d/*.conf",
        "classic",
        "supervisor/options.py",
        INLINE_COMMENTS | {"strict": False},
        interpolation=_PERCENT_OPERATOR,
    ),
    Program(
        "Fail2ban",
        "fail2ban/jail.conf jail.local fail2ban.conf fail2ban.local fail2ban/paths-*.conf "
        "fail2ban/paths-*.local fail2ban/*.d/*.conf fail2ban/*.d/*.local",
        "classic",
        "fail2ban/client/configparserinc.py",
        INLINE_SEMICOLON,
        interpolation=CONFIGPARSER,
    ),
    Program(
        "uWSGI",
        "uwsgi.ini *.uwsgi.ini *_uwsgi.ini uwsgi/apps-*/*.ini uwsgi/vassals/*.ini uwsgi.d/*.ini",
        "ini",
        "core/ini.c",
        CASE_SENSITIVE | MERGED,
        is_ordered=True,
    ),
    Program("Radicale", "radicale/config radicale/rights", "classic", "radicale/config.py"),
)

"""Formats that look like INI, but that no dialect reads as their programs do."""

from ..._base.program import Program

# A group's variables or children, or a host: a name alone, or a name and then variables.
_INVENTORY = r"^\[[\w-]+:(?:vars|children)\]|^\w[\w.:\[\]-]*(?:[ \t]*$|[ \t]+ansible_\w+=)"

ROWS = (
    Program("TOML", "*.toml", None),
    Program(
        "an Ansible inventory",
        "ansible/hosts inventory inventory.ini hosts.ini "
        "inventory/hosts inventory/*.ini inventories/**/hosts inventories/*/*.ini",
        None,
        marker=_INVENTORY,
    ),
    Program(
        "a Windows registry file", "*.reg", None, marker=r"\A(?:REGEDIT4|Windows Registry Editor)"
    ),
    Program("a Windows setup file", "*.inf", None, marker=r"(?i)^[ \t]*signature[ \t]*="),
    Program("a Godot file", "project.godot export_presets.cfg *.tscn *.tres *.gdextension", None),
    Program("YAML", ".env.yaml .env.yml", None),
    # Packages name their files in these folders as they name their own settings.
    Program("a list for tmpfiles.d or sysusers.d", "tmpfiles.d/*.conf sysusers.d/*.conf", None),
    Program("a list of kernel modules", "modprobe.d/*.conf modules-load.d/*.conf", None),
    Program("a list of iptables rules", "sysconfig/iptables sysconfig/ip6tables", None),
)

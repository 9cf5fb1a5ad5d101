-- Starts `inigram lsp` for the files that inigram knows by name, in Neovim 0.11 or later.
-- Copy this file to ~/.config/nvim/plugin/.

-- tests/support/program_table.py writes these three lists, from the table of programs.
local patterns = {
  "*.ini", "setup.cfg", "tox.ini", ".flake8", "mypy.ini", ".mypy.ini", ".config/mypy/config",
  "pytest.ini", ".pytest.ini", ".pylintrc", "pylintrc", "pip.conf", "pip.ini", ".coveragerc",
  ".isort.cfg", ".pycodestyle", ".config/pycodestyle", ".pydocstyle", ".pydocstyle.ini",
  ".pydocstylerc", ".pydocstylerc.ini", ".importlinter", ".bandit", ".codespellrc",
  ".style.yapf", ".bumpversion.cfg", ".pypirc", "virtualenv.ini", "pyvenv.cfg", "alembic.ini",
  "buildozer.spec", "platformio.ini", "ansible.cfg", ".ansible.cfg", ".aws/config",
  ".aws/credentials", ".databrickscfg", ".oci/config", ".gitconfig", "*.gitconfig", "gitconfig",
  ".gitmodules", ".git/config", "git/config", "config.worktree", ".git/modules/**/config",
  ".gitlint", "gbp.conf", ".gbp.conf", "dput.cf", ".dput.cf", ".editorconfig", ".npmrc",
  "npmrc", "dist.ini", "default*.ini", "printer.cfg", "*.iod", "*.som", "ex.ini",
  "*.properties", "named.conf*", "rndc.conf", "dhcpd*.conf", "dhcpd*.leases", "dhclient*.conf",
  "dhclient*.leases", "php.ini*", ".user.ini", "php/**/conf.d/*.ini",
  "php/**/mods-available/*.ini", "php.d/*.ini", "php-fpm.conf", "php-fpm.d/*.conf",
  "fpm/pool.d/*.conf", "my.cnf", ".my.cnf", "my.ini", "mysql/**/*.cnf", "my.cnf.d/*.cnf",
  "mariadb.cnf", "mariadb.conf.d/*.cnf", "postgresql.conf", "postgresql.auto.conf",
  "postgresql/**/conf.d/*.conf", "pgbouncer.ini", "barman.conf", ".barman.conf",
  "barman.d/*.conf", "odbc.ini", ".odbc.ini", "odbcinst.ini", "freetds.conf", ".freetds.conf",
  "smb.conf", "rsyncd.conf", "rclone.conf", ".rclone.conf", "wg*.conf", "etc/wireguard/*.conf",
  "stunnel.conf", "etc/stunnel/*.conf", "openssl.cnf", "letsencrypt/renewal/*.conf",
  "krb5.conf", "kdc.conf", "krb5.conf.d/*", "sssd.conf", "sssd/conf.d/*.conf", "realmd.conf",
  "supervisord.conf", "supervisor/conf.d/*.conf", "supervisord.d/*.ini", "supervisord.d/*.conf",
  "fail2ban/jail.conf", "jail.local", "fail2ban.conf", "fail2ban.local",
  "fail2ban/paths-*.conf", "fail2ban/paths-*.local", "fail2ban/*.d/*.conf",
  "fail2ban/*.d/*.local", "uwsgi.ini", "*.uwsgi.ini", "*_uwsgi.ini", "uwsgi/apps-*/*.ini",
  "uwsgi/vassals/*.ini", "uwsgi.d/*.ini", "radicale/config", "radicale/rights", "*.desktop",
  "*.directory", "index.theme", "mimeapps.list", "*.gschema.override", "dconf/db/*.d/*",
  "gdm3/daemon.conf", "gdm3/custom.conf", "gdm/custom.conf", "lightdm.conf",
  "lightdm.conf.d/*.conf", "lightdm/users.conf", "lightdm-gtk-greeter.conf",
  "lightdm-gtk-greeter.conf.d/*.conf", "user-dirs.dirs", "dunstrc", "dunstrc.d/*.conf",
  "pulse/daemon.conf", "pulse/client.conf", "pulse/daemon.conf.d/*.conf",
  "pulse/client.conf.d/*.conf", "mpv.conf", "mpv/encoding-profiles.conf", "mopidy.conf",
  ".offlineimaprc", "offlineimap/config", "khal/config", "khard.conf", "sysctl.conf",
  "sysctl.d/*.conf", "tuned/**/tuned.conf", "tuned-main.conf", "tuned/*-variables.conf",
  "auditd.conf", "audit/plugins.d/*.conf", "pwquality.conf", "pwquality.conf.d/*.conf",
  "faillock.conf", "pacman.conf", "pacman.d/hooks/*.hook", "libalpm/hooks/*.hook", "*.repo",
  "dnf/dnf.conf", "etc/yum.conf", "dnf/automatic.conf", "PackageKit.conf",
  "PackageKit/Vendor.conf", "*.flatpakref", "*.flatpakrepo", "flatpak/installations.d/*.conf",
  "fwupd.conf", "fwupd/remotes.d/*.conf", "*.nmconnection", "NetworkManager.conf",
  "NetworkManager/conf.d/*.conf", "connman/main.conf", "lib/connman/*.config", "iwd/main.conf",
  "iwd/*.psk", "iwd/*.open", "iwd/*.8021x", "bluetooth/main.conf", "bluetooth/input.conf",
  "bluetooth/network.conf", "UPower.conf", "udisks2.conf", "udisks2/mount_options.conf",
  "geoclue.conf", "geoclue/conf.d/*.conf", "*.pkla", "dbus-1/services/*.service",
  "dbus-1/system-services/*.service", "os-release", "etc/locale.conf", "etc/machine-info",
  "*.service", "*.socket", "*.target", "*.timer", "*.path", "*.mount", "*.automount", "*.swap",
  "*.slice", "*.scope", "*.device", "*.service.d/*.conf", "*.socket.d/*.conf",
  "*.target.d/*.conf", "*.timer.d/*.conf", "*.path.d/*.conf", "*.mount.d/*.conf",
  "*.automount.d/*.conf", "*.swap.d/*.conf", "*.slice.d/*.conf", "*.scope.d/*.conf",
  "*.device.d/*.conf", "service.d/*.conf", "socket.d/*.conf", "target.d/*.conf",
  "timer.d/*.conf", "path.d/*.conf", "mount.d/*.conf", "automount.d/*.conf", "swap.d/*.conf",
  "slice.d/*.conf", "scope.d/*.conf", "device.d/*.conf", "*.network", "*.netdev", "*.link",
  "*.network.d/*.conf", "*.netdev.d/*.conf", "*.link.d/*.conf", "network.d/*.conf",
  "netdev.d/*.conf", "link.d/*.conf", "systemd/system.conf", "systemd/user.conf",
  "systemd/system.conf.d/*.conf", "systemd/user.conf.d/*.conf", "journald.conf",
  "journald.conf.d/*.conf", "journald@*.conf", "journald@*.conf.d/*.conf",
  "journal-remote.conf", "journal-remote.conf.d/*.conf", "journal-upload.conf",
  "journal-upload.conf.d/*.conf", "logind.conf", "logind.conf.d/*.conf", "resolved.conf",
  "resolved.conf.d/*.conf", "timesyncd.conf", "timesyncd.conf.d/*.conf", "oomd.conf",
  "oomd.conf.d/*.conf", "homed.conf", "homed.conf.d/*.conf", "systemd/coredump.conf",
  "coredump.conf.d/*.conf", "systemd/pstore.conf", "pstore.conf.d/*.conf", "systemd/sleep.conf",
  "sleep.conf.d/*.conf", "networkd.conf", "networkd.conf.d/*.conf", "zram-generator.conf",
  "zram-generator.conf.d/*.conf", "*.container", "*.container.d/*.conf", "*.volume", "*.kube",
  "containers/systemd/**/*.pod", "containers/systemd/**/*.image",
  "containers/systemd/**/*.build", "containers/systemd/**/*.artifact",
  "containers/systemd/**/*.d/*.conf", ".env", ".env.*", "*.env", "etc/default/*",
  "etc/default/grub.d/*.cfg", "sysconfig/**/*",
}
local excluded = {
  "*.j2", "*.jinja", "*.jinja2", "*.in", "*.erb", "*.tmpl", "*.tpl", "*.template", "*.toml",
  "project.godot", "export_presets.cfg", "*.tscn", "*.tres", "*.gdextension", ".env.yaml",
  ".env.yml", "tmpfiles.d/*.conf", "sysusers.d/*.conf", "modprobe.d/*.conf",
  "modules-load.d/*.conf", "sysconfig/iptables", "sysconfig/ip6tables",
}
local copy_suffixes = {
  ".dpkg-dist", ".dpkg-new", ".dpkg-old", ".ucf-dist", ".rpmnew", ".rpmsave", ".pacnew", ".bak",
  ".orig", ".example", ".sample", ".dist", "~",
}

local compiled = {}

local function matches_any(path, globs)
  return vim.iter(globs):any(function(glob)
    compiled[glob] = compiled[glob] or vim.glob.to_lpeg("**/" .. glob:lower())
    return compiled[glob]:match(path) ~= nil
  end)
end

-- A copy, such as my.cnf.bak, is read as its original is.
local function original(path)
  for _, suffix in ipairs(copy_suffixes) do
    if vim.endswith(path, suffix) then
      return original(path:sub(1, -#suffix - 1))
    end
  end
  return path
end

local function is_known(file)
  local path = vim.fs.normalize(file, { expand_env = false }):lower()
  if matches_any(original(path), excluded) then
    return false
  end
  return matches_any(path, patterns) or matches_any(original(path), patterns)
end

-- Neovim starts servers only for buffers that have a file type, so the rest get a general one.
vim.filetype.add({
  pattern = {
    [".+"] = {
      function(path)
        return is_known(path) and "conf" or nil
      end,
      { priority = -math.huge },
    },
  },
})

vim.lsp.config("inigram", {
  cmd = { "inigram", "lsp" },
  -- A file type such as "conf" covers other formats too, so the file's path decides.
  root_dir = function(buffer, start)
    if vim.bo[buffer].filetype == "dosini" or is_known(vim.api.nvim_buf_get_name(buffer)) then
      start(vim.fs.root(buffer, { "pyproject.toml", ".git" }))
    end
  end,
  -- This names no dialect, so the server chooses one as the command does.
  get_language_id = function()
    return "ini"
  end,
})
vim.lsp.enable("inigram")

- id: inigram-check
  name: inigram check
  description: Report the errors and likely slips in settings files.
  entry: inigram check
  language: python
  files: |
    (?ix)(
      \.(ini|iod|som|repo|desktop|directory|nmconnection)
      | \.(service|socket|target|timer|path|mount|automount|swap|slice|scope|device|network|netdev|link)
      | (^|[/.])(service|socket|target|timer|path|mount|automount|swap|slice|scope|device|network|netdev|link)\.d/[^/]*\.conf
      | (^|/)(
        setup\.cfg | \.flake8 | \.pylintrc | (pip|supervisord)\.conf | \.aws/config
        | named\.conf[^/]* | rndc\.conf | (dhcpd|dhclient)[^/]*\.conf
        | \.?gitconfig | \.gitmodules | \.?git/config
        | index\.theme | mimeapps\.list | php\.ini[^/]* | \.?my\.cnf | mysql/.*\.cnf
        | (smb|wg[^/]*|pacman)\.conf | openssl\.cnf | \.editorconfig
      )
    )$
  exclude: (?i)\.(j2|jinja2?|in|erb|tmpl|tpl|template)$

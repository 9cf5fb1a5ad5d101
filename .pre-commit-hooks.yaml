- id: inigram-check
  name: inigram check
  description: Report the errors and likely slips in settings files.
  entry: inigram check
  language: python
  files: (?i)(\.(ini|iod|som)|(^|/)(setup\.cfg|named\.conf[^/]*|rndc\.conf|(dhcpd|dhclient)[^/]*\.conf))$
  exclude: (?i)\.(j2|jinja2?|in|erb|tmpl|tpl|template)$

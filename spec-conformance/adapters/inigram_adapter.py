"""inigram, behind the runner's protocol."""

import base64
import json
import sys

import inigram

DIALECTS = [
    *(inigram.IOD, inigram.Typed, inigram.SOM, inigram.Scoped, inigram.Classic),
    *(inigram.ISC, inigram.Named, inigram.DHCPD),
    *(inigram.Git, inigram.Systemd, inigram.Desktop, inigram.PHP, inigram.MySQL, inigram.INI),
    inigram.Krb5,
    inigram.ConfigObj,
    *(inigram.Properties, inigram.PostgreSQL),
    *(inigram.Shell, inigram.Dotenv),
]

name, file, options = sys.argv[1:]
dialect = next(dialect for dialect in DIALECTS if dialect.name == name)
try:
    values = inigram.load(file, dialect(**json.loads(options)))
except inigram.Error as error:
    sys.exit(str(error))
print(json.dumps(values, default=lambda data: {"$base64": base64.b64encode(data).decode()}))

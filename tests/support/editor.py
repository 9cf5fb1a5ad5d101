"""A small editor that talks to `inigram lsp` over its standard streams."""

import json
import re
import subprocess
import sys

_SCRATCH = "untitled:scratch"  # A request about this file shows when the server has caught up.
CAPABILITIES = {
    "workspace": {
        "configuration": True,
        "workspaceFolders": True,
        "didChangeConfiguration": {"dynamicRegistration": True},
        "didChangeWatchedFiles": {"dynamicRegistration": True, "relativePatternSupport": True},
    }
}


class Editor:
    """Starts a server and answers its requests. `settings` maps folders' URIs to sections."""

    def __init__(self, cwd, settings=None, capabilities=CAPABILITIES, **start):
        call = [sys.executable, "-m", "inigram", "lsp"]
        self.process = subprocess.Popen(
            call, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=cwd
        )
        self.settings = settings or {}
        self.diagnostics, self.registrations, self.shown = {}, {}, []
        self.request("initialize", capabilities=capabilities, **start)
        self.send(method="initialized", params={})
        self.open(_SCRATCH, "")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.communicate(timeout=60)

    def send(self, **message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def request(self, method, **params):
        self.send(id=1, method=method, params=params)
        while "method" in (message := self._receive()):
            self._handle(message)
        return message.get("result", message.get("error"))

    def notify(self, method, **params):
        """Send a notification, and wait for all that follows from it."""
        self.send(method=method, params=params)
        for _ in range(2):  # The second round is for what our own answers set off.
            self.request("textDocument/foldingRange", textDocument={"uri": _SCRATCH})

    def open(self, uri, text, language="ini"):
        """Open a file, and return the codes of its diagnostics."""
        item = {"uri": uri, "languageId": language, "version": 1, "text": text}
        self.notify("textDocument/didOpen", textDocument=item)
        return self.codes(uri)

    def codes(self, uri):
        return [fault["code"] for fault in self.diagnostics[uri]]

    def watched(self):
        return [
            watcher["globPattern"]
            for registration in self.registrations.values()
            for watcher in registration.get("registerOptions", {}).get("watchers", ())
        ]

    def _receive(self):
        headers = b"".join(iter(lambda: self.process.stdout.readline().strip(), b""))
        length = int(re.search(rb"Content-Length: (\d+)", headers)[1])
        return json.loads(self.process.stdout.read(length))

    def _handle(self, message):
        params, result = message["params"], None
        match message["method"]:
            case "textDocument/publishDiagnostics":
                self.diagnostics[params["uri"]] = params["diagnostics"]
            case "window/showMessage":
                self.shown.append(params["message"])
            case "workspace/configuration":
                assert {item["section"] for item in params["items"]} == {"inigram"}
                result = [self.settings.get(item.get("scopeUri")) for item in params["items"]]
            case "client/registerCapability":
                self.registrations |= {new["id"]: new for new in params["registrations"]}
            case "client/unregisterCapability":
                for old in params["unregisterations"]:
                    del self.registrations[old["id"]]
        if "id" in message:
            self.send(id=message["id"], result=result)


def apply_edits(text, edits):
    """Apply the protocol's edits, whose columns count UTF-16 code units."""
    lines = [line.encode("utf-16-le") for line in re.findall(r"[^\r\n]*(?:\r\n?|\n|\Z)", text)]

    def offset(position):
        return sum(map(len, lines[: position["line"]])) + 2 * position["character"]

    data = b"".join(lines)
    for edit in reversed(edits):
        start, end = offset(edit["range"]["start"]), offset(edit["range"]["end"])
        data = data[:start] + edit["newText"].encode("utf-16-le") + data[end:]
    return data.decode("utf-16-le")

"""A bare editor for timing the server. It notes when each message arrives."""

import json
import queue
import subprocess
import tempfile
import threading
import time
from itertools import count
from pathlib import Path

from benchmarks.processes import INSEAM

_PATIENCE = 120
_CAPABILITIES = {
    "textDocument": {
        "publishDiagnostics": {"versionSupport": True, "relatedInformation": True},
        "hover": {"contentFormat": ["markdown"]},
        "completion": {"completionItem": {"snippetSupport": True}},
    }
}


class Client:
    """It edits one model of ASCII text, in a folder of its own."""

    def __init__(self, text, parameters=None):
        self._folder = tempfile.TemporaryDirectory()
        self.text, self.version = text, 1
        self._inbox, self._numbers = queue.Queue(), count()
        self.started = time.perf_counter()
        self.process = subprocess.Popen(
            [INSEAM, "server"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        threading.Thread(target=self._read, daemon=True).start()
        root = Path(self._folder.name).as_uri()
        self.ask("initialize", {"processId": None, "rootUri": root, "capabilities": _CAPABILITIES})
        self.notify("initialized", {})
        self.document = self.open("model", text, parameters)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.stdin.close()
        self.process.wait(_PATIENCE)
        self._folder.cleanup()

    def _read(self):
        for line in self.process.stdout:
            if line.lower().startswith(b"content-length"):
                length = int(line.split(b":")[1])
            elif not line.strip():
                body = self.process.stdout.read(length)
                self._inbox.put((time.perf_counter(), body))

    def _send(self, message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def notify(self, method, params):
        self._send({"method": method, "params": params})

    def open(self, stem, text, parameters=None):
        model = Path(self._folder.name, f"{stem}.eprime")
        model.write_text(text)
        if parameters:
            model.with_suffix(".param").write_text(parameters)
        item = {"uri": model.as_uri(), "languageId": "essence-prime", "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})
        return {"uri": model.as_uri()}

    def request(self, method, params):
        """Without waiting for the answer."""
        number = next(self._numbers)
        self._send({"id": number, "method": method, "params": params})
        return number

    def wait(self, wanted):
        """The next such message, and when it came. Those before it are dropped."""
        while True:
            arrival, body = self._inbox.get(timeout=_PATIENCE)
            if wanted(message := json.loads(body)):
                return arrival, message

    def ask(self, method, params):
        number = self.request(method, params)
        arrival, answer = self.wait(lambda each: each.get("id") == number and "method" not in each)
        return arrival, answer["result"]

    def position(self, offset):
        line_start = self.text.rfind("\n", 0, offset) + 1
        return {"line": self.text.count("\n", 0, offset), "character": offset - line_start}

    def at(self, offset):
        return {"textDocument": self.document, "position": self.position(offset)}

    def edit(self, start, end, text):
        """Returns when it was sent."""
        change = {"range": {"start": self.position(start), "end": self.position(end)}, "text": text}
        self.text = self.text[:start] + text + self.text[end:]
        self.version += 1
        document = {**self.document, "version": self.version}
        sent = time.perf_counter()
        self.notify(
            "textDocument/didChange", {"textDocument": document, "contentChanges": [change]}
        )
        return sent

    def diagnostics(self):
        """The first for the current text, and when they came."""
        arrival, message = self.wait(
            lambda each: (
                each.get("method") == "textDocument/publishDiagnostics"
                and each["params"].get("version") == self.version
            )
        )
        return arrival, message["params"]["diagnostics"]

    def last_finding(self):
        """Its offset, once the rules have reported on a text that was just opened."""
        self.diagnostics()
        *_, last = (each for each in self.diagnostics()[1] if "code" in each)
        start = last["range"]["start"]
        return (
            sum(len(line) + 1 for line in self.text.split("\n")[: start["line"]])
            + start["character"]
        )

    def code_actions(self, offset=0):
        """The server answers once all the rules have reported."""
        place = {"start": self.position(offset), "end": self.position(offset)}
        params = {"textDocument": self.document, "range": place, "context": {"diagnostics": []}}
        return self.ask("textDocument/codeAction", params)

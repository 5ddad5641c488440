import json
import re
import subprocess

from tests.lsp.editor import COMMAND, PATIENCE


def test_malformed_and_untimely_messages_are_refused():
    def request(number, method, params=None):
        return json.dumps({"jsonrpc": "2.0", "id": number, "method": method, "params": params})

    bodies = [
        "{not JSON",
        request(1, "shutdown"),
        request(2, "initialize", {"capabilities": {}}),
        request(3, "textDocument/codeAction", {"range": 1}),
        request(4, "no/such/method"),
        request(5, "shutdown"),
        request(6, "shutdown"),
        json.dumps({"jsonrpc": "2.0", "method": "exit"}),
    ]
    framed = "".join(f"content-length:{len(body)}\r\n\r\n{body}" for body in bodies)
    done = subprocess.run(COMMAND, input=framed.encode(), capture_output=True, timeout=PATIENCE)
    messages = map(json.loads, re.split(rb"Content-Length.*?\r\n\r\n", done.stdout, flags=re.S)[1:])
    codes = {one["id"]: one.get("error", {}).get("code") for one in messages if "id" in one}
    assert codes == {None: -32700, 1: -32002, 2: None, 3: -32602, 4: -32601, 5: None, 6: -32600}
    assert done.returncode == 0

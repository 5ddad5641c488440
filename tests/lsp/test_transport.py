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


def test_the_server_ends_when_nobody_reads_its_answers():
    body = b'{"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}'
    with subprocess.Popen(COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        server.stdout.close()
        server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        server.stdin.flush()
        assert server.wait(PATIENCE) == 1

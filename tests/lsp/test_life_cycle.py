import os
import signal

import pytest
import pytest_asyncio
from lsprotocol import types

from tests.lsp.editor import CLEAN, DUPLICATED, MISSPELT, on_shared_loop, rules
from tests.worker.processes import children_of, survivors

pytestmark = on_shared_loop

# Loaded by every Python process of the server. A comment in the model sets off a fault.
SABOTAGE = """
import logging, os, time
import inseam.checking

genuine = inseam.checking.check_text

def check_text(text, *arguments):
    if "$ hang" in text:
        logging.getLogger("inseam.test").warning("hanging")
        time.sleep(600)
    if "$ exit" in text:
        os._exit(7)
    if "$ raise" in text:
        raise KeyError("sabotage")
    print("noise", flush=True)
    return genuine(text, *arguments)

def weak_guard(context):
    if "$ rule" in context.model.text:
        raise KeyError("sabotage")
    return []

check_of = inseam.checking.check_of
inseam.checking.check_of = lambda rule: weak_guard if rule == "weak-guard" else check_of(rule)
inseam.checking.check_text = check_text
"""


@pytest_asyncio.fixture(loop_scope="session")
async def sabotaged(start, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(SABOTAGE)
    return await start(env={**os.environ, "PYTHONPATH": str(tmp_path)})


async def test_a_rule_that_raises_is_logged_and_skipped(sabotaged):
    assert rules(await sabotaged.open(DUPLICATED + " $ rule").settled()) == ["duplicate-constraint"]
    [entry] = sabotaged.client.log_messages
    assert "weak-guard" in entry.message
    assert "KeyError: 'sabotage'" in entry.message


async def test_an_analysis_that_raises_is_logged_and_quick_fixes_remain(sabotaged):
    buffer = sabotaged.open(MISSPELT + " $ raise")
    assert len(await buffer.actions()) == 1
    [entry] = await sabotaged.until(lambda: sabotaged.client.log_messages)
    assert entry.type == types.MessageType.Error
    assert "KeyError: 'sabotage'" in entry.message
    buffer.set(DUPLICATED)
    assert rules(await buffer.settled()) == ["duplicate-constraint"]


async def test_an_analysis_that_dies_is_reported_once_and_restarted(sabotaged):
    buffer = sabotaged.open(MISSPELT + " $ exit")
    assert rules(await buffer.settled()) == ["unknown-name"]
    buffer.type(" ")
    await buffer.settled()
    [complaint] = sabotaged.client.messages
    assert "model.eprime stopped unexpectedly (exit status 7)" in complaint.message
    buffer.set(DUPLICATED)
    assert rules(await buffer.settled()) == ["duplicate-constraint"]


async def test_typing_goes_on_while_the_analysis_hangs(sabotaged):
    buffer = sabotaged.open(CLEAN + " $ hang")
    await sabotaged.until(lambda: sabotaged.client.log_messages)
    buffer.type("\n, totla = 1")
    await buffer.shows(["unknown-name"])
    buffer.set(DUPLICATED)
    assert rules(await buffer.settled()) == ["duplicate-constraint"]


@pytest.mark.parametrize(
    ("ending", "status"), [("shutdown", 0), ("exit", 1), ("hang up", 1), ("kill", -signal.SIGKILL)]
)
async def test_no_process_is_left(sabotaged, ending, status):
    sabotaged.write("model.param", "")
    sabotaged.open(CLEAN + " $ hang")
    await sabotaged.until(lambda: sabotaged.client.log_messages)
    server = sabotaged.process
    children = children_of(server.pid)
    assert children
    if ending == "shutdown":
        await sabotaged.client.shutdown_session()
    elif ending == "exit":
        sabotaged.client.exit(None)
    elif ending == "hang up":
        server.stdin.close()
    else:
        server.kill()
    assert await server.wait() == status
    assert not survivors(children)

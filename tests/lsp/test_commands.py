import asyncio
from itertools import permutations
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.uris import to_fs_path

from tests.lsp.editor import CLEAN, HEADER, PAIRS, QUEENS, SLOW, on_shared_loop, with_n

pytestmark = on_shared_loop


async def shown_file(editor):
    [request] = await editor.until(lambda: editor.client.shown_documents)
    return Path(to_fs_path(request.uri))


async def test_a_panel_gets_values_and_indices_and_nothing_is_written(start):
    editor = await start(options={"resultsPanel": True})
    assert "inseam.solve" in editor.capabilities.execute_command_provider.commands
    model = editor.open(
        HEADER + "find m : matrix indexed by [int(3,7), bool] of int(0..4)\nfind b : bool\n"
        "maximising sum(flatten(m))\nsuch that b, m[3,false] < 2, m[7,true] < 3"
    )
    assert await model.run("solve") == {
        "state": "done",
        "summary": "Optimal objective 11",
        "parameterFile": None,
        "errors": [],
        "status": "optimal",
        "objective": 11,
        "solutionCount": 1,
        "solutions": [{"m": [[1, 4], [4, 2]], "b": True}],
        "indices": {"m": [[3, 7], [False, True]], "b": []},
    }
    assert (await model.reaches("done")).summary == "Optimal objective 11"
    assert editor.client.messages == editor.client.shown_documents == []
    assert list(editor.folder.iterdir()) == []


async def test_other_editors_are_shown_the_solutions_of_their_buffers_as_text(editor):
    editor.write("model.param", with_n(9))
    editor.open(with_n(3), "model.param")
    result = await editor.open(PAIRS).run("solve", {"all": True})
    expected = [list(order) for order in permutations([1, 2, 3])]
    assert sorted(solution["x"] for solution in result["solutions"]) == expected
    path = await shown_file(editor)
    assert path == editor.folder / ".inseam/model.solution"
    assert all(f"letting x be {order}" in path.read_text() for order in expected)


async def test_an_error_comes_with_its_place_and_a_message(editor):
    uri = editor.write("model.param", with_n("[1]"))
    result = await editor.open(PAIRS).run("solve")
    [error] = result["errors"]
    assert (result["state"], error["uri"], error["range"]["start"]["line"]) == ("failed", uri, 1)
    [complaint] = await editor.until(lambda: editor.client.messages)
    assert error["message"] in complaint.message


async def test_a_comparison_has_a_row_for_each_reformulation(editor):
    editor.write("model.param", with_n(4))
    result = await editor.open(QUEENS).run("compare")
    assert len(result["rows"]) > 1
    text = (await shown_file(editor)).read_text()
    assert all(row["name"] in text and row["constraints"] > 0 for row in result["rows"])


async def test_the_flat_model_of_an_untitled_buffer_lasts_as_long_as_the_server(start):
    editor = await start()
    model = editor.open(CLEAN, language="essence-prime", uri="untitled:Untitled-1")
    result = await model.run("showFlatModel")
    path = await shown_file(editor)
    assert result["output"] == path.as_uri()
    assert "solve" in path.read_text()
    await editor.client.shutdown_session()
    await editor.process.wait()
    assert not path.exists()


async def test_a_picked_parameter_file_comes_first(editor):
    sibling, other = editor.write("model.param", with_n(4)), editor.write("a.param", with_n(3))
    model = editor.open(PAIRS)
    assert await model.run("parameterFiles") == {"current": sibling, "candidates": [sibling, other]}
    await model.run("pickParameters", other)
    status = await model.reaches("done")
    assert (status.parameterFile, status.summary[:6]) == (other, "3 flat")
    editor.write("a.param", with_n("[1]"))
    await editor.until(lambda: editor.shown(other))
    await model.run("pickParameters", None)
    assert (await model.reaches("done")).parameterFile == sibling


@pytest.mark.parametrize("command", ["solve", "compare", "showFlatModel"])
async def test_abort_ends_a_command(editor, command):
    model = editor.open(SLOW)
    answer = asyncio.ensure_future(model.run(command))
    await model.reaches("running")
    await model.run("abort")
    assert (await answer)["state"] == "cancelled"
    await model.reaches("cancelled")


async def test_cancelling_the_request_ends_the_work(editor):
    model = editor.open(SLOW)
    answer = asyncio.ensure_future(model.run("solve", msg_id="slow"))
    await model.reaches("running")
    editor.client.cancel_request(types.CancelParams("slow"))
    with pytest.raises(JsonRpcException, match="cancel"):
        await answer
    await model.reaches("cancelled")


@pytest.mark.parametrize(
    ("name", "call", "cause"),
    [
        ("model.param", ["solve"], "an open model"),
        ("model.eprime", ["solve", {"al": True}], "no option"),
        ("model.eprime", ["abort", 1], "too many"),
        ("model.eprime", ["pickParameters", 7], "not a parameter file"),
        ("model.eprime", ["prove"], "unknown command"),
    ],
)
async def test_wrong_arguments_are_refused(editor, name, call, cause):
    with pytest.raises(JsonRpcInvalidParams, match=cause):
        await editor.open(CLEAN, name).run(*call)

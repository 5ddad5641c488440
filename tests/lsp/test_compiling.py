import os
import signal

import pytest
from lsprotocol import types

from tests.lsp.editor import CLEAN, HEADER, MISSPELT, PAIRS, SLOW, on_shared_loop, rules, with_n
from tests.worker.processes import children_of

pytestmark = on_shared_loop

ACTIONS = [(0, "Solve"), (0, "Compare"), (0, "Show flat model")]
NO_COUNT = "count-on-save = false"


async def saved(editor, text, state="done"):
    model = editor.open(text)
    model.save()
    await model.reaches(state)
    return model


async def test_saving_writes_the_output_and_shows_its_size(editor):
    editor.write("inseam.toml", NO_COUNT)
    uri = editor.write("model.param", with_n(4))
    model = editor.open(PAIRS)
    assert (await model.reaches("idle")).parameterFile == uri
    assert await model.lenses() == ACTIONS
    assert not (editor.folder / ".inseam").exists()
    model.save()
    await model.reaches("done")
    assert await model.lenses() == [
        *ACTIONS,
        (0, "6 flat constraints, 0 auxiliary variables with model.param"),
        (4, "6 flat constraints"),
        (5, "0 flat constraints"),
    ]
    files = {path.name: path.read_text() for path in (editor.folder / ".inseam").iterdir()}
    assert files.pop("model.fzn").count("constraint ") == 6
    assert files == {".gitignore": "*\n"}


async def test_an_edit_of_either_file_removes_the_sizes_until_it_is_saved(start):
    editor = await start("visual-studio-code")
    editor.write("inseam.toml", NO_COUNT)
    editor.write("model.param", with_n(4))
    model = await saved(editor, PAIRS)
    await editor.until(lambda: len(editor.refreshes) == 1)
    model.replace("such that", "\nsuch that")
    assert await model.lenses() == ACTIONS
    await editor.until(lambda: len(editor.refreshes) == 2)
    model.save()
    await model.reaches("done")
    assert (5, "6 flat constraints") in await model.lenses()
    values = editor.open(with_n(4), "model.param")
    values.replace("4", "5")
    assert await model.lenses() == ACTIONS
    values.save()
    await model.reaches("done")
    assert (5, "10 flat constraints") in await model.lenses()


async def test_a_change_on_disk_and_the_settings_are_followed(editor):
    editor.write("model.param", with_n(4))
    model = await saved(editor, PAIRS)
    editor.write("other.param", with_n(3))
    editor.write("inseam.toml", 'target = "minion"\n[parameters]\n"model.eprime" = "other.param"')
    assert "other.param" in (await model.reaches("done")).summary
    assert (editor.folder / ".inseam/model.minion").exists()
    editor.write("other.param", with_n(5))
    assert (await model.reaches("done")).summary.startswith("10 flat")


async def test_compiling_on_save_can_be_switched_off(editor):
    editor.write("inseam.toml", "compile-on-save = false")
    model = await saved(editor, CLEAN, "idle")
    assert [status.state for status in editor.statuses[model.uri]] == ["idle"]
    assert (await model.run("showFlatModel"))["state"] == "done"
    assert (3, "1 flat constraint") in await model.lenses()


async def test_a_missing_parameter_file_is_named_in_the_lens_alone(editor):
    model = await saved(editor, PAIRS, "failed")
    assert (await model.lenses())[3:] == [
        (0, "No parameter file for `n`: create model.param, or pick one")
    ]
    assert "invalid-parameter" not in rules(await model.settled())
    assert editor.client.messages == []
    editor.write("model.param", with_n(2))
    await model.reaches("done")


async def test_an_error_of_the_instance_becomes_a_diagnostic(editor):
    editor.write("model.param", with_n(70))
    text = HEADER + "given n : int\nfind x : int(1..3)\nsuch that forAll i : int(1..n) . x < 2**i"
    model = await saved(editor, text, "failed")
    [found] = await model.settled()
    assert model.under(found.range) == "2**i"
    assert found.message.endswith("(with model.param)")
    model.replace("2**i", "2*i")
    assert await model.settled() == []


async def test_an_error_is_shown_once_and_in_the_file_that_is_wrong(editor):
    model = await saved(editor, MISSPELT, "failed")
    assert rules(await model.settled()) == ["unknown-name"]
    uri = editor.write("model.param", with_n("[1]"))
    model.set(PAIRS)
    model.save()
    assert (await model.reaches("failed")).summary.startswith("Error in model.param: ")
    assert rules(await editor.until(lambda: editor.shown(uri))) == ["invalid-parameter"]
    assert "invalid-parameter" not in rules(await model.settled())


@pytest.mark.parametrize("obstacle", ["file", "link"])
async def test_sizes_are_shown_where_nothing_can_be_written(editor, obstacle):
    folder, elsewhere = editor.folder / ".inseam", editor.folder / "elsewhere"
    editor.write("inseam.toml", NO_COUNT)
    elsewhere.mkdir()
    folder.touch() if obstacle == "file" else folder.symlink_to(elsewhere)
    model = await saved(editor, CLEAN)
    *_, (_, summary), last = await model.lenses()
    assert "cannot write" in summary
    assert last == (3, "1 flat constraint")
    assert editor.client.messages == list(elsewhere.iterdir()) == []


async def test_an_untitled_buffer_gets_its_sizes_after_a_pause(editor):
    model = editor.open(CLEAN, language="essence-prime", uri="untitled:Untitled-1")
    await model.reaches("done")
    assert (3, "1 flat constraint") in await model.lenses()


async def test_typing_goes_on_and_a_newer_save_supersedes(editor):
    model = await saved(editor, SLOW, "running")
    model.set(MISSPELT)
    await model.shows(["unknown-name"])
    model.set(CLEAN)
    model.save()
    assert (await model.reaches("done")).summary.startswith("1 flat constraint,")


async def test_progress_can_be_cancelled(editor):
    bars = editor.client.progress_reports
    earlier = set(bars)
    model = await saved(editor, SLOW, "running")
    [token] = await editor.until(lambda: [key for key in bars if bars[key] and key not in earlier])
    assert (bars[token][0].title, bars[token][0].cancellable) == ("Compiling model.eprime", True)
    editor.client.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams(token))
    await model.reaches("cancelled")
    await editor.until(lambda: bars[token][-1].kind == "end")


@pytest.mark.parametrize("limit", ["seconds = 0.2", "megabytes = 1"])
async def test_a_passed_limit_gives_one_message_that_names_it(editor, limit):
    editor.write("inseam.toml", f"[limits]\n{limit}")
    model = await saved(editor, SLOW, "failed")
    model.save()
    await model.reaches("failed")
    [complaint] = editor.client.messages
    assert f"raise `{limit.split()[0]}`" in complaint.message


@pytest.mark.parametrize("limit", ["iterations", "terms"])
async def test_a_passed_budget_names_its_setting_at_the_constraint(editor, limit):
    editor.write("inseam.toml", f"[limits]\n{limit} = 1000")
    products = ",\n  forAll i, j : int(1..99) . (total + i) * (other + j) != 700"
    model = await saved(editor, CLEAN + products, "failed")
    [found] = [each for each in model.shown if f"raise `{limit}`" in each.message]
    assert found.range.start.line == 4


async def test_a_dead_worker_gives_one_message_and_is_replaced(start):
    editor = await start()
    model = editor.open(SLOW)
    await model.settled()
    others = set(children_of(editor.process.pid))
    model.save()
    bars = editor.client.progress_reports
    await editor.until(lambda: any(len(reports) > 1 for reports in bars.values()))
    for worker in set(children_of(editor.process.pid)) - others:
        os.kill(worker, signal.SIGKILL)
    await model.reaches("failed")
    model.set(CLEAN)
    model.save()
    await model.reaches("done")
    [complaint] = editor.client.messages
    assert "Compiling model.eprime stopped unexpectedly" in complaint.message

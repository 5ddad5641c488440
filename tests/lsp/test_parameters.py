from tests.lsp.editor import HEADER, on_shared_loop, rules

pytestmark = on_shared_loop

MODEL = HEADER + "given n : int(1..)\nwhere n > 2\nfind x : int(1..n)\nsuch that x > 1\n"
GOOD = HEADER + "letting n = 5\n"
WRONG = HEADER + "letting n = [1, 2]\n"


async def test_a_parameter_file_is_checked_against_its_model_as_it_is_typed(editor):
    editor.write("model.eprime", MODEL)
    values = editor.open(WRONG, "small.param")
    [found] = await values.settled()
    assert found.range.start.line == 1
    values.replace("[1, 2]", "5")
    assert await values.settled() == []
    values.replace("5", "[3]")
    assert rules(await values.settled()) == [found.code]


async def test_an_error_lands_in_a_file_that_is_not_open_until_it_no_longer_holds(editor):
    uri = editor.write("model.param", WRONG)
    model = editor.open(MODEL)
    await editor.until(lambda: editor.shown(uri))
    assert editor.published[uri][-1].version is None
    assert await model.settled() == []
    editor.write("model.param", GOOD)
    await editor.until(lambda: not editor.shown(uri))
    editor.write("model.param", WRONG)
    await editor.until(lambda: editor.shown(uri))
    model.close()
    await editor.until(lambda: not editor.shown(uri))


async def test_open_buffers_count_and_not_the_disk(editor):
    editor.write("model.eprime", MODEL)
    editor.write("model.param", GOOD)
    model = editor.open(MODEL)
    values = editor.open(WRONG, "model.param")
    await editor.until(lambda: values.shown)
    model.set(
        HEADER + "given n : matrix indexed by [int(1..2)] of int(1..9)\nfind x : bool such that x"
    )
    await values.shows([])
    model.set(MODEL)
    model.save()
    await editor.until(lambda: values.shown)


async def test_a_failed_where_is_reported(editor):
    uri = editor.write("model.param", GOOD.replace("5", "2"))
    model = editor.open(MODEL)
    [found] = await editor.until(lambda: editor.shown(uri) + model.shown)
    assert "where" in found.message


async def test_an_unreadable_parameter_file_gives_one_message(editor):
    editor.write("model.param", "not\0text")
    model = editor.open(MODEL)
    model.save()
    assert await model.settled() == []
    [complaint] = editor.client.messages
    assert "model.param: it is not a text file" in complaint.message

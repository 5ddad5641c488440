import pytest

from tests.lsp.editor import HEADER, on_shared_loop, with_n

pytestmark = on_shared_loop

FINDS = HEADER + "given n : int\nfind m : matrix indexed by [int(1..9)] of int(1..20)\nsuch that\n"
SUMS = FINDS + "forAll i : int(1..n) . m[i] > i,\nm[1] < 9,\nm[8] + m[9] < 9\n"
CHAIN = FINDS + "forAll i : int(1..n) . m[i] = m[i + 1],\nm[2] != m[4]\n"


def marks(model):
    return [found for found in model.shown or [] if found.code == "unsatisfiable-core"]


@pytest.mark.parametrize("command", ["solve", "explain"])
async def test_a_command_returns_the_core_and_marks_it_until_an_edit(editor, command):
    editor.write("model.param", with_n(8))
    model = editor.open(SUMS)
    result = await model.run(command)
    assert (result["status"], result["coreMinimal"]) == ("unsatisfiable", True)
    assert [each["instances"][0]["values"] for each in result["core"]] == [{"i": 8}, {}]
    first, second = await editor.until(lambda: marks(model))
    assert [model.under(each.range) for each in (first, second)] == ["m[i] > i", "m[8] + m[9] < 9"]
    assert "at i = 8" in first.message
    assert first.related_information[0].location.range == second.range
    model.type("$ a comment")
    await editor.until(lambda: not marks(model))


async def test_an_edit_of_the_parameters_removes_the_core(editor):
    parameters = editor.open(with_n(8), "model.param")
    editor.write("model.param", with_n(8))
    model = editor.open(SUMS)
    await model.run("explain")
    await editor.until(lambda: marks(model))
    parameters.set(with_n(7))
    await editor.until(lambda: not marks(model))
    result = await model.run("explain")
    assert (result["status"], result["summary"]) == ("satisfiable", "There is a solution")


async def test_a_save_finds_a_conflict_among_equalities(editor):
    editor.write("model.param", with_n(8))
    model = editor.open(CHAIN)
    model.save()
    first, second = await editor.until(lambda: marks(model))
    assert "at i = 2; i = 3" in first.message
    assert model.under(second.range) == "m[2] != m[4]"


async def test_a_save_marks_an_undefined_access_that_no_rule_could_prove(editor):
    editor.write("model.param", with_n(12))
    model = editor.open(FINDS + "m[n] > 1,\nforAll i : int(1..9) . m[i] < m[i + 1]\n")
    model.save()

    def accesses():
        return [found for found in model.shown or [] if found.code == "index-out-of-range"]

    await editor.until(lambda: len(accesses()) > 1)
    on_save, as_typed = accesses()
    assert [model.under(each.range) for each in accesses()] == ["m[n]", "m[i + 1]"]
    assert "the index 12 is outside int(1..9)" in on_save.message
    assert on_save.message.endswith("(with model.param)")
    assert as_typed.data["fixes"]

from lsprotocol import types

from tests.cli.test_count import FACTORS, LATIN
from tests.lsp.editor import HEADER, on_shared_loop, rules
from tests.lsp.test_compiling import saved
from tests.lsp.test_formulas import hover

pytestmark = on_shared_loop

PATIENT = "[limits]\ncount-on-save-seconds = 25"
CHAIN = (
    HEADER + "find m : matrix indexed by [int(1..3)] of int(1..4)\nsuch that\n"
    "  m[1] < m[2],\n  m[2] < m[3],\n  m[1] < m[3]\n"
)


async def commands(model):
    lenses = await model.client.text_document_code_lens_async(
        types.CodeLensParams(model.identifier)
    )
    return {lens.command.title: lens.command.command for lens in lenses}


async def hovered(model, word):
    found = await hover(model, model.text.index(word))
    return found and found.contents.value.split("```")[-2].splitlines()[1:]


async def test_a_save_gives_a_lens_hovers_and_hints_until_the_next_edit(editor):
    editor.write("inseam.toml", PATIENT)
    model = await saved(editor, CHAIN)
    assert (await commands(model))["4 solutions"] == "inseam.count"
    assert await hovered(model, "m[1]") == ["m[1] = 1: 3", "m[1] = 2: 1"]
    assert await hovered(model, "m :") == ["m[1]: 1..2", "m[2]: 2..3", "m[3]: 3..4"]
    [hint] = [each for each in await model.settled() if each.code == "implied-constraint"]
    assert model.under(hint.range) == "m[1] < m[3]"
    assert "may still help the solver" in hint.message
    model.replace("4", "3")
    assert "m[1] = " not in (await hover(model, model.text.index("m[1]"))).contents.value
    assert "implied-constraint" not in rules(await model.settled())
    model.replace("m[1] < m[3]", "m[1] < m[3] $ inseam: ignore[implied-constraint]")
    model.save()
    await model.reaches("done")
    assert "exactly one solution" in await commands(model)
    assert "implied-constraint" not in rules(await model.settled())


async def test_without_a_solution_a_lens_offers_to_explain(editor):
    editor.write("inseam.toml", PATIENT)
    model = await saved(editor, HEADER + "find x : int(1..3) minimising x such that x * x = 2")
    lenses = await commands(model)
    assert "no feasible solution" in lenses
    assert lenses["Explain why"] == "inseam.explain"


async def test_the_budget_expires_quietly_and_the_command_has_the_full_limits(editor):
    editor.write("inseam.toml", "[limits]\ncount-on-save-seconds = 0.001")
    model = await saved(editor, HEADER + FACTORS)
    offer = "not counted on save: count with the full limits"
    assert (await commands(model))[offer] == "inseam.count"
    assert editor.client.messages == []
    result = await model.run("count")
    assert (result["count"], result["method"]) == ("4", "cp-sat")
    lenses = await commands(model)
    assert "4 solutions (enumerated with CP-SAT)" in lenses
    assert offer not in lenses
    assert await hovered(model, "x *") == [f"x = {x}: 1" for x in (1, 1009, 1013, 1009 * 1013)]


async def test_the_command_names_the_limit_that_it_passed(editor):
    editor.write("inseam.toml", "[limits]\nseconds = 1")
    result = await editor.open(HEADER + LATIN).run("count")
    assert result["state"] == "failed"
    assert "raise `seconds` under `[limits]`" in result["summary"]

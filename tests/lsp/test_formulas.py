from lsprotocol import types

from tests.lsp.editor import on_shared_loop, rules

pytestmark = on_shared_loop


async def hover(buffer, offset):
    params = types.HoverParams(buffer.identifier, buffer.range(offset, offset).start)
    return await buffer.client.text_document_hover_async(params)


async def test_a_core_appears_while_typing_and_a_fix_ends_it(editor):
    formula = editor.open("a = b\n", "f.lists")
    assert await formula.settled() == []
    assert await formula.lenses() == [(0, "Satisfiable")]
    formula.type("f(a) ≠ f(b)")
    assert set(rules(await formula.settled())) == {"unsatisfiable-core"}
    assert await formula.lenses() == [(0, "Unsatisfiable: a core of 2 literals")]
    assert await hover(formula, 0) is None
    formula.apply((await formula.actions())[0])
    assert await formula.settled() == []


async def test_an_implied_literal_can_be_removed_or_silenced(editor):
    text = "a = b\n  f(a) = f(b)\n"
    formula = editor.open(text, uri="untitled:formula", language="inseam-lists")
    assert rules(await formula.settled()) == ["implied-literal"]
    formula.apply((await formula.actions(only=["quickfix"]))[-1])
    assert await formula.settled() == [] and "f(a)" in formula.text
    formula.set(text)
    formula.apply(*await formula.actions(only=["source.fixAll"]))
    assert formula.text.strip() == "a = b"


async def test_a_hover_shows_the_class_as_code(editor):
    formula = editor.open("__a__ = b, f(b) = c, d != c", "f.lists")
    shown = (await hover(formula, 1)).contents.value
    assert set(shown.split("```")[1].split()) == {"text", "__a__", "b"}


async def test_solving_opens_the_report_and_errors_prevent_it(editor):
    formula = editor.open("a = b, b != a", "f.lists")
    result = await formula.run("solve")
    assert result["status"] == "unsatisfiable" and "b != a" in result["report"]
    await editor.until(lambda: editor.client.shown_documents)
    assert (editor.folder / ".inseam/f.verdict.txt").read_text() == result["report"]
    formula.type(", f(")
    result = await formula.run("solve")
    assert result["state"] == "failed" and result["errors"]
    await editor.until(lambda: editor.client.messages)


async def test_a_large_formula_holds_up_nothing_and_can_be_cancelled(editor):
    large = editor.open("".join(f"f(x{n}) = x{n + 1}\n" for n in range(150_000)), "large.lists")
    await large.reaches("running")
    assert rules(await editor.open("a = a", "small.lists").settled()) == ["implied-literal"]
    await large.run("abort")
    await large.reaches("cancelled")
    assert await large.lenses() == [(0, "Solve")]
    assert await hover(large, 0) is None


async def test_findings_beyond_those_shown_are_counted(editor):
    formula = editor.open("".join(f"x{n:090} = x{n:090}\n" for n in range(600)), "f.lists")
    assert (await formula.settled())[-1].message.startswith("100 more findings")

from lsprotocol import types

from tests.lsp.editor import DUPLICATED, on_shared_loop, rules

pytestmark = on_shared_loop

RULE = "duplicate-constraint"
IGNORING = f'ignore = ["{RULE}"]\n'


async def test_the_settings_file_is_read_again_when_it_changes(start):
    editor = await start()
    editor.write("inseam.toml", IGNORING)
    buffer = editor.open(DUPLICATED)
    untitled = editor.open(DUPLICATED, uri="untitled:1", language="essence-prime")
    assert await buffer.settled() == await untitled.settled() == []
    editor.write("inseam.toml", "")
    assert rules(await buffer.settled()) == [RULE]

    (editor.folder / "inseam.toml").write_text(IGNORING)
    await buffer.shows([])


async def test_editor_settings_override_options_which_override_the_file(start, tmp_path):
    (tmp_path / "inseam.toml").write_text(IGNORING)
    editor = await start("visual-studio-code", options={"select": [RULE]})
    buffer = editor.open(DUPLICATED)
    assert rules(await buffer.settled()) == [RULE]
    editor.configure({"ignore": [RULE], "trace": {"server": "off"}, "invariants": []})
    await buffer.shows([])
    pushed = types.DidChangeConfigurationParams({"inseam": {}})
    editor.client.workspace_did_change_configuration(pushed)
    await buffer.shows([RULE])
    assert editor.client.messages == []
    assert types.WORKSPACE_DID_CHANGE_WATCHED_FILES in [one.method for one in editor.registered]


async def test_a_bad_setting_gives_one_message_and_checking_goes_on(start):
    editor = await start()
    editor.write("inseam.toml", '\nignore = ["duplicate-constrant"]\n')
    for name in ("one.eprime", "two.eprime"):
        buffer = editor.open(DUPLICATED, name)
        buffer.type("  ")
        buffer.save()
        assert rules(await buffer.settled()) == [RULE]
    [complaint] = editor.client.messages
    assert "inseam.toml:2:12" in complaint.message
    assert f"did you mean `{RULE}`" in complaint.message

    editor.configure({"ignore": RULE})
    await editor.until(lambda: len(editor.client.messages) > 1)
    assert rules(await buffer.settled()) == [RULE]
    [_, complaint] = editor.client.messages
    assert "editor settings: ignore: expected a list" in complaint.message

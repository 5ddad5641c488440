import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import manifest from "../package.json";
import { serverSettings } from "../src/settings";

const properties: Record<string, { default: unknown }> =
  manifest.contributes.configuration.properties;

function sent(chosen: Record<string, unknown>) {
  return serverSettings((key) =>
    key in chosen ? chosen[key] : properties[`inseam.${key}`]?.default,
  );
}

test("nothing is sent for settings that the user has not set", () => {
  assert.deepEqual(sent({}), {});
});

test("the editor's own settings are never sent", () => {
  assert.deepEqual(sent({ path: "/bin/inseam", "trace.server": "verbose" }), {});
});

test("chosen settings take the shape of inseam.toml", () => {
  const same = { ignore: ["weak-guard"], solver: "cp-sat", invariants: { "add-sum": "inside" } };
  assert.deepEqual(sent({ ...same, compileOnSave: false, "limits.countOnSaveSeconds": 2 }), {
    ...same,
    "compile-on-save": false,
    limits: { "count-on-save-seconds": 2 },
  });
});

test("every other setting reaches the server under a key of its manual", () => {
  const manual = ["settings", "limits"]
    .map((page) => readFileSync(`../docs/${page}.md`, "utf8"))
    .join("");
  for (const name of Object.keys(properties)) {
    const key = name.replace("inseam.", "");
    if (key !== "path" && key !== "trace.server") {
      const settings = sent({ [key]: 1 });
      const [received] = Object.keys(settings.limits ?? settings);
      assert.ok(manual.includes(`| \`${received}\` |`), name);
    }
  }
});

test("a workspace must be trusted to name the program", () => {
  assert.ok(
    manifest.capabilities.untrustedWorkspaces.restrictedConfigurations.includes("inseam.path"),
  );
});

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Editor } from "./editor.js";
import { until } from "./waiting.js";

const editor = new Editor();
let window;

before(async () => {
  window = await editor.start();
});
after(() => editor.stop());

/** A failure leaves a screenshot in failures/. */
function scenario(name, steps) {
  test(name, async () => {
    try {
      await steps();
    } catch (error) {
      await window.page.screenshot({ path: join(import.meta.dirname, "failures", `${name}.png`) });
      throw error;
    }
  });
}

scenario("a mistake is shown as it is typed, and goes when it is mended", async () => {
  await window.open("seating.eprime");
  await window.squiggles("warning").first().waitFor();
  assert.equal(await window.squiggles("error").count(), 0);
  await window.keyboard.press("Control+End");
  await window.keyboard.type(", nobody = 1");
  await window.squiggles("error").first().waitFor();
  await window.keyboard.press("Control+Shift+m");
  await window.page.locator(".markers-panel").getByText(/`nobody`/).first().waitFor();
  await window.keyboard.press("Control+j");
  await window.run("File: Revert File");
  await window.squiggles("error").first().waitFor({ state: "detached" });
});

scenario("the weak guard is fixed by keyboard, and a save shows size and count", async () => {
  await window.open("queens.eprime");
  await window.squiggles("warning").first().waitFor();
  await window.keyboard.press("Control+End");
  await window.keyboard.press("ArrowUp");
  await window.keyboard.press("Home");
  await window.offerFixes("i < j");
  await window.keyboard.press("Enter");
  await window.squiggles("warning").first().waitFor({ state: "detached" });

  await window.keyboard.press("Control+s");
  await window.lens("31 flat constraints").waitFor();
  await window.lens(/^4\ssolutions/).waitFor();
  await window.status("queens.param").waitFor();
  assert.match(readFileSync(join(editor.folder, "queens.eprime"), "utf8"), /ROWS \. \(?i < j\)? ->/);
});

scenario("a solution is shown as a grid, and the editor keeps the focus", async () => {
  await window.open("queens.eprime");
  await window.run("Inseam: Solve");
  const grid = window.panel.locator("table.grid");
  await grid.waitFor();
  assert.deepEqual(await grid.locator("th").allTextContents(), [..."123456"]);
  const queens = (await grid.locator("td").allTextContents()).join("");
  assert.ok(["246135", "362514", "415263", "531642"].includes(queens), queens);
  await until("the style sheet", () =>
    grid.evaluate((table) => getComputedStyle(table).borderCollapse === "collapse"),
  );
  await window.focused("queens.eprime").waitFor();
});

scenario("the core of a list formula is marked, and the panel links to it", async () => {
  await window.open("same_parts.lists");
  await until("the marks on the core", async () => (await window.squiggles("warning").count()) === 5);
  await window.run("Inseam: Solve");
  const literal = window.panel.locator(".step", { hasText: "f(x) != f(y)" });
  await literal.getByRole("link", { name: "Line 7" }).waitFor();
  await until("the panel's script", () => literal.evaluate(() => document.readyState === "complete"));
  await literal.getByRole("link").click();
  await window.status("Ln 7, Col 1").waitFor();
});

scenario("a long run is aborted, and the next one works", async () => {
  await window.open("ruler.eprime");
  await window.run("Inseam: Solve");
  await window.status("Solving").waitFor();
  await window.run("Inseam: Abort");
  await window.status("Cancelled").waitFor();
  await window.status("Solving").waitFor({ state: "detached" });

  await window.open("rota.eprime");
  await window.run("Inseam: Explain why there is no solution");
  await window.panel.locator(".findings pre", { hasText: "onCall[8] < 4" }).waitFor();
});

/**
 * Writes light and dark pictures into the folder given as the argument. Run `make vscode-test` first.
 * docs/images/vscode.png is cut from league.eprime-dark.png.
 */

import { join } from "node:path";
import { Editor } from "./editor.js";

const SCENES = [
  ["queens.eprime", "Compare reformulations", ".comparison"],
  ["rota.eprime", "Explain why there is no solution", ".findings"],
  ["same_parts.lists", "Solve", ".step"],
];

const [folder = "."] = process.argv.slice(2);

async function show(window, file, command, content) {
  await window.open(file);
  await window.keyboard.press("Control+b");
  await window.lens(/\w/).waitFor();
  await window.keyboard.press("Control+s");
  await window.lens(/solution|core/).waitFor();
  await window.run(`Inseam: ${command}`);
  await window.panel.locator(content).first().waitFor();
}

async function photograph(window, name) {
  for (const colorScheme of ["light", "dark"]) {
    await window.page.emulateMedia({ colorScheme });
    await window.panel.locator(`body.vscode-${colorScheme}`).waitFor();
    const path = join(folder, `${name}-${colorScheme}.png`);
    await window.page.screenshot({ path, animations: "disabled" });
  }
  await window.keyboard.press("Control+b");
}

const editor = new Editor();
try {
  const window = await editor.start({
    "breadcrumbs.enabled": false,
    "editor.hover.above": false,
    "editor.occurrencesHighlight": "off",
    "workbench.activityBar.location": "hidden",
  });
  await show(window, "league.eprime", "Solve", ".grid");
  for (let step = 0; step < 4; step++) await window.run("Increase Editor Width");
  for (const key of ["Control+End", "ArrowUp", "Home", "Control+k", "Control+i"]) {
    await window.keyboard.press(key);
  }
  await window.editor.locator(".monaco-hover", { hasText: "Quick Fix" }).waitFor();
  await photograph(window, "league.eprime");
  for (const [file, command, content] of SCENES) {
    await show(window, file, command, content);
    await photograph(window, file);
  }
} finally {
  await editor.stop();
}

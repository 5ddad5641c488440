/** Writes light and dark pictures of the panel into the folder given as the argument. */

import { join } from "node:path";
import { Editor } from "./editor.js";

const SCENES = [
  ["queens.eprime", "Compare reformulations", ".comparison"],
  ["depots.eprime", "Solve", ".grid"],
  ["rota.eprime", "Explain why there is no solution", ".findings"],
  ["same_parts.lists", "Solve", ".step"],
  ["seating.eprime", "Count solutions", ".count"],
];
const THEMES = { light: "vscode-light", dark: "vscode-dark" };

const [folder = "."] = process.argv.slice(2);
const editor = new Editor();
try {
  const window = await editor.start({
    "breadcrumbs.enabled": false,
    "editor.wordWrap": "on",
    "editor.wrappingIndent": "indent",
    "workbench.activityBar.location": "hidden",
  });
  for (const [file, command, content] of SCENES) {
    await window.open(file);
    await window.keyboard.press("Control+b");
    await window.keyboard.press("Control+s");
    await window.run(`Inseam: ${command}`);
    await window.panel.locator(content).first().waitFor();
    for (const [colorScheme, theme] of Object.entries(THEMES)) {
      await window.page.emulateMedia({ colorScheme });
      await window.panel.locator(`body.${theme}`).waitFor();
      await window.page.screenshot({ path: join(folder, `${file}-${colorScheme}.png`) });
    }
    await window.keyboard.press("Control+b");
  }
} finally {
  await editor.stop();
}

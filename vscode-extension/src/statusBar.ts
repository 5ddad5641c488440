// The status bar item: the current model's parameter file, and the result of the last work on it.

import { posix } from "node:path";
import * as vscode from "vscode";
import type { Models } from "./models";
import { LISTS } from "./protocol";
import { withoutIcons } from "./text";

const ICONS = {
  idle: "",
  running: "$(sync~spin)",
  done: "$(check)",
  failed: "$(error)",
  cancelled: "$(circle-slash)",
};
const LONGEST_SUMMARY = 60;

export function createStatusBar(models: Models): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "Inseam";
  const render = () => (describe(item, models) ? item.show() : item.hide());
  render();
  return vscode.Disposable.from(item, models.onChange(render));
}

/** Returns whether there is anything to show. */
function describe(item: vscode.StatusBarItem, models: Models): boolean {
  const model = models.current;
  if (!model) {
    return false;
  }
  if (!models.serverRuns) {
    item.text = "$(warning) Inseam is not running";
    item.tooltip = "Click to start the server.";
    item.command = "inseam.editor.restart";
    return true;
  }
  const status = models.statusOf(model);
  if (!status) {
    return false;
  }
  const isFormula = model.languageId === LISTS;
  const file = status.parameterFile && posix.basename(vscode.Uri.parse(status.parameterFile).path);
  const subject = isFormula
    ? "Inseam"
    : `$(symbol-parameter) ${withoutIcons(file ?? "No parameter file")}`;
  const action = isFormula ? "Click to solve." : "Click to pick a parameter file.";
  item.text = `${subject} ${ICONS[status.state]} ${withoutIcons(shortened(status.summary))}`.trim();
  item.tooltip = `${status.summary}\n${action}`.trim();
  item.command = isFormula ? "inseam.editor.solve" : "inseam.editor.pickParameters";
  return true;
}

function shortened(summary: string): string {
  return summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary;
}

// The status of each open model or formula, and the one that commands apply to.

import * as vscode from "vscode";
import { LISTS, MODEL, PARAMETERS, type Status } from "./protocol";
import type { Server } from "./server";

export class Models {
  private readonly statuses = new Map<string, Status>();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onChange = this.changed.event;
  private latest: vscode.TextDocument | undefined;
  serverRuns = true;

  constructor(context: vscode.ExtensionContext, server: Server) {
    context.subscriptions.push(
      this.changed,
      server.onStatus((status) => {
        this.statuses.set(status.uri, status);
        this.update();
      }),
      server.onRunning((runs) => {
        this.serverRuns = runs;
        this.statuses.clear();
        this.update();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.statuses.delete(document.uri.toString());
        this.update();
      }),
    );
    this.update();
  }

  /** The active model, the model of the active parameter file, or in a panel the latest one. */
  get current(): vscode.TextDocument | undefined {
    const active = vscode.window.activeTextEditor?.document;
    const latest = this.latest && isSolvable(this.latest) ? [this.latest] : [];
    if (!active) {
      return latest[0];
    }
    if (active.languageId === PARAMETERS) {
      return [...latest, ...vscode.workspace.textDocuments].find((model) => {
        const file = this.statusOf(model)?.parameterFile;
        return file && vscode.Uri.parse(file).fsPath === active.uri.fsPath;
      });
    }
    return isSolvable(active) ? active : undefined;
  }

  get busy(): string[] {
    return [...this.statuses.values()]
      .filter(({ state }) => state === "running")
      .map(({ uri }) => uri);
  }

  statusOf(model: vscode.TextDocument): Status | undefined {
    return this.statuses.get(model.uri.toString());
  }

  private update(): void {
    this.latest = this.current ?? this.latest;
    this.changed.fire();
  }
}

function isSolvable(document: vscode.TextDocument): boolean {
  return !document.isClosed && [MODEL, LISTS].includes(document.languageId);
}

import * as vscode from "vscode";
import { Commands, jobOf, reporting } from "./commands";
import { Models } from "./models";
import { ResultsPanel } from "./panel";
import { ParameterPicks } from "./parameters";
import { Server } from "./server";
import { createStatusBar } from "./statusBar";

let active: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server: Server = new Server(context, {
    executeCommand: (command, args, next) => {
      const job = jobOf(command);
      const [model, ...options] = args;
      return job && typeof model === "string"
        ? reporting(() => commands.run(job, vscode.Uri.parse(model), ...options))
        : next(command, args);
    },
    // Every new server is told of the open documents, so this also covers restarts.
    didOpen: async (document, next) => {
      await next(document);
      void picks.restore(document.uri);
    },
  });
  const models = new Models(context, server);
  const picks = new ParameterPicks(server, context.workspaceState);
  const panel = new ResultsPanel(context);
  const commands = new Commands(server, models, picks, panel);
  context.subscriptions.push(
    panel,
    createStatusBar(models),
    ...commands.register(),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("inseam.path")) {
        void server.restart();
      }
    }),
  );
  active = server;
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await active?.stop();
}

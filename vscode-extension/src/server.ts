// The server's life: finding, starting and restarting it. The client itself restarts after a crash.

import { homedir } from "node:os";
import * as vscode from "vscode";
import {
  ExecuteCommandRequest,
  LanguageClient,
  MessageType,
  type Middleware,
  ShowMessageNotification,
  type ShowMessageParams,
  State,
} from "vscode-languageclient/node";
import { type Located, locateServer } from "./locate";
import { LISTS, MODEL, PARAMETERS, type Status } from "./protocol";
import { serverSettings } from "./settings";
import { causeOf, withoutLinks } from "./text";

export class Server {
  private readonly log = vscode.window.createOutputChannel("Inseam", { log: true });
  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly running = new vscode.EventEmitter<boolean>();
  readonly onStatus = this.statuses.event;
  readonly onRunning = this.running.event;
  private client: LanguageClient | undefined;
  private transition = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly middleware: Middleware,
  ) {
    context.subscriptions.push(this.log, this.statuses, this.running);
  }

  /** Restarts wait for each other, so that two servers never run at once. */
  restart(): Promise<void> {
    this.transition = this.transition.then(() => this.stop()).then(() => this.start());
    return this.transition;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // This fails for a server that has crashed or hangs; the client ends the process regardless.
    await client?.dispose().catch((error) => this.log.warn(causeOf(error)));
  }

  async execute<Answer>(command: string, ...args: unknown[]): Promise<Answer> {
    await this.transition;
    if (!this.client || ![State.Running, State.Starting].includes(this.client.state)) {
      throw new Error('The server is not running. Run "Inseam: Restart".');
    }
    return this.client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args });
  }

  private async start(): Promise<void> {
    const located = locate();
    if ("problem" in located) {
      void this.complain(located.problem);
      return;
    }
    this.log.info(`Starting ${located.program}`);
    try {
      this.client = this.connect(located.program);
      await this.client.start();
    } catch (error) {
      void this.complain(`${located.program} did not start: ${causeOf(error)}`);
    }
  }

  private connect(command: string): LanguageClient {
    const client = new LanguageClient(
      "inseam",
      "Inseam",
      // Outside the workspace, so that the server finds no solver or module by a relative path.
      { command, args: ["server"], options: { cwd: this.context.extensionPath, shell: false } },
      {
        documentSelector: [MODEL, PARAMETERS, LISTS].flatMap((language) =>
          ["file", "untitled"].map((scheme) => ({ language, scheme })),
        ),
        initializationOptions: { resultsPanel: true },
        outputChannel: this.log,
        middleware: {
          ...this.middleware,
          workspace: {
            configuration: ({ items }) =>
              items.map(() => serverSettings((key) => configuration().get(key))),
          },
        },
      },
    );
    client.onNotification("inseam/status", (status: Status) => this.statuses.fire(status));
    client.onNotification(ShowMessageNotification.type, showMessage);
    client.onDidChangeState(({ newState }) =>
      this.running.fire(newState === State.Running || newState === State.Starting),
    );
    return client;
  }

  private async complain(problem: string): Promise<void> {
    this.running.fire(false);
    this.log.error(problem);
    const [settings, retry] = ["Open settings", "Try again"];
    const choice = await vscode.window.showErrorMessage(withoutLinks(problem), settings, retry);
    if (choice === settings) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "inseam.path");
    } else if (choice === retry) {
      await this.restart();
    }
  }
}

/** In place of the client's own, since a message may quote the workspace's files. */
function showMessage({ type, message }: ShowMessageParams): void {
  const text = withoutLinks(message);
  if (type === MessageType.Error) {
    void vscode.window.showErrorMessage(text);
  } else if (type === MessageType.Warning) {
    void vscode.window.showWarningMessage(text);
  } else {
    void vscode.window.showInformationMessage(text);
  }
}

function configuration(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("inseam");
}

function locate(): Located {
  // In an untrusted workspace, VS Code leaves out the workspace's value of this restricted setting.
  const setting = configuration().get("path");
  return locateServer({
    setting: typeof setting === "string" ? setting : "",
    folders: (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
    trusted: vscode.workspace.isTrusted,
    searchPath: process.env.PATH ?? "",
    home: homedir(),
    windows: process.platform === "win32",
  });
}

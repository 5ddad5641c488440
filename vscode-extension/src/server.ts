// The server's life: finding, starting and restarting it. The client itself restarts after a crash.

import { homedir } from "node:os";
import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  type ErrorHandler,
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
    if (!this.client || !isAlive(this.client.state)) {
      throw new Error('The server is not running. Run "Inseam: Restart".');
    }
    return this.client.sendRequest(ExecuteCommandRequest.type, { command, arguments: args });
  }

  /** Does not wait for an answer, so that a program that never gives one can be replaced. */
  private start(): void {
    const located = locate();
    if ("problem" in located) {
      void this.complain(located.problem);
      return;
    }
    this.log.info(`Starting ${located.program}`);
    const client = this.connect(located.program);
    this.client = client;
    client.start().catch((error) => {
      if (this.client === client) {
        this.log.error(causeOf(error));
        void this.complain(`${located.program} did not start. The output channel Inseam says why.`);
      }
    });
  }

  private connect(command: string): LanguageClient {
    // A program that ends before its first answer would only do so again.
    let afterStart: ErrorHandler | undefined;
    const errorHandler: ErrorHandler = {
      error: (...failure) =>
        afterStart?.error(...failure) ?? { action: ErrorAction.Continue, handled: true },
      closed: () => afterStart?.closed() ?? { action: CloseAction.DoNotRestart, handled: true },
    };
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
        errorHandler,
        initializationFailedHandler: () => false,
        middleware: {
          ...this.middleware,
          workspace: {
            // A change of inseam.path stops this server before it can be told.
            didChangeConfiguration: (sections, next) =>
              next(sections).catch((error) => this.log.warn(causeOf(error))),
            configuration: ({ items }) =>
              items.map(() => serverSettings((key) => configuration().get(key))),
          },
        },
      },
    );
    client.onNotification("inseam/status", (status: Status) => this.statuses.fire(status));
    client.onNotification(ShowMessageNotification.type, showMessage);
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) {
        afterStart ??= client.createDefaultErrorHandler();
      }
      if (this.client === client) {
        this.running.fire(isAlive(newState));
      }
    });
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

function isAlive(state: State): boolean {
  return state === State.Running || state === State.Starting;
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

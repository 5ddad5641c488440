// The commands. The client registers the server's `inseam.*` for lenses, so the palette's own are
// `inseam.editor.*`. Both end in `run`.

import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import type { Models } from "./models";
import type { ResultsPanel } from "./panel";
import type { ParameterPicks } from "./parameters";
import { LISTS, type Result } from "./protocol";
import type { Server } from "./server";
import { causeOf, withoutLinks } from "./text";

const JOBS = ["solve", "count", "explain", "compare", "showFlatModel"] as const;
type Job = (typeof JOBS)[number];

export function jobOf(serverCommand: string): Job | undefined {
  return JOBS.find((job) => serverCommand === `inseam.${job}`);
}

export class Commands {
  constructor(
    private readonly server: Server,
    private readonly models: Models,
    private readonly picks: ParameterPicks,
    private readonly panel: ResultsPanel,
  ) {}

  register(): vscode.Disposable[] {
    return [
      ...JOBS.map((job) => command(job, () => this.runOnCurrent(job))),
      command("pickParameters", () => this.picks.ask(this.model())),
      command("abort", () => this.abort()),
      command("restart", () => this.server.restart()),
    ];
  }

  async run(job: Job, model: vscode.Uri, ...options: unknown[]): Promise<Result> {
    const result = await this.server.execute<Result>(`inseam.${job}`, model.toString(), ...options);
    if (result.state === "cancelled") {
      return result;
    }
    if (job !== "showFlatModel") {
      this.panel.show(job, model, result);
    } else if (result.output) {
      // Unlike showTextDocument, this opens files too large to be shared with extensions.
      const file = vscode.Uri.parse(result.output);
      await vscode.commands.executeCommand("vscode.open", file, vscode.ViewColumn.Beside);
    } else {
      void vscode.window.showErrorMessage(withoutLinks(result.summary));
    }
    return result;
  }

  private runOnCurrent(job: Job): Promise<Result> {
    const current = this.models.current;
    // Solving a formula is what explains it.
    if (current?.languageId === LISTS && (job === "solve" || job === "explain")) {
      return this.run("solve", current.uri);
    }
    return this.run(job, this.model());
  }

  private model(): vscode.Uri {
    const current = this.models.current;
    if (!current || current.languageId === LISTS) {
      throw new Error("This command needs an Essence Prime model (.eprime) in the active editor.");
    }
    return current.uri;
  }

  private async abort(): Promise<void> {
    const { busy, current } = this.models;
    const own = busy.filter((uri) => uri === current?.uri.toString());
    const targets = own.length > 0 ? own : busy;
    await Promise.all(targets.map((uri) => this.server.execute("inseam.abort", uri)));
  }
}

/** Turns a failure into a message. Cancelled work is no failure. */
export async function reporting(action: () => Promise<unknown>): Promise<unknown> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled)) {
      void vscode.window.showErrorMessage(causeOf(error));
    }
    return undefined;
  }
}

function command(name: string, action: () => Promise<unknown>): vscode.Disposable {
  return vscode.commands.registerCommand(`inseam.editor.${name}`, () => reporting(action));
}

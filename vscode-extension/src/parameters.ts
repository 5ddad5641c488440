// Picking a model's parameter file. The server forgets a pick when it ends, so the editor keeps it.

import { posix } from "node:path";
import * as vscode from "vscode";
import { ErrorCodes, ResponseError } from "vscode-languageclient/node";
import type { ParameterFiles } from "./protocol";
import type { Server } from "./server";
import { withoutIcons } from "./text";

const BROWSE = { label: "$(folder-opened) Browse…", file: null };
const DEFAULT = {
  label: "$(discard) Use the default",
  description: "from inseam.toml, or the file with the model's stem",
  file: null,
};

export class ParameterPicks {
  constructor(
    private readonly server: Server,
    private readonly memory: vscode.Memento,
  ) {}

  async ask(model: vscode.Uri): Promise<void> {
    const files = await this.server.execute<ParameterFiles>(
      "inseam.parameterFiles",
      model.toString(),
    );
    const items = files.candidates.map((file) => {
      const uri = vscode.Uri.parse(file);
      const place = withoutIcons(vscode.workspace.asRelativePath(uri));
      const description = file === files.current ? `${place} (current)` : place;
      return { label: withoutIcons(posix.basename(uri.path)), description, file };
    });
    const choice = await vscode.window.showQuickPick([...items, BROWSE, DEFAULT], {
      placeHolder: `The parameter file of ${posix.basename(model.path)}`,
      matchOnDescription: true,
    });
    const file = choice === BROWSE ? await browse(model) : choice?.file;
    if (file !== undefined) {
      await this.send(model, file);
      await this.memory.update(keyOf(model), file ?? undefined);
    }
  }

  async restore(model: vscode.Uri): Promise<void> {
    const file = this.memory.get<string>(keyOf(model));
    try {
      if (file) {
        await this.send(model, file);
      }
    } catch (error) {
      // The server refuses a file that is gone. Any other failure leaves the pick for the next start.
      if (error instanceof ResponseError && error.code === ErrorCodes.InvalidParams) {
        await this.memory.update(keyOf(model), undefined);
      }
    }
  }

  private send(model: vscode.Uri, file: string | null): Promise<null> {
    return this.server.execute("inseam.pickParameters", model.toString(), file);
  }
}

/** An untitled buffer's name is reused, which is why only files are restored in a later window. */
function keyOf(model: vscode.Uri): string {
  return model.scheme === "file"
    ? `parameters:${model}`
    : `parameters:${vscode.env.sessionId}:${model}`;
}

async function browse(model: vscode.Uri): Promise<string | undefined> {
  const files = await vscode.window.showOpenDialog({
    defaultUri: model.scheme === "file" ? vscode.Uri.joinPath(model, "..") : undefined,
    filters: { "Parameter files": ["param", "eprime-param"] },
  });
  return files?.[0]?.toString();
}

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { Target } from "./links";
import { renderPage } from "./page";
import type { Kind } from "./result";

/** Shows the latest result beside the editor, and leaves the focus where it is. */
export class ResultsPanel {
  private readonly media: vscode.Uri;
  private panel: vscode.WebviewPanel | undefined;
  private targets: Target[] = [];

  constructor(context: vscode.ExtensionContext) {
    this.media = vscode.Uri.joinPath(context.extensionUri, "media");
  }

  show(kind: Kind, document: vscode.Uri, result: unknown): void {
    this.panel ??= this.create();
    const { webview } = this.panel;
    const asset = (name: string): string =>
      webview.asWebviewUri(vscode.Uri.joinPath(this.media, name)).toString();
    const page = renderPage(kind, document.toString(), result, {
      origin: webview.cspSource,
      style: asset("panel.css"),
      script: asset("panel.js"),
      nonce: randomUUID(),
    });
    this.targets = page.targets;
    this.panel.title = page.title;
    webview.html = page.markup;
    if (!this.panel.visible) this.panel.reveal(this.panel.viewColumn, true);
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "inseam.results",
      "Inseam",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [this.media] },
    );
    panel.webview.onDidReceiveMessage((link: unknown) => {
      const target = typeof link === "number" && this.targets[link];
      if (target) void this.open(target);
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
    });
    return panel;
  }

  private async open({ uri, range }: Target): Promise<void> {
    const document = vscode.Uri.parse(uri);
    const options: vscode.TextDocumentShowOptions = { viewColumn: this.columnFor(document) };
    if (range) {
      const { start, end } = range;
      options.selection = new vscode.Range(start.line, start.character, end.line, end.character);
    }
    try {
      await vscode.window.showTextDocument(document, options);
    } catch (error) {
      void vscode.window.showErrorMessage(error instanceof Error ? error.message : String(error));
    }
  }

  /** Where the document is already visible, or else anywhere but over the panel. */
  private columnFor(document: vscode.Uri): vscode.ViewColumn {
    const { One, Two } = vscode.ViewColumn;
    const editor = vscode.window.visibleTextEditors.find(
      (each) => each.document.uri.toString() === document.toString(),
    );
    return editor?.viewColumn ?? (this.panel?.viewColumn === One ? Two : One);
  }
}

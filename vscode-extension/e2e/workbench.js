import { retried } from "./waiting.js";

/** What a user does and sees in the window. */
export class Workbench {
  constructor(page) {
    this.page = page;
    this.keyboard = page.keyboard;
    this.editor = page.locator(".editor-group-container.active .monaco-editor[data-uri]");
    this.panel = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  focused(name) {
    return this.editor.and(this.page.locator(`.focused[data-uri$="/${name}"]`));
  }

  lens(text) {
    return this.editor.locator(".codelens-decoration a", { hasText: text }).first();
  }

  status(text) {
    return this.page.locator(".statusbar-item", { hasText: text }).first();
  }

  squiggles(severity) {
    return this.editor.locator(`.squiggly-${severity}`);
  }

  async open(name) {
    await this.page.getByRole("treeitem", { name, exact: true }).dblclick();
    await this.focused(name).waitFor();
  }

  async run(command) {
    const entry = this.page.locator(".quick-input-list .label-name").getByText(command, { exact: true });
    await retried(command, async (limit) => {
      await this.keyboard.press("Escape");
      await this.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${command}`, limit);
      await entry.waitFor(limit);
    });
    await entry.click();
    await entry.waitFor({ state: "hidden" });
  }

  /** Opens the list of fixes at the cursor, and waits until `first` is selected. */
  async offerFixes(first) {
    await retried("the list of fixes", async (limit) => {
      await this.keyboard.press("Escape");
      await this.keyboard.press("Control+Period");
      await this.page.locator(".action-widget .focused", { hasText: first }).waitFor(limit);
    });
  }
}

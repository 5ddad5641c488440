/** Starts code-server with the packaged extension, and a browser on it. */

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { chromium } from "playwright-core";
import { PATIENCE, until } from "./waiting.js";
import { Workbench } from "./workbench.js";

const HERE = import.meta.dirname;
const REPOSITORY = resolve(HERE, "../..");
const CODE_SERVER = join(HERE, "node_modules/code-server/out/node/entry.js");
const PACKAGE = join(REPOSITORY, "vscode-extension/inseam.vsix");

// code-server is a remote machine to its window, and takes a program's path from that machine's settings.
const MACHINE_SETTINGS = { "inseam.path": join(REPOSITORY, ".venv/bin/inseam") };
const SETTINGS = {
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "window.autoDetectColorScheme": true,
  // A tooltip under the resting mouse would cover the next thing to click.
  "workbench.hover.delay": 3_600_000,
  "workbench.startupEditor": "none",
};

export class Editor {
  #home = mkdtempSync(join(tmpdir(), "inseam-"));
  #server;
  #browser;
  folder = join(this.#home, "models");

  /** The workspace holds the examples and e2e/models. */
  async start(settings = {}) {
    cpSync(join(REPOSITORY, "examples"), this.folder, { recursive: true });
    cpSync(join(HERE, "models"), this.folder, { recursive: true });
    for (const [scope, values] of Object.entries({ Machine: MACHINE_SETTINGS, User: { ...SETTINGS, ...settings } })) {
      mkdirSync(join(this.#home, scope));
      writeFileSync(join(this.#home, scope, "settings.json"), JSON.stringify(values));
    }
    const address = await this.#serve();
    this.#browser = await chromium.launch({
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    const page = await this.#browser.newPage({ viewport: { width: 1280, height: 640 } });
    page.setDefaultTimeout(PATIENCE);
    await page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
    await page.getByRole("treeitem", { name: "queens.eprime" }).waitFor();
    return new Workbench(page);
  }

  async #serve() {
    const env = {
      ...process.env,
      EXTENSIONS_GALLERY: "{}",
      XDG_CONFIG_HOME: join(this.#home, "config"),
      XDG_DATA_HOME: join(this.#home, "data"),
    };
    const common = [
      CODE_SERVER,
      `--user-data-dir=${this.#home}`,
      `--extensions-dir=${join(this.#home, "extensions")}`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    execFileSync(process.execPath, [...common, "--install-extension", PACKAGE], { env, timeout: PATIENCE });
    const serving = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-workspace-trust", "--disable-proxy"];
    this.#server = spawn(process.execPath, [...common, ...serving], { env, stdio: ["ignore", "pipe", "ignore"] });
    let log = "";
    this.#server.stdout.on("data", (text) => {
      log += text;
    });
    return until("code-server to listen", () => /listening on (http:\S+)/.exec(log)?.[1]);
  }

  /** The running processes that descend from code-server, and itself. */
  #processes() {
    const table = execFileSync("ps", ["-eo", "pid=,ppid="], { encoding: "utf8" })
      .trim()
      .split("\n")
      .map((row) => row.trim().split(/\s+/).map(Number));
    const family = (id) => [id, ...table.filter(([, parent]) => parent === id).flatMap(([child]) => family(child))];
    return family(this.#server.pid);
  }

  async stop() {
    try {
      await this.#endServer();
    } finally {
      await this.#browser?.close();
      rmSync(this.#home, { recursive: true, force: true, maxRetries: 5 });
    }
  }

  /** By descent, since the language server's workers have process groups of their own. */
  async #endServer() {
    if (this.#server?.exitCode !== null || this.#server.signalCode) return;
    const ended = once(this.#server, "exit");
    for (const id of this.#processes()) {
      try {
        process.kill(id, "SIGKILL");
      } catch (error) {
        if (error.code !== "ESRCH") throw error;
      }
    }
    await ended;
  }
}

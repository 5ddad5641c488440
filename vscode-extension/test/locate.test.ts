import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { locateServer, type Surroundings } from "../src/locate";

const root = mkdtempSync(path.join(tmpdir(), "inseam test "));
after(() => rmSync(root, { recursive: true }));
const at = (file: string) => path.join(root, file);

function create(file: string, mode = 0o755): { program: string } {
  mkdirSync(path.dirname(at(file)), { recursive: true });
  writeFileSync(at(file), "", { mode });
  return { program: at(file) };
}

const inEnvironment = create("project/.venv/bin/inseam");
const onPath = create("bin/inseam");
const custom = create("project/tools/server");

function locate(changes: Partial<Surroundings>) {
  return locateServer({
    setting: "",
    folders: [at("empty"), at("project")],
    trusted: true,
    searchPath: [at("empty"), at("bin")].join(path.delimiter),
    home: root,
    windows: false,
    ...changes,
  });
}

function problem(changes: Partial<Surroundings>): string {
  const located = locate(changes);
  assert.ok("problem" in located, JSON.stringify(located));
  return located.problem;
}

test("the setting comes first, then the virtual environment, then PATH", () => {
  assert.deepEqual(locate({ setting: custom.program }), custom);
  assert.deepEqual(locate({}), inEnvironment);
  assert.deepEqual(locate({ folders: [] }), onPath);
});

test("the setting may start at home or at a workspace folder, or be a name on PATH", () => {
  for (const setting of [
    "~/project/tools/server",
    "tools/server",
    `\${workspaceFolder}/tools/server`,
  ]) {
    assert.deepEqual(locate({ setting }), custom);
  }
  assert.deepEqual(locate({ setting: "inseam" }), onPath);
});

test("a wrong setting is reported, and no other program takes its place", () => {
  assert.match(problem({ setting: at("missing") }), /inseam\.path is ".*missing"/);
});

test("without a server, the message gives the install command", () => {
  assert.match(problem({ folders: [], searchPath: "" }), /pip install \./);
});

test("a folder or a plain file is no program", () => {
  create("plain/inseam", 0o644);
  mkdirSync(at("nested/inseam"), { recursive: true });
  const searchPath = ["plain", "nested", "bin"].map(at).join(path.delimiter);
  assert.deepEqual(locate({ folders: [], searchPath }), onPath);
});

test("an untrusted workspace is not searched", () => {
  assert.deepEqual(locate({ trusted: false }), onPath);
  assert.match(problem({ trusted: false, setting: "tools/server" }), /not trusted/);
  assert.deepEqual(locate({ trusted: false, setting: custom.program }), custom);
});

test("relative entries of PATH are passed over", (context) => {
  const before = process.cwd();
  context.after(() => process.chdir(before));
  process.chdir(at("bin"));
  assert.match(
    problem({ folders: [], searchPath: ["", ".", "../bin"].join(path.delimiter) }),
    /not found/,
  );
});

test("on Windows only an .exe will do", () => {
  const executable = create("windows/venv/Scripts/inseam.exe");
  assert.deepEqual(locate({ windows: true, folders: [at("windows")] }), executable);
  assert.match(problem({ windows: true, setting: create("inseam.cmd").program }), /not a program/);
});

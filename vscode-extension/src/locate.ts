// Finding the server's program. The result is absolute, so no working directory can affect it.

import { accessSync, constants, statSync } from "node:fs";
import * as path from "node:path";

export interface Surroundings {
  setting: string;
  folders: readonly string[];
  trusted: boolean;
  searchPath: string;
  home: string;
  windows: boolean;
}

export type Located = { program: string } | { problem: string };

const VIRTUAL_ENVIRONMENTS = [".venv", "venv", "env"];
const INSTALL = 'Install it with "pip install ." in a clone of Inseam, or set inseam.path.';

export function locateServer(around: Surroundings): Located {
  const setting = around.setting.trim();
  const candidates = setting ? named(setting, around) : usual(around);
  // Windows would need a shell for .cmd and .bat, so only .exe will do.
  const program = candidates
    .map((file) => (around.windows && !/\.exe$/i.test(file) ? `${file}.exe` : file))
    .find(isProgram);
  if (program) {
    return { program };
  }
  const cause = setting
    ? `inseam.path is "${setting}", which is not a program.`
    : "The inseam program was not found.";
  const trust = around.trusted ? "" : " This workspace is not trusted, so it was not searched.";
  return { problem: `${cause}${trust} ${INSTALL}` };
}

function named(setting: string, around: Surroundings): string[] {
  const file = /^~[/\\]/.test(setting) ? path.join(around.home, setting.slice(2)) : setting;
  if (path.isAbsolute(file)) {
    return [file];
  }
  if (path.basename(file) === file) {
    return onSearchPath(file, around);
  }
  const relative = file.replace(/^\$\{workspaceFolder\}[/\\]/, "");
  return inWorkspace(relative, around);
}

function usual(around: Surroundings): string[] {
  const scripts = around.windows ? "Scripts" : "bin";
  return [
    ...VIRTUAL_ENVIRONMENTS.flatMap((name) =>
      inWorkspace(path.join(name, scripts, "inseam"), around),
    ),
    ...onSearchPath("inseam", around),
  ];
}

function inWorkspace(file: string, around: Surroundings): string[] {
  return around.trusted ? around.folders.map((folder) => path.resolve(folder, file)) : [];
}

function onSearchPath(name: string, around: Surroundings): string[] {
  return around.searchPath
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, name));
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

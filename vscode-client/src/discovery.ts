/** Decides which `consequent` executable to run. */

import { accessSync, constants, statSync } from "node:fs";
import { posix, win32 } from "node:path";

export interface Surroundings {
  platform: NodeJS.Platform;
  home: string;
  /** The value of `PATH`. */
  searchPath: string;
  workspaceFolders: readonly string[];
  trusted: boolean;
  /** The value of `consequent.serverPath`. */
  setting: string;
  isExecutable(file: string): boolean;
}

export type Discovery =
  | { kind: "found"; executable: string }
  | { kind: "untrusted"; executable: string }
  | { kind: "badSetting"; setting: string }
  | { kind: "missing" };

const COMMAND = "consequent";
const VIRTUAL_ENVIRONMENTS = [".venv", "venv"];

export function findServer(here: Surroundings): Discovery {
  const setting = here.setting.trim();
  const candidates = setting ? configuredPlaces(setting, here) : usualPlaces(here);
  const present = candidates
    .map((file) => withSuffix(file, here))
    .filter((file) => here.isExecutable(file));
  // An untrusted folder could bring any program under this name.
  const allowed = present.find((file) => here.trusted || !isInWorkspace(file, here));
  if (allowed) return { kind: "found", executable: allowed };
  if (present[0]) return { kind: "untrusted", executable: present[0] };
  return setting ? { kind: "badSetting", setting } : { kind: "missing" };
}

export function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function usualPlaces(here: Surroundings): string[] {
  const path = pathRules(here);
  const scripts = here.platform === "win32" ? "Scripts" : "bin";
  return [
    ...here.workspaceFolders.flatMap((folder) =>
      VIRTUAL_ENVIRONMENTS.map((venv) => path.join(folder, venv, scripts, COMMAND)),
    ),
    ...onSearchPath(COMMAND, here),
    // Where pipx and uv install: a running editor's PATH may not have it yet.
    path.join(here.home, ".local", "bin", COMMAND),
  ];
}

function configuredPlaces(setting: string, here: Surroundings): string[] {
  const path = pathRules(here);
  const file = setting
    .replace(/^~(?=[/\\])/, () => here.home)
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(file)) return [path.normalize(file)];
  if (path.basename(file) === file) return onSearchPath(file, here);
  return here.workspaceFolders.map((folder) => path.join(folder, file));
}

function onSearchPath(command: string, here: Surroundings): string[] {
  const path = pathRules(here);
  return here.searchPath
    .split(path.delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, "$1"))
    .filter((folder) => path.isAbsolute(folder))
    .map((folder) => path.join(folder, command));
}

function withSuffix(file: string, here: Surroundings): string {
  return here.platform === "win32" && !/\.exe$/i.test(file) ? `${file}.exe` : file;
}

function isInWorkspace(file: string, here: Surroundings): boolean {
  const path = pathRules(here);
  return here.workspaceFolders.some((folder) => {
    const route = path.relative(folder, file);
    return route.split(path.sep)[0] !== ".." && !path.isAbsolute(route);
  });
}

function pathRules(here: Surroundings): typeof posix {
  return here.platform === "win32" ? win32 : posix;
}

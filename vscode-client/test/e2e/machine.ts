/** A user's machine in a temporary folder: a home, a workspace, a PATH, and VS Code. */

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect } from "@playwright/test";

export const REPOSITORY = resolve(__dirname, "../../..");
export const REAL_SERVER = join(REPOSITORY, ".venv/bin/consequent");
const VSIX = join(REPOSITORY, "vscode-client/consequent.vsix");
const MODULES = join(__dirname, "code-server/node_modules");
const NODE = process.execPath;

const BASE_SETTINGS = {
  // A busy machine must not turn a proof into a timeout.
  "consequent.timeout": 120,
  "telemetry.telemetryLevel": "off",
  "chat.disableAIFeatures": true,
  "extensions.autoCheckUpdates": false,
  "git.enabled": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.reduceMotion": "on",
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono, monospace",
  "files.autoSave": "off",
  "security.workspace.trust.enabled": false,
};

export class Machine {
  readonly home = realpathSync(mkdtempSync(join(tmpdir(), "consequent-")));
  readonly workspace = join(this.home, "specs");
  private codeServer: ChildProcess | undefined;

  constructor() {
    this.configure({});
  }

  /** Writes a file, by its path from the home folder. */
  write(path: string, text: string, mode?: number): string {
    const file = join(this.home, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { mode });
    return file;
  }

  /** Puts the real server at `path`, behind a script that records each start. `bin` is on PATH. */
  installServer(path: string): string {
    const script = `#!/bin/sh\necho "$$|$0|$(pwd)" >> "$HOME/starts"\nexec "${REAL_SERVER}" "$@"\n`;
    return this.write(path, script, 0o755);
  }

  /** The servers started so far, each with its working folder. */
  starts(): { pid: number; executable?: string; folder?: string }[] {
    const record = join(this.home, "starts");
    const lines = existsSync(record) ? readFileSync(record, "utf8").split("\n").slice(0, -1) : [];
    return lines.map((line) => {
      const [pid, executable, folder] = line.split("|");
      return { pid: Number(pid), executable, folder };
    });
  }

  /** Replaces the user's settings. */
  configure(settings: object): void {
    // To code-server this machine is a remote one, whose paths have a settings file of their own.
    for (const level of ["User", "Machine"]) {
      this.write(
        `vscode/${level}/settings.json`,
        JSON.stringify({ ...BASE_SETTINGS, ...settings }),
      );
    }
  }

  installExtension(vsix: string): void {
    execFileSync(NODE, this.codeServerArguments("--install-extension", vsix), {
      env: this.environment(),
    });
  }

  /** Installs our extension, starts code-server, and returns its address. */
  async startVsCode(): Promise<URL> {
    this.installExtension(VSIX);
    const options = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-proxy"];
    this.codeServer = spawn(NODE, this.codeServerArguments(...options), {
      env: this.environment(),
      detached: true,
    });
    let output = "";
    for (const stream of [this.codeServer.stdout, this.codeServer.stderr]) {
      stream?.on("data", (chunk) => (output += String(chunk)));
    }
    const listening = /listening on (http:\S+)/;
    await expect.poll(() => output).toMatch(listening);
    return new URL(listening.exec(output)?.[1] ?? "");
  }

  async dispose(): Promise<void> {
    if (this.codeServer?.pid && this.codeServer.exitCode === null) {
      const exited = once(this.codeServer, "exit");
      // Its process group, which holds the extension host and the language server too.
      process.kill(-this.codeServer.pid, "SIGKILL");
      await exited;
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  private codeServerArguments(...rest: string[]): string[] {
    return [
      join(MODULES, "code-server/out/node/entry.js"),
      ...["--user-data-dir", join(this.home, "vscode")],
      ...["--extensions-dir", join(this.home, "extensions")],
      ...["--disable-telemetry", "--disable-update-check"],
      ...rest,
    ];
  }

  private environment(): NodeJS.ProcessEnv {
    return {
      HOME: this.home,
      PATH: join(this.home, "bin"),
      LANG: "C.UTF-8",
      EXTENSIONS_GALLERY: "{}",
      // Keeps VS Code from taking PATH from a login shell.
      VSCODE_CLI: "1",
    };
  }
}

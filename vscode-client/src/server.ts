import { homedir } from "node:os";
import * as vscode from "vscode";
import { State } from "vscode-languageclient/node";
import { Client } from "./client";
import { findServer, isExecutable } from "./discovery";
import type { Problem } from "./problems";
import type { Run, Status } from "./protocol";
import { serverPath } from "./settings";

export type ServerState =
  { kind: "idle" | "starting" | "running" } | { kind: "down"; problem: Problem };

export interface ServerListener {
  onState(state: ServerState): void;
  onStatus(status: Status): void;
  onRun(run: Run): void;
}

const CRASH_WINDOW_MS = 3 * 60 * 1000;
const RESTARTS_IN_WINDOW = 3;

/** Finds the server, starts it, and starts it again after a crash. */
export class Server {
  private client: Client | undefined;
  private crashTimes: number[] = [];
  private lastChange = Promise.resolve();
  private wanted = false;

  constructor(
    private readonly log: vscode.LogOutputChannel,
    private readonly listener: ServerListener,
  ) {}

  /** Whether a start has been asked for, whatever came of it. */
  get isWanted(): boolean {
    return this.wanted;
  }

  restart(): Promise<void> {
    this.wanted = true;
    this.crashTimes = [];
    return this.replaceClient(() => this.launch());
  }

  stop(): Promise<void> {
    return this.replaceClient(() => this.listener.onState({ kind: "idle" }));
  }

  async sendSettings(): Promise<void> {
    await this.client?.sendSettings();
  }

  /** Changes wait for each other, since two clients cannot both register the server's commands. */
  private replaceClient(next: () => void): Promise<void> {
    this.lastChange = this.lastChange
      .then(async () => {
        const old = this.client;
        this.client = undefined;
        await old?.end();
        next();
      })
      .catch((error: unknown) => this.log.error(String(error)));
    return this.lastChange;
  }

  private launch(): void {
    const discovery = findServer({
      platform: process.platform,
      home: homedir(),
      searchPath: process.env.PATH ?? "",
      workspaceFolders: (vscode.workspace.workspaceFolders ?? [])
        .filter(({ uri }) => uri.scheme === "file")
        .map(({ uri }) => uri.fsPath),
      trusted: vscode.workspace.isTrusted,
      setting: serverPath(),
      isExecutable,
    });
    if (discovery.kind === "found") this.connect(discovery.executable);
    else this.giveUp(discovery);
  }

  private connect(executable: string): void {
    this.log.info(`Starting ${executable} serve`);
    const client = new Client(executable, this.log);
    this.client = client;
    client.onNotification("consequent/status", (status: Status) => this.listener.onStatus(status));
    client.onNotification("consequent/run", (run: Run) => this.listener.onRun(run));
    const watch = client.onDidChangeState(({ oldState, newState }) => {
      if (client !== this.client) return;
      if (newState === State.Starting) this.listener.onState({ kind: "starting" });
      else if (newState === State.Running) this.listener.onState({ kind: "running" });
      else {
        // One failure can pass through several states.
        watch.dispose();
        if (oldState === State.Running) this.recoverFromCrash();
        else this.giveUp({ kind: "failedToStart", executable });
      }
    });
    // The client logs a failure, and reports it as a change of state.
    client.start().catch(() => undefined);
  }

  private recoverFromCrash(): void {
    const now = Date.now();
    this.crashTimes = [...this.crashTimes.filter((time) => now - time < CRASH_WINDOW_MS), now];
    if (this.crashTimes.length > RESTARTS_IN_WINDOW) this.giveUp({ kind: "keepsCrashing" });
    else void this.replaceClient(() => this.launch());
  }

  private giveUp(problem: Problem): void {
    this.listener.onState({ kind: "down", problem });
  }
}

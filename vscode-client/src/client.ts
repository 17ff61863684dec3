import { dirname } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  ErrorAction,
  type InitializeParams,
  LanguageClient,
} from "vscode-languageclient/node";
import { SECTION, serverSettings } from "./settings";

export const SCALA_DOCUMENTS = [
  { language: "scala", scheme: "file" },
  { language: "scala", scheme: "untitled" },
];

/** The connection to one server process. It is never restarted: `Server` makes a new one. */
export class Client extends LanguageClient {
  constructor(executable: string, log: vscode.LogOutputChannel) {
    // Python can import modules from its working folder, which must then be a trusted one.
    const options = vscode.workspace.isTrusted ? {} : { cwd: dirname(executable) };
    super(
      SECTION,
      "Consequent",
      { command: executable, args: ["serve"], options },
      {
        documentSelector: SCALA_DOCUMENTS,
        outputChannel: log,
        stdioOptions: { stdout: copyToLog, stderr: copyToLog },
        initializationOptions: serverSettings,
        middleware: {
          workspace: {
            configuration: ({ items }) =>
              items.map(({ section }) => (section === SECTION ? serverSettings() : null)),
          },
        },
        initializationFailedHandler: () => false,
        errorHandler: {
          error: () => ({ action: ErrorAction.Continue, handled: true }),
          closed: () => ({
            action: CloseAction.DoNotRestart,
            message: "The connection to the server has closed.",
            handled: true,
          }),
        },
      },
    );
  }

  async sendSettings(): Promise<void> {
    if (!this.isRunning()) return;
    const settings = { [SECTION]: serverSettings() };
    await this.sendNotification(DidChangeConfigurationNotification.type, { settings });
  }

  /** Ends the process, whether it is starting, running or stuck. */
  async end(): Promise<void> {
    const child = this.serverProcess;
    await this.dispose().catch(() => child?.kill());
  }

  /**
   * Logs one line. For one failure the library would show three notifications, and bury the
   * server's last words under its own stack traces.
   */
  override error(message: string, data?: unknown): void {
    this.outputChannel.error(data instanceof Error ? `${message} (${data.message})` : message);
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = {
      consequentStatus: true,
      consequentRunView: true,
      consequentDiagnosticsInHover: true,
    };
  }
}

function copyToLog(input: Readable, log: vscode.LogOutputChannel): void {
  createInterface({ input }).on("line", (line) => log.info(line));
}

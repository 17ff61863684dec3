import * as vscode from "vscode";
import { startOnDemand } from "./activation";
import { registerCheckCommands } from "./checking";
import { GoalView } from "./goal/view";
import { showGutterMarks } from "./gutter";
import { advise, type Problem } from "./problems";
import { RunView } from "./run/view";
import { Server } from "./server";
import { onDidChangeSetting, SECTION } from "./settings";
import { StatusBar } from "./statusBar";
import { Statuses } from "./statuses";
import { listVerdicts } from "./verdictList";

// VS Code waits for `deactivate`, but not for the disposal of subscriptions.
let stopServer: (() => Promise<void>) | undefined;

export function activate({ extensionUri, subscriptions }: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Consequent", { log: true });
  const statuses = new Statuses();
  const statusBar = new StatusBar(statuses);
  const runView = new RunView(extensionUri);
  const server = new Server(log, {
    onStatus: (status) => statuses.update(status),
    onRun: (run) => void runView.show(run),
    onState(state) {
      statuses.clear();
      statusBar.setServerState(state);
      if (state.kind === "down") void report(state.problem, log);
    },
  });
  stopServer = () => server.stop();

  subscriptions.push(
    statuses,
    statusBar,
    runView,
    new GoalView(extensionUri, statuses),
    showGutterMarks(extensionUri, statuses),
    startOnDemand(server),
    registerCheckCommands(),
    onDidChangeSetting(SECTION, () => void server.sendSettings()),
    vscode.commands.registerCommand("consequent.listVerdicts", () => listVerdicts(statuses)),
    vscode.commands.registerCommand("consequent.restartServer", () => server.restart()),
    vscode.commands.registerCommand("consequent.showLog", () => log.show(true)),
    vscode.commands.registerCommand("consequent.closeRun", () => runView.close()),
  );
}

export async function deactivate(): Promise<void> {
  await stopServer?.();
}

async function report(problem: Problem, log: vscode.LogOutputChannel): Promise<void> {
  const { message, remedies } = advise(problem);
  log.error(message);
  const remedy = await vscode.window.showErrorMessage(message, ...remedies);
  if (remedy) await vscode.commands.executeCommand(remedy.command, ...(remedy.arguments ?? []));
}

/** What the user is told when there is no server, and the buttons that can help. */

import type { Discovery } from "./discovery";

export type Problem =
  | Exclude<Discovery, { kind: "found" }>
  | { kind: "failedToStart"; executable: string }
  | { kind: "keepsCrashing" };

export interface Remedy {
  title: string;
  command: string;
  arguments?: string[];
}

export interface Advice {
  message: string;
  remedies: Remedy[];
}

const TRY_AGAIN = { title: "Try Again", command: "consequent.restartServer" };
const SHOW_LOG = { title: "Show Log", command: "consequent.showLog" };
const MANAGE_TRUST = { title: "Manage Workspace Trust", command: "workbench.trust.manage" };
const OPEN_SETTING = {
  title: "Open Setting",
  command: "workbench.action.openSettings",
  arguments: ["consequent.serverPath"],
};

export function advise(problem: Problem): Advice {
  switch (problem.kind) {
    case "missing":
      return {
        message:
          "Consequent's server was not found. Install it from a clone with " +
          '"pipx install /path/to/consequent", or from its repository with ' +
          '"pipx install git+URL". If it is installed, set consequent.serverPath.',
        remedies: [TRY_AGAIN, OPEN_SETTING],
      };
    case "badSetting":
      return {
        message: `consequent.serverPath is "${withoutLinks(problem.setting)}", which is not an executable file.`,
        remedies: [OPEN_SETTING, TRY_AGAIN],
      };
    case "untrusted":
      return {
        message:
          `Consequent does not run ${withoutLinks(problem.executable)} in Restricted Mode. ` +
          "Trust this workspace, or install the server outside it.",
        remedies: [MANAGE_TRUST],
      };
    case "failedToStart":
      return {
        message: `Consequent's server (${withoutLinks(problem.executable)}) did not start. The log says why.`,
        remedies: [SHOW_LOG, TRY_AGAIN],
      };
    case "keepsCrashing":
      return {
        message: "Consequent's server keeps stopping, so it was not started again.",
        remedies: [SHOW_LOG, TRY_AGAIN],
      };
  }
}

/** A notification turns `[text](command:…)` into a link, and a path can be spelled like one. */
function withoutLinks(path: string): string {
  return path.replaceAll("](", "]\u200b(");
}

/** The server's additions to LSP, as docs/protocol.md describes them. */

import type { Location, Range } from "vscode-languageclient";

export type Verdict =
  | "running"
  | "waiting"
  | "proved"
  | "trusted"
  | "solvable"
  | "unsolvable"
  | "conditional"
  | "unknown"
  | "weak"
  | "refuted"
  | "unsupported"
  | "error";

export interface Declaration {
  name: string;
  /** The range of the name. */
  range: Range;
  fullRange: Range;
  verdict: Verdict;
  /** Whether it cannot be read only because of a fault in another definition. */
  causedElsewhere?: boolean;
}

/** The parameters of `consequent/status`. */
export interface Status {
  uri: string;
  version: number | null;
  declarations: Declaration[];
}

export interface Step {
  depth: number;
  kind: string;
  text: string;
  location: Location | null;
}

/** The parameters of `consequent/run`. Every string is plain text. */
export interface Run {
  title: string;
  uri: string;
  inputs: { name: string; value: string }[];
  steps: Step[];
  picture: string;
}

/** A line of Scala with a remark. Without the Scala, the remark is a title. */
export interface GoalRow {
  code: string;
  remark: string;
}

/** In `text` and `items`, code stands between backquotes. Nothing else is markup. */
export type GoalBlock =
  | { kind: "title" | "paragraph" | "advice" | "listing"; text: string }
  | { kind: "heading"; text: string; verdict: string }
  | { kind: "list"; items: string[] }
  | { kind: "formulas"; rows: GoalRow[] };

/** The result of the command `consequent.goalAt`. */
export interface Goal {
  markdown: string;
  blocks: GoalBlock[];
  /** Where to ask for code actions, if the obligation is not proved. */
  failure: Range | null;
}

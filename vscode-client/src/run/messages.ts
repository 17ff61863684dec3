/** What the run view's page and the extension tell each other. */

export type FromPage = { kind: "ready" } | { kind: "selected"; step: number };

export interface ToPage {
  outdated: boolean;
}

/** The few marks that stand for the many verdicts, in the gutter and in the status bar. */

import type { Declaration, Verdict } from "./protocol";

/** In the order in which they need attention. */
export const MARKS = ["failing", "unknown", "running", "proved", "trusted"] as const;
export type Mark = (typeof MARKS)[number];

export const CODICONS: Record<Mark, string> = {
  failing: "$(error)",
  unknown: "$(question)",
  running: "$(loading~spin)",
  proved: "$(pass)",
  trusted: "$(shield)",
};

export function markOf(verdict: Verdict): Mark {
  switch (verdict) {
    case "proved":
    case "solvable":
    case "unsolvable":
      return "proved";
    case "refuted":
    case "weak":
    case "error":
      return "failing";
    case "running":
    case "trusted":
      return verdict;
    default:
      // Also a verdict that only a newer server knows.
      return "unknown";
  }
}

export function withMark(declarations: readonly Declaration[], mark: Mark): Declaration[] {
  return declarations.filter(({ verdict }) => markOf(verdict) === mark);
}

export function worstFirst(declarations: readonly Declaration[]): Declaration[] {
  return MARKS.flatMap((mark) => withMark(declarations, mark));
}

/** Such as `$(error) 1 $(pass) 4`. */
export function countMarks(declarations: readonly Declaration[]): string {
  return tally(worstFirst(declarations).map(({ verdict }) => markOf(verdict)))
    .map(([mark, count]) => `${CODICONS[mark]} ${count}`)
    .join(" ");
}

/** Such as `1 refuted, 4 proved`. */
export function countVerdicts(declarations: readonly Declaration[]): string {
  return tally(worstFirst(declarations).map(({ verdict }) => verdict))
    .map(([verdict, count]) => `${count} ${verdict}`)
    .join(", ");
}

function tally<T>(items: readonly T[]): [T, number][] {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts];
}

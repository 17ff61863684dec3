/** The few marks that stand for the many verdicts, in the gutter and in the status bar. */

import type { Declaration, Verdict } from "./protocol";

/** In the order in which they need attention. */
export const MARKS = ["failing", "unknown", "running", "waiting", "proved", "trusted"] as const;
export type Mark = (typeof MARKS)[number];

export const CODICONS: Record<Mark, string> = {
  failing: "$(error)",
  unknown: "$(question)",
  running: "$(loading~spin)",
  waiting: "$(save)",
  proved: "$(pass)",
  trusted: "$(shield)",
};

/** A mark is red where the declaration's squiggle is red. */
export function markOf(verdict: Verdict, causedElsewhere = false): Mark {
  switch (verdict) {
    case "proved":
    case "solvable":
    case "unsolvable":
      return "proved";
    case "refuted":
      return "failing";
    case "unsupported":
    case "error":
      return causedElsewhere ? "unknown" : "failing";
    case "running":
    case "waiting":
    case "trusted":
      return verdict;
    default:
      // Also a verdict that only a newer server knows.
      return "unknown";
  }
}

export function withMark(declarations: readonly Declaration[], mark: Mark): Declaration[] {
  return declarations.filter((it) => markOf(it.verdict, it.causedElsewhere) === mark);
}

export function worstFirst(declarations: readonly Declaration[]): Declaration[] {
  return MARKS.flatMap((mark) => withMark(declarations, mark));
}

/** Such as `$(error) 1 $(pass) 4`. */
export function countMarks(declarations: readonly Declaration[]): string {
  return tally(worstFirst(declarations).map((it) => markOf(it.verdict, it.causedElsewhere)))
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

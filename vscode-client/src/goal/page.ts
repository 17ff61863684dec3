/** The HTML of the goal view. */

import { type Assets, escape, renderPage, renderProse } from "../html";
import type { Goal, GoalBlock, GoalRow } from "../protocol";

export const FIX_COMMAND = "consequent.fixGoal";

const HINT = "Put the cursor in a function or a lemma to see what is to be shown there.";
const FIXES = `<p><a href="command:${FIX_COMMAND}">Show quick fixes</a></p>`;

export function renderGoal(goal: Goal | null, assets: Assets): string {
  if (!goal) return renderPage(`<p class="hint">${HINT}</p>`, assets);
  const blocks = goal.blocks.map(renderBlock);
  if (goal.failure) {
    const advice = goal.blocks.findIndex((block) => block.kind === "advice");
    blocks.splice(advice < 0 ? blocks.length : advice + 1, 0, FIXES);
  }
  return renderPage(blocks.join("\n"), assets);
}

function renderBlock(block: GoalBlock): string {
  switch (block.kind) {
    case "title":
      return `<h1>${renderProse(block.text)}</h1>`;
    case "heading":
      return `<h2 data-verdict="${escape(block.verdict)}">${renderProse(block.text)}</h2>`;
    case "paragraph":
    case "advice":
      return `<p class="${block.kind}">${renderProse(block.text)}</p>`;
    case "list":
      return `<ul>${block.items.map((item) => `<li>${renderProse(item)}</li>`).join("")}</ul>`;
    case "listing":
      return `<pre>${escape(block.text)}</pre>`;
    case "formulas":
      return `<div class="formulas">${block.rows.map(renderRow).join("")}</div>`;
  }
}

function renderRow({ code, remark }: GoalRow, position: number, rows: GoalRow[]): string {
  // As a heading, a title without rows would seem to belong to the text after it.
  if (!code && position === rows.length - 1) return `<p class="hint">${escape(remark)}.</p>`;
  if (!code) return `<h3>${escape(remark)}</h3>`;
  return `<div class="row"><code>${escape(code)}</code><span>${escape(remark)}</span></div>`;
}

/** The HTML of the run view. */

import { type Assets, escape, renderPage, renderProse } from "../html";
import type { Run, Step } from "../protocol";

export function renderRun(run: Run, assets: Assets): string {
  const body = `<h1>${renderProse(run.title)}</h1>
<p id="outdated" role="status" hidden>The code has changed since this run.</p>
${section("Inputs", run.inputs.length > 0 ? renderInputs(run.inputs) : "")}
${section("Shared tails", run.picture ? `<pre>${escape(run.picture)}</pre>` : "")}
${section("Steps", run.steps.length > 0 ? `<ol>${run.steps.map(renderStep).join("")}</ol>` : "")}`;
  return renderPage(body, assets);
}

function section(heading: string, body: string): string {
  return body && `<h2>${heading}</h2>${body}`;
}

function renderInputs(inputs: Run["inputs"]): string {
  const rows = inputs.map(({ name, value }) => `<dt>${escape(name)}</dt><dd>${escape(value)}</dd>`);
  return `<dl>${rows.join("")}</dl>`;
}

/** Deeper steps are not indented further, or their text would leave the view. */
const DEEPEST_INDENT = 12;

function renderStep({ depth, kind, text, location }: Step, index: number): string {
  const guides = '<span class="guide"></span>'.repeat(Math.min(depth, DEEPEST_INDENT));
  const line = location ? `<span class="line">${location.range.start.line + 1}</span>` : "";
  return (
    `<li tabindex="${index === 0 ? 0 : -1}" data-kind="${escape(kind)}">` +
    `${guides}<code>${escape(text)}</code>${line}</li>`
  );
}

/** The HTML of the run view. */

import type { Run, Step } from "../protocol";

export interface Assets {
  style: string;
  script: string;
  /** The origin of both, for the content security policy. */
  origin: string;
}

export function renderRun(run: Run, assets: Assets): string {
  const origin = escape(assets.origin);
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src ${origin}; script-src ${origin}">
<link rel="stylesheet" href="${escape(assets.style)}">
<script defer src="${escape(assets.script)}"></script>
</head>
<body>
<h1>${renderTitle(run.title)}</h1>
<p id="outdated" role="status" hidden>The code has changed since this run.</p>
${section("Inputs", run.inputs.length > 0 ? renderInputs(run.inputs) : "")}
${section("Shared tails", run.picture ? `<pre>${escape(run.picture)}</pre>` : "")}
${section("Steps", run.steps.length > 0 ? `<ol>${run.steps.map(renderStep).join("")}</ol>` : "")}
</body>
</html>`;
}

/** The server's messages put code between backquotes. */
function renderTitle(title: string): string {
  return escape(title).replace(/`([^`]+)`/g, "<code>$1</code>");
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

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Runs in the view's page: a click or an arrow key selects a step. */

import type { FromPage, ToPage } from "./messages";

const extension = acquireVsCodeApi();
const steps = [...document.querySelectorAll("li")];

function tell(message: FromPage): void {
  extension.postMessage(message);
}

function select(index: number): void {
  steps.forEach((step, other) => {
    step.tabIndex = other === index ? 0 : -1;
    step.ariaCurrent = other === index ? "step" : null;
  });
  steps[index]?.focus();
  tell({ kind: "selected", step: index });
}

function destination(key: string, from: number): number | undefined {
  const last = steps.length - 1;
  switch (key) {
    case "ArrowDown":
      return Math.min(from + 1, last);
    case "ArrowUp":
      return Math.max(from - 1, 0);
    case "Home":
      return 0;
    case "End":
      return last;
    case "Enter":
      return from;
    default:
      return undefined;
  }
}

steps.forEach((step, index) => {
  step.addEventListener("click", () => select(index));
  step.addEventListener("keydown", (event) => {
    const target = destination(event.key, index);
    if (target === undefined) return;
    event.preventDefault();
    select(target);
  });
});

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  document.getElementById("outdated")?.toggleAttribute("hidden", !data.outdated);
});
tell({ kind: "ready" });

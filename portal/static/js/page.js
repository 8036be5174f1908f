// What every page does: draw its charts, follow running jobs, and ask before a final step.

import { drawCharts } from "./charts.js";
import { explainTerms, keepUnitsWhole } from "./words.js";

const FIRST_WAIT_MS = 200;
const LONGEST_WAIT_MS = 3000;

// While the page holds a [data-pending], fetch it again and swap in each [data-live] part.
async function followProgress() {
  const served = new Map();
  for (let wait = FIRST_WAIT_MS; document.querySelector("[data-pending]"); wait *= 1.3) {
    await new Promise((resume) => setTimeout(resume, Math.min(wait, LONGEST_WAIT_MS)));
    const response = await fetch(location.href).catch(() => null);
    if (!response || response.status >= 500) continue; // the server may be restarting
    if (!response.ok || response.redirected) return location.reload();
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
    for (const part of fresh.querySelectorAll("[data-live]")) {
      if (served.get(part.id) === part.outerHTML) continue; // keep the reader's zoom and focus
      served.set(part.id, part.outerHTML);
      document.getElementById(part.id)?.replaceWith(part);
      finish(part);
    }
  }
}

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});

function finish(part) {
  keepUnitsWhole(part);
  drawCharts(part);
  if (navigator.clipboard) part.querySelectorAll("pre.copy").forEach(addCopyButton);
  for (const table of part.querySelectorAll(".table")) tableSizes.observe(table);
}

function addCopyButton(text) {
  const row = Object.assign(document.createElement("div"), { className: "copyable" });
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy" });
  button.onclick = async () => {
    await navigator.clipboard.writeText(text.textContent);
    button.textContent = "Copied";
  };
  button.onblur = () => (button.textContent = "Copy");
  text.replaceWith(row);
  row.append(text, button);
}

// A table that scrolls sideways must be reachable from the keyboard.
const tableSizes = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});

// A refused form opens at its first mistake, which may lie below the fold.
document.querySelector(".field:has(.errorlist) [aria-invalid='true']")?.focus();

explainTerms();
await document.fonts.ready;
finish(document.body);
followProgress();

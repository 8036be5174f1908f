// Saves each change to a draft's table at once, and shows what the server makes of it.

const bulk = document.getElementById("bulk");
const served = new Map();
let saving = Promise.resolve();
let unsaved = 0;

// Only the parts that changed are swapped, so that ticks and half-typed numbers stay.
function show(fresh) {
  const columns = (page) => page.querySelector(".preview thead")?.rows[0].cells.length;
  if (columns(fresh) !== columns(document)) return location.reload(); // specimens came or went
  for (const row of fresh.querySelectorAll("[data-row]")) {
    const shown = document.getElementById(row.id);
    if (!shown) return location.reload(); // a colleague has dropped more
    shown.className = row.className;
  }
  for (const part of fresh.querySelectorAll("[data-part]")) {
    if (served.get(part.id) === part.outerHTML) continue;
    served.set(part.id, part.outerHTML);
    const [old, focused] = [document.getElementById(part.id), document.activeElement];
    if (old?.contains(focused) && focused.matches("input")) {
      const input = part.querySelector("input");
      for (const name of ["class", "title", "aria-label", "aria-invalid"]) {
        if (input.hasAttribute(name)) focused.setAttribute(name, input.getAttribute(name));
        else focused.removeAttribute(name);
      }
      served.delete(part.id);
      continue;
    }
    old?.replaceWith(part);
    if (!focused.isConnected) document.getElementById(focused.id)?.focus();
  }
}

async function save(control) {
  const body = new URLSearchParams({
    csrfmiddlewaretoken: bulk.elements.csrfmiddlewaretoken.value,
    rows: control.closest("[data-row]").dataset.row,
    [control.name]: control.value,
    clear: control.name,
  });
  await saving;
  const answer = await fetch(bulk.action, { method: "POST", body, headers: { Accept: "text/plain" } });
  if (!answer.headers.get("Content-Type").startsWith("text/plain")) throw new Error("no answer");
  const refusal = await answer.text();
  if (!refusal && unsaved === 1) {
    const page = await fetch(location.href);
    show(new DOMParser().parseFromString(await page.text(), "text/html"));
  }
  return refusal;
}

function onEdit({ target: control }) {
  // A tick brings up the form for many rows, which must not cover the ticked one.
  if (control.type === "checkbox") return control.scrollIntoView({ block: "nearest" });
  unsaved += 1;
  saving = save(control)
    .catch(() => "This change was not saved. Reload the page.")
    .then((refusal) => {
      unsaved -= 1;
      control.toggleAttribute("data-refused", Boolean(refusal));
      if (refusal) control.setAttribute("aria-invalid", "true");
      document.getElementById("refusal").textContent = refusal;
    });
}

// A form waits for the changes on their way, and never confirms a value other than the one shown.
async function onSubmit(event) {
  const { target: form, submitter } = event;
  const confirming = submitter?.id === "confirm-rows";
  const refused = document.querySelector("[data-refused]");
  if (!unsaved && !(confirming && refused)) return;
  event.preventDefault();
  if (!unsaved) return refused.focus();
  await saving;
  setTimeout(() => form.requestSubmit(document.getElementById(submitter?.id) ?? submitter));
}

function tick(wanted) {
  for (const row of document.querySelectorAll("[data-row]")) {
    row.querySelector("[type=checkbox]").checked = wanted(row);
  }
  countTicks();
}

function countTicks() {
  const count = document.querySelectorAll("[data-row] .tick :checked").length;
  const apply = document.getElementById("apply");
  apply.textContent = `Apply to ${count} ${count === 1 ? "row" : "rows"}`;
  apply.disabled = !count;
}

function askForUncertainty({ target }) {
  if (target.id !== "ask-uncertainty") return;
  tick((row) => row.matches(".no-uncertainty"));
  bulk.querySelector("details").open = true;
  bulk.elements.uncertainty.focus();
}

if (bulk) {
  for (const part of document.querySelectorAll("[data-part]")) served.set(part.id, part.outerHTML);
  const table = document.querySelector("table.preview");
  table.addEventListener("change", onEdit);
  table.addEventListener("change", countTicks);
  document.getElementById("preview").addEventListener("submit", onSubmit);
  document.getElementById("preview").addEventListener("click", askForUncertainty);

  const ticking = document.getElementById("ticking");
  ticking.hidden = false;
  ticking.addEventListener("click", ({ target }) => {
    if (target.dataset.tick) tick((row) => row.matches(target.dataset.tick));
  });
  ticking.addEventListener("input", ({ target }) => {
    const text = target.value.trim().toLowerCase();
    tick((row) => text !== "" && row.dataset.name.includes(text));
  });
  countTicks();
}

// Sends a table as soon as it is chosen or dropped, and reads it again when a choice changes.

const table = document.getElementById("table");

function send() {
  const [file] = table.elements.file.files;
  if (!file) return;
  table.querySelector("output").textContent = `Reading ${file.name}…`;
  table.submit();
}

if (table) {
  const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
  table.elements.file.addEventListener("change", send);
  document.addEventListener("dragover", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    table.classList.add("over");
  });
  document.addEventListener("dragleave", () => table.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    table.classList.remove("over");
    if (event.dataTransfer.files.length > 1) {
      table.querySelector("output").textContent = "Drop one file, with the results of all labs.";
      return;
    }
    table.elements.file.files = event.dataTransfer.files;
    send();
  });
  // After the Back button, the same file can be chosen again.
  addEventListener("pageshow", () => {
    table.reset();
    table.querySelector("output").textContent = "";
  });
}

document.getElementById("choices")?.addEventListener("change", ({ target }) => target.form.submit());

// Lets the grid of values behave like a spreadsheet: Enter and the arrows move, and a block pastes.

const grid = document.querySelector("form:has(.values-grid)");

function neighbour(input, down, right = 0) {
  const cell = input.closest("td");
  const row = cell.closest("tbody").rows[cell.parentElement.sectionRowIndex + down];
  return row?.cells[cell.cellIndex + right]?.querySelector("input");
}

grid?.addEventListener("keydown", (event) => {
  const down = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!down || !event.target.matches("td input")) return;
  event.preventDefault();
  const next = neighbour(event.target, down);
  next?.focus();
  next?.select();
});

// Left to the browser, a column of samples would land in one cell, and pass for its spots.
grid?.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
  if (!/[\t\r\n]/.test(text) || !event.target.matches("td input")) return;
  event.preventDefault();
  const block = text.split(/\r\n?|\n/).flatMap((line, down) =>
    line.split("\t").map((value, right) => [neighbour(event.target, down, right), value.trim()]),
  );
  if (block.some(([input, value]) => value && !input)) {
    return alert("The block does not fit into the grid from this cell, so nothing was pasted.");
  }
  for (const [input, value] of block) if (input) input.value = value;
});

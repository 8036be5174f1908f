// The wording's helpers: terms that explain themselves, and units that stay in one piece.

const EDGE_PX = 16;

// Pressing a term shows its meaning beneath it, so that the reader keeps their place.
export function explainTerms() {
  const bubble = Object.assign(document.createElement("div"), { className: "meaning", popover: "auto", role: "status" });
  if (!bubble.showPopover) return;
  document.body.append(bubble);
  document.addEventListener("click", (event) => {
    const term = event.target.closest("a.term");
    if (!term || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    bubble.showPopover();
    bubble.textContent = term.title;
    const { left, bottom } = term.getBoundingClientRect();
    const furthest = document.documentElement.clientWidth - bubble.offsetWidth - EDGE_PX;
    bubble.style.left = `${scrollX + Math.min(left, furthest)}px`;
    bubble.style.top = `${scrollY + bottom + 6}px`;
  });
}

// Browsers break a line inside "%-p". A joining character would prevent that too, but it would
// travel with copied text, and the same sentences also go into e-mails, PDFs and the API.
export function keepUnitsWhole(root) {
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const found = [];
  while (texts.nextNode()) if (texts.currentNode.data.includes("%-p")) found.push(texts.currentNode);
  for (const text of found) {
    if (text.parentElement.closest("script, textarea, option, pre, svg")) continue;
    const sentence = document.createElement("span");
    text.data.split(/((?:[\d.+−]+ )?%-p)/).forEach((piece, place) => {
      sentence.append(place % 2 ? Object.assign(document.createElement("span"), { className: "nowrap", textContent: piece }) : piece);
    });
    text.replaceWith(sentence);
  }
}

// The look of every PDF. All words arrive as JSON strings, which Typst never reads as markup.

#let doc = json(bytes(sys.inputs.document))

#let ink = rgb("#18212b")
#let muted = rgb("#566270")
#let accent = rgb("#0a62a0")
#let hairline = 0.4pt + rgb("#c5ccd5")
#let washes = (warning: rgb("#fdf2d9"), action: rgb("#fadbd6"), info: rgb("#e5f0f9"))

// The subsection that runs on from the page before, as a long table would not say its sample.
#let continued() = {
  let last = query(selector(heading).before(here())).at(-1, default: none)
  let next = query(selector(heading).after(here())).at(0, default: none)
  let place = if next != none { next.location().position() }
  let starts_anew = place != none and place.page == here().page() and place.y < 35mm
  if last != none and last.level == 2 and not starts_anew [ · #last.body, continued]
}

#set document(title: doc.title + ": " + doc.kind, author: ())
#set text(font: "Libertinus Serif", size: 10.5pt, fill: ink, lang: "en", region: "gb")
#set text(number-type: "lining", ligatures: false)
#set par(leading: 0.6em, spacing: 0.95em)
#set page(
  paper: "a4",
  margin: (x: 22mm, top: 26mm, bottom: 24mm),
  header: context {
    set text(8.5pt, muted)
    grid(
      columns: (1fr, auto),
      column-gutter: 2em,
      if here().page() > 1 { doc.running_title + continued() },
      if doc.simulated { text(rgb("#a8261b"), weight: "bold")[Simulated data] },
    )
  },
  footer: context {
    set text(8.5pt, muted)
    [#doc.edition #h(1fr) Page #counter(page).display("1 of 1", both: true)]
  },
)
#set heading(numbering: if doc.contents { "1.1" })
#show heading: set text(accent)
#show heading: set block(above: 1.6em, below: 0.8em)
#show heading.where(level: 1): set text(14pt)
#show heading.where(level: 2): set text(11.5pt)
// A very long word may break anywhere, so that it stays inside its column.
#show regex("[^\s/]{28,}"): word => word.text.clusters().map(box).join()
#show "%-p": box
#show "σpt": [σ#sub[pt]]
#show regex("\bs_[rRxws]\b"): symbol => [s#sub(symbol.text.last())]

#let note(words) = if words != "" { block(above: 0.7em, text(8.5pt, muted, words)) }

#let caption(kind, words) = block(above: 1.4em, below: 0.6em, sticky: true, {
  counter(kind).step()
  text(9.5pt)[*#kind #context counter(kind).display().* #words]
})

#let facts(part) = block(below: 1.4em, grid(
  columns: (38mm, 1fr),
  column-gutter: 1em,
  row-gutter: 0.75em,
  ..part.pairs.map(((label, value)) => (text(muted, label), value)).flatten(),
))

#let notice(part) = block(
  width: 100%,
  inset: (x: 9pt, y: 8pt),
  fill: washes.at(part.tone),
)[*#part.lead* #part.text]

#let entry(cell) = if type(cell) == str { cell } else {
  table.cell(fill: washes.at(cell.signal, default: none), {
    set par(leading: 0.4em)
    if cell.signal == "action" { strong(cell.text) } else if cell.signal == "warning" {
      emph(cell.text)
    } else { cell.text }
    if cell.detail != "" { linebreak() + text(7.5pt, muted, cell.detail) }
  })
}

#let tabulated(part) = {
  let count = part.columns.len()
  let row(cells) = if type(cells) == str {
    (table.header(level: 2, table.cell(colspan: count, fill: rgb("#eef1f5"), strong(cells))),)
  } else { cells.map(entry) }
  // A long table's note comes first, where a page break cannot part the two.
  let long = part.rows.len() > 12
  block(breakable: long, above: 1.4em, {
    caption("Table", part.caption)
    if long and part.note != "" { block(below: 0.7em, sticky: true, note(part.note)) }
    set text(9pt, number-width: "tabular")
    // The inset keeps a shaded cell off the rule.
    block(stroke: (y: 0.7pt + ink), inset: (y: 0.35pt), table(
      columns: part.columns.map(column => if column.share == 0 { auto } else { column.share * 1fr }),
      align: part.columns.map(column => if column.figures { right } else { left }),
      inset: (x: 5pt, y: 3.6pt),
      stroke: (_, y) => (top: if y > 0 { hairline }),
      table.header(
        ..part.columns.map(column => table.cell(align: bottom, strong(column.heading))),
      ),
      ..part.rows.map(row).flatten(),
    ))
    if not long { note(part.note) }
  })
}

#let key(item) = box({
  let colour = rgb(item.colour)
  let mark = if item.style in ("line", "dashed") {
    line(length: 12pt, stroke: (paint: colour, dash: if item.style == "dashed" { "dashed" }))
  } else { circle(radius: 2.2pt, stroke: 0.8pt + colour, fill: if not item.hollow { colour }) }
  box(height: 5.5pt, align(horizon, mark)) + h(3pt) + item.label
})

#let drawn(part) = block(breakable: false, above: 1.4em, {
  caption("Figure", part.caption)
  grid(
    columns: (1fr,) * calc.min(part.panels.len(), 2),
    gutter: 8pt,
    ..part.panels.map(panel => {
      if part.panels.len() > 1 { block(below: 3pt, inset: (left: 0.56in), text(9pt, panel.title)) }
      image(bytes(panel.svg), format: "svg", width: 100%, alt: panel.title)
    }),
  )
  if part.legend != () {
    block(above: 0.6em, width: 100%, align(center, text(8.5pt, part.legend.map(key).join(h(1em)))))
  }
  note(part.note)
})

#let setters = (
  Heading: part => {
    if part.new_page { pagebreak() }
    heading(level: part.level, part.text)
  },
  Paragraph: part => par(if part.lead != "" [*#part.lead* ] + part.text),
  Facts: facts,
  Notice: notice,
  Table: tabulated,
  Figure: drawn,
)
#let typeset(parts) = for part in parts { setters.at(part.type)(part) }

#text(11pt, accent, tracking: 0.06em, upper(doc.kind))
#block(above: 0.9em, below: 0.9em, par(leading: 0.8em, text(23pt, weight: "bold", doc.title)))
#line(length: 100%, stroke: 1pt + accent)
#typeset(doc.front)
#if doc.contents {
  outline()
  pagebreak()
}
#typeset(doc.body)

#import "/house.typ": *
#show: house.with(title: "Bearing schedule", subject: data.subject, reference: "In the form of " + data.source, simulated: data.simulated)

#if data.note != "" { small(data.note) }

#for (index, part) in data.tables.enumerate() {
  if index > 0 { pagebreak() }
  set text(size: 7.5pt, number-width: "tabular")
  let span = part.marks.len() + 2
  table(
    columns: (62mm, 11mm) + (1fr,) * part.marks.len(),
    align: (x, _) => if x < 2 { left } else { right },
    inset: (x: 4pt, y: 2.8pt),
    stroke: (_, _) => (bottom: 0.4pt + rule),
    fill: (_, y) => if y == 0 { accent-soft },
    table.header(..("Mark", "Unit", ..part.marks).map(label => text(weight: "semibold", fill: accent, label))),
    [Installed at], [], ..part.places.map(shown),
    ..part.groups.map(group => (
      table.cell(colspan: span, text(weight: "semibold", fill: accent, group.title)),
      group.rows.map(row => ([#row.label], muted(row.unit), row.cells.map(shown))),
    )).flatten(),
  )
}

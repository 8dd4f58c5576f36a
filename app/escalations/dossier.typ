#import "/house.typ": *

#show: house.with(
  title: "Question to the manufacturer",
  subject: data.subject,
  reference: "Case " + data.number + ", " + data.day,
  draft: data.draft,
  simulated: data.simulated,
)

#facts(
  (("Case", data.number), ("From", data.sender), ("Date", data.day), ("Please reply by", data.reply_by)),
  columns: 2,
)

= The question
#notice(data.question)

= Findings
#if data.findings == () [No rule found a fault. See the remarks on the readings.] else {
  data-table(
    ("Finding", "Action", "Seen", "Basis"),
    data.findings.map(finding => (
      [#strong(finding.title) #if finding.asked { muted[(the subject of this case)] } \ #finding.message],
      if finding.open { action-tag(finding.action, immediate: finding.immediate) } else [No longer open],
      finding.seen,
      finding.basis,
    )),
    columns: (1fr, 30mm, 23mm, 32mm),
  )
}

#grid(
  columns: (1fr, 1fr),
  column-gutter: 18pt,
  inset: (top: 8pt),
  [
    = Nameplate
    #facts(data.nameplate)
    = Place
    #facts(data.place)
  ],
  [
    = Design values
    #if data.design == () [None is recorded.] else { facts(data.design) }
  ],
)

#if data.photos != () [
  = Photos
  #photo-grid(data.photos)
]

#if data.movement != none or data.charts != () [
  = Movement
  #block(sticky: data.charts != (), data.movement)
  #for chart in data.charts { align(center, image("/" + chart, width: 88%)) }
]

= Re-check as found
#let recheck = data.recheck
#(strong(recheck.notes.first()), ..recheck.notes.slice(1)).join(linebreak())
#if recheck.rows != () { data-table(recheck.columns, recheck.rows, columns: (1.3fr, 1fr, 1fr, auto)) }
#if recheck.force != () [
  == Force on the pier
  #list(..recheck.force)
]

= Readings
#let readings = data.readings
#if readings.rows == () [This unit has no readings.] else [
  #block(sticky: true, small[
    #if readings.total > readings.rows.len() [#readings.rows.len() of #readings.total readings, the] else [The]
    latest first. “Along” is the top plate's offset from the bearing's centre, positive away from the deck's
    fixed point. A dash means not recorded.
  ])
  #data-table(
    ("Observed", ..readings.columns.map(label => label.replace(" (", "\n(")), "Remarks"),
    readings.rows.map(row => (row.when.replace(", ", "\n"), ..row.values, [#row.remarks])),
    align: (left, ..readings.columns.map(_ => right), left),
  )
]

#if data.checklist != none [
  = Checklist of #data.checklist.day
  #data-table(("Question", "Answer"), data.checklist.rows, columns: (1fr, 1fr))
]

#import "/house.typ": *
#show: house.with(
  title: "Acceptance record",
  subject: data.subject,
  reference: "IRC is IRC:83-2014 Part IV. IRICEN is Bearings for Railway Bridges, 2nd edition.",
  draft: data.decided_on == none,
  simulated: data.simulated,
)

#let status(words) = tag(words.at(0), tone: words.at(1))
#let check-table(rows) = data-table(
  ("Check", "Clause", "Working", "Result"),
  rows.map(((name, clause, working, words)) => (name, muted(clause), working, status(words))),
  columns: (5fr, 26mm, 6fr, 30mm),
)

#notice(tone: data.verdict.at(1))[*#data.verdict.at(0):* #data.tally.]
#facts(data.facts, columns: 2)
#data.notes

= The lot and its samples
#check-table(data.checks)

= Certificates
#if data.certificates == () { muted[None is attached.] } else {
  data-table(("Kind", "Title", "Attached", "SHA-256 begins"), data.certificates, columns: (auto, 1fr, auto, auto))
}

#block(breakable: false, above: 17pt)[
  = Decision
  #status(data.decision) #h(4pt) #data.reason
  #signatures((
    (role: "Decided by", name: data.decided_by, date: data.decided_on),
    (role: "For the manufacturer", name: none, date: none),
  ))
]

#if data.results != () [#pagebreak(weak: true)
= Test results]
#for result in data.results {
  block(sticky: true)[
    == #result.title
    #small(result.about)
    #if result.withdrawn != none { notice(tone: "unknown")[#result.withdrawn It does not count.] }
  ]
  check-table(result.checks)
  result.notes
}

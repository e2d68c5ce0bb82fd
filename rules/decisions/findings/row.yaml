question: Could the row be read, and are rules held for it?
collects: findings

rules:
  - id: row.mpan-invalid
    says: An MPAN must have the right length and check digit.
    source: duos
    when: {row.state: mpan_invalid}
    finding:
      code: MPAN_INVALID
      level: error
      owner: you
      problem: "{row.problem}"
      remedy: Correct it from the bill or the registration record.

  - id: row.distributor-unknown
    says: An MPAN must start with a distributor's id.
    source: mdd
    when: {row.state: [ok, not_yet_effective], network.id: given, network.name: blank}
    finding:
      code: MPAN_INVALID
      level: error
      owner: you
      problem: No distributor has the id {network.id}.
      remedy: Correct the MPAN. If the distributor is new, import a later Market Domain Data.

  - id: row.msid-not-placed
    says: A CVA site's distributor must be stated unless one schedule lists its MSID.
    source: duos
    when: {row.state: ok, network.id: blank}
    finding:
      code: FACT_MISSING
      level: error
      owner: you
      problem: No one schedule held lists this MSID, so it cannot be decided without its distributor.
      remedy: Give the distributor's id as distributor.

  - id: row.value-invalid
    says: A cell that cannot be read is never taken for a blank.
    source: duos
    when: {row.state: value_invalid}
    finding:
      code: VALUE_INVALID
      level: error
      owner: you
      problem: "{row.problem}"
      remedy: Correct it, or leave it blank if it is not known.

  - id: row.conflicting
    says: An MPAN has one state on any day.
    source: duos
    when: {row.state: conflicting}
    finding:
      code: FACTS_CONFLICT
      level: error
      owner: you
      problem: "{row.problem}"
      remedy: Find out which is true, and correct the other.

  - id: row.not-yet-effective
    says: An MPAN whose rows all lie in the future has no allocation yet.
    source: duos
    when: {row.state: not_yet_effective}
    finding:
      code: NOT_YET_EFFECTIVE
      level: info
      owner: nobody
      problem: No row of this MPAN is in force on {on in words}.
      remedy: Ask again for a day on or after its first.

  - id: row.history-unreadable
    says: A row whose date cannot be read might be the one in force.
    source: duos
    when: {row.state: ok, row.history_unreadable: yes}
    finding:
      code: HISTORY_INCOMPLETE
      level: review
      owner: you
      problem: Another row of this MPAN has a date that cannot be read, and may replace this one.
      remedy: Correct that row's effective_from.
      asks: [effective_from]

  - id: row.no-rules
    says: Before April 2017 each distributor's own statement is needed.
    source: duos
    when: {row.state: ok, network.name: given, statement.structure: blank}
    finding:
      code: NO_RULES
      level: error
      owner: you
      problem: No rules are held for {network.name} on {on in words}.
      remedy: Add that year's charging statement to your rule pack.

  - id: row.fact-missing
    says: A blank that could change the result leaves it undecided.
    source: duos
    when: {decidable: yes, missing.facts: given}
    finding:
      code: FACT_MISSING
      level: error
      owner: you
      problem: This cannot be decided without {missing.facts}.
      remedy: Give {missing.columns}.

  - id: row.supply-ended
    says: An MPAN has no allocation after its last day of supply.
    source: duos
    when: {row.state: ok, supply_ended: yes}
    finding:
      code: SUPPLY_ENDED
      level: info
      owner: nobody
      problem: The supply ended before {on in words}.
      remedy: Ask again for a day on or before its last.

  - id: row.de-energised
    says: A de-energised site keeps its tariff, but pays no charges.
    source: dcp-440
    basis: reading
    when: {decidable: yes, energised: no}
    finding:
      code: DE_ENERGISED
      level: info
      owner: nobody
      problem: The site is de-energised, so no charges are due.
      remedy: From April 2027, a migrated site that is found to be using electricity pays from that day.

examples_given: {row.state: ok, network.id: "17", network.name: SHEPD, statement.structure: banded}
examples:
  - {name: A sound row, given: {decidable: yes}}
  - {name: A bad check digit, given: {row.state: mpan_invalid, network.id: blank, network.name: blank}, raises: row.mpan-invalid}
  - {name: No such distributor, given: {network.id: "99", network.name: blank, statement.structure: blank}, raises: row.distributor-unknown}
  - {name: An MSID that nobody lists, given: {network.id: blank, network.name: blank}, raises: row.msid-not-placed}
  - {name: A bad cell, given: {row.state: value_invalid}, raises: row.value-invalid}
  - {name: Two rows for one day, given: {row.state: conflicting}, raises: row.conflicting}
  - {name: A future row, given: {row.state: not_yet_effective}, raises: row.not-yet-effective}
  - {name: Another row's date is unreadable, given: {row.history_unreadable: yes}, raises: row.history-unreadable}
  - {name: A year with no statement, given: {statement.structure: blank}, raises: row.no-rules}
  - {name: A blank that matters, given: {decidable: yes, missing.facts: mic_kva}, raises: row.fact-missing}
  - {name: The supply has ended, given: {supply_ended: yes}, raises: row.supply-ended}
  - {name: A de-energised site, given: {decidable: yes, energised: no}, raises: row.de-energised}

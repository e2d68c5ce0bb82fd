question: Does the figure that the site was banded on still hold?
decides: [basis_holds]
applies_when: {decidable: yes, statement.structure: banded}

rules:
  - id: basis-date.holds
    says: The banding figure holds on an undated row, or one dated since the limits last changed.
    source: duos
    then: {basis_holds: yes}

  - id: basis-date.lapsed
    says: Sites are banded afresh when the limits change, so a figure from before then no longer settles the band.
    source: duos
    overrides: basis-date.holds
    when: {effective_from: {below: band_limits_last_changed}}
    then: {basis_holds: no}

examples_given: {decidable: yes, statement.structure: banded}
examples:
  - {name: An undated row, on: 2026-06-01, expect: {basis_holds: yes}}
  - {name: The last day of the first limits, on: 2026-03-31, given: {effective_from: 1900-01-01}, expect: {basis_holds: yes}}
  - {name: A date too early to be true, on: 2022-04-01, given: {effective_from: 1899-12-31}, expect: {basis_holds: no}}
  - {name: A row from before the change, on: 2026-04-01, given: {effective_from: 2026-03-31}, expect: {basis_holds: no}}
  - {name: A row from the day of the change, on: 2026-04-01, given: {effective_from: 2026-04-01}, expect: {basis_holds: yes}}

# The limit is a matter of law, so it goes by where the site is and not by whose network it is on.
question: How far back can a change go?
decides: [limit_months]
applies_when: {statement.name: given}

rules:
  - id: limit.scotland
    says: In Scotland, an adjustment goes back no further than the Prescription and Limitation (Scotland) Act 1973 allows.
    source: shepd-2025#2.65
    when: {nation: scotland}
    then: {limit_months: limit_in_scotland}

  - id: limit.england-and-wales
    says: In England and Wales, an adjustment goes back no further than the Limitation Act 1980 allows.
    source: sepd-embedded-2025#2.65
    when: {nation: england_and_wales}
    then: {limit_months: limit_in_england_and_wales}

  - id: limit.silent
    says: The statement is silent on backdating, and names no limit.
    source: duos
    basis: reading
    overrides: [limit.scotland, limit.england-and-wales]
    when: {statement.backdates: blank}
    then: {limit_months: blank}

examples_given: {statement.name: Energy Assets 2026, statement.backdates: any_ground}
examples:
  - {name: Scotland, given: {nation: scotland}, expect: {limit_months: 60}}
  - {name: England, given: {nation: england_and_wales}, expect: {limit_months: 72}}
  - {name: The place is not known, expect: {limit_months: undecided}}
  - {name: No backdating paragraph, given: {nation: scotland, statement.backdates: blank}}

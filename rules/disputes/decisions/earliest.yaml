question: How much of that is in time?
decides: [earliest]
applies_when: {statement.name: given}

rules:
  - id: earliest.in-time
    says: A claim that no time limit cuts short runs from its first day.
    source: shepd-2025#2.65
    then: {earliest: {same_as: claim_from}}

  - id: earliest.limited
    says: An adjustment stops at the time limit if the error is older than that.
    source: shepd-2025#2.65
    overrides: earliest.in-time
    when: {days_out_of_time: {above: 0}}
    then: {earliest: {same_as: limit_day}}

examples_given: {statement.name: SHEPD 2025, limit_day: 2020-06-01}
examples:
  - {name: An error on the limit, given: {claim_from: 2020-06-01}, expect: {earliest: 2020-06-01}}
  - {name: An error the day before, given: {claim_from: 2020-05-31}, expect: {earliest: 2020-06-01}}
  - {name: A recent error, given: {claim_from: 2024-07-09}, expect: {earliest: 2024-07-09}}

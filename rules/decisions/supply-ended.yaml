question: Has the supply ended?
decides: [supply_ended]

rules:
  - id: end.not
    says: A supply goes on up to and including its last day.
    source: duos
    then: {supply_ended: no}

  - id: end.passed
    says: After the last day of supply, no tariff applies.
    source: duos
    overrides: end.not
    when: {days_since_supply_ended: {above: 0}}
    then: {supply_ended: yes}

examples:
  - {name: No end, expect: {supply_ended: no}}
  - {name: The last day, given: {effective_to: 2025-06-01}, expect: {supply_ended: no}}
  - {name: The day after, given: {effective_to: 2025-05-31}, expect: {supply_ended: yes}}

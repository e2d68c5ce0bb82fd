question: Can the row be allocated at all?
decides: [decidable]

rules:
  - id: decidable.not
    says: Nothing is allocated from a row that is unreadable, not in force, contradictory or outside the rules held.
    source: duos
    then: {decidable: no}

  - id: decidable.sound
    says: The row is readable, in force and consistent, and rules are held for its distributor and date.
    source: duos
    overrides: decidable.not
    when: {row.state: ok, network.name: given, statement.structure: given, conflicted: {not: yes}, supply_ended: no}
    then: {decidable: yes}

examples_given: {row.state: ok, network.name: SP Distribution, statement.structure: banded, conflicted: no, supply_ended: no}
examples:
  - {name: A sound row, expect: {decidable: yes}}
  - {name: An unreadable cell, given: {row.state: value_invalid}, expect: {decidable: no}}
  - {name: An unknown distributor, given: {network.name: blank}, expect: {decidable: no}}
  - {name: No rules held, given: {statement.structure: blank}, expect: {decidable: no}}
  - {name: Facts that conflict, given: {conflicted: yes}, expect: {decidable: no}}
  - {name: The supply has ended, given: {supply_ended: yes}, expect: {decidable: no}}

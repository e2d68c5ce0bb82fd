question: Does an export before April 2021 take the twin of its tariff that has no reactive charge?
decides: [takes_twin]
applies_when: {decidable: yes, statement.structure: by_profile, supply.no_reactive_charge: yes}

rules:
  - id: twin.not-yet
    says: The tariffs of 2017/18 have no such twins.
    source: spd-2017#Annex 1
    then: {takes_twin: no}

  - id: twin.from-2018
    says: The twins existed by 2020/21. No document that we hold says when they began, so they are allowed from April 2018.
    source: chellow
    basis: unverified
    overrides: twin.not-yet
    when: {on: {at_least: 2018-04-01}}
    then: {takes_twin: yes}

examples_given: {decidable: yes, statement.structure: by_profile, supply.no_reactive_charge: yes}
examples:
  - {name: March 2018, on: 2018-03-31, expect: {takes_twin: no}}
  - {name: April 2018, on: 2018-04-01, expect: {takes_twin: yes}}

question: Is the standby capacity charged?
decides: [standby_counts]
applies_when: {decidable: yes, standby_kva: given}

rules:
  - id: standby.import
    says: Standby capacity is charged at the same rate as the MIC.
    source: shepd-2025#2.46
    when: {supply.direction: import}
    then: {standby_counts: yes}

  - id: standby.export
    says: Standby capacity secures a supply, so an export has none.
    source: shepd-2025#2.46
    basis: reading
    when: {supply.direction: export}
    then: {standby_counts: no}

examples_given: {decidable: yes, standby_kva: 100}
examples:
  - {name: An import, given: {supply.direction: import}, expect: {standby_counts: yes}}
  - {name: An export, given: {supply.direction: export}, expect: {standby_counts: no}}

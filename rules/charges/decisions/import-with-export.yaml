question: Does reactive energy count in a half hour with both import and export?
decides: [reactive_zero_both_ways]

rules:
  - id: reactive.with-active-flow
    says: Reactive energy counts whenever active energy flows in the MPAN's own direction.
    source: [shepd-2025#2.42, shepd-2025#2.51]
    then: {reactive_zero_both_ways: no}

  - id: reactive.zero-both-ways
    says: While a site both imports and exports, its reactive energy counts as zero, for capacity too.
    source: [spd-2017#2.40, spd-2017#2.49]
    overrides: reactive.with-active-flow
    when: {statement.reactive_zero_when_importing_and_exporting: yes}
    then: {reactive_zero_both_ways: yes}

examples:
  - {name: A statement with no such rule, expect: {reactive_zero_both_ways: no}}
  - {name: One that has it, given: {statement.reactive_zero_when_importing_and_exporting: yes}, expect: {reactive_zero_both_ways: yes}}

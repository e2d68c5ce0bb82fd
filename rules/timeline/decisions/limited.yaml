question: Is this a reduction that the statement limits?
decides: [reduction_limited]
applies_when: {statement.name: given, change.lower: yes}

rules:
  - id: limited.capacity
    says: Reductions of the MIC and of the MEC are both limited.
    source: shepd-2025#2.39
    then: {reduction_limited: yes}

  - id: limited.import-only
    says: A statement that limits only reductions of the MIC leaves the MEC free to fall.
    source: shepd-2010#2.16
    overrides: limited.capacity
    when: {change.of: MEC, statement.export_reduces_freely: yes}
    then: {reduction_limited: no}

examples_given: {statement.name: SHEPD 2025, change.lower: yes, change.of: MEC}
examples:
  - {name: A lower MEC, expect: {reduction_limited: yes}}
  - {name: A lower MEC in 2010, given: {statement.export_reduces_freely: yes}, expect: {reduction_limited: no}}
  - {name: A higher MEC, given: {change.lower: no}}

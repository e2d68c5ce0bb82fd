question: At what power factor is missing reactive data estimated?
decides: [assumed_power_factor]

rules:
  - id: estimate.stated
    says: The statement's power factor is applied to the half hour's active energy.
    source: shepd-2025#2.73
    when: {statement.missing_reactive_power_factor: given}
    then: {assumed_power_factor: {same_as: statement.missing_reactive_power_factor}}

  - id: estimate.usual
    says: Where the statement gives none, the usual one is applied.
    source: shepd-2025#2.73
    basis: reading
    when: {statement.missing_reactive_power_factor: blank}
    then: {assumed_power_factor: usual_power_factor}

examples:
  - {name: A stated factor, given: {statement.missing_reactive_power_factor: 0.9}, expect: {assumed_power_factor: 0.9}}
  - {name: None stated, expect: {assumed_power_factor: 0.95}}

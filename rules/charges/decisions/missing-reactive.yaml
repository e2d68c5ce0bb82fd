question: At what power factor is missing reactive data estimated?
decides: [assumed_power_factor]

rules:
  - id: estimate.stated
    says: Missing reactive data is estimated from the half hour's active energy, at the statement's power factor.
    source: shepd-2025#2.73
    when: {statement.missing_reactive_power_factor: given}
    then: {assumed_power_factor: {same_as: statement.missing_reactive_power_factor}}

  - id: estimate.usual
    says: Missing reactive data is estimated at the usual power factor where the statement gives none.
    source: shepd-2025#2.73
    basis: reading
    when: {statement.missing_reactive_power_factor: blank}
    then: {assumed_power_factor: usual_power_factor}

examples:
  - {name: A stated factor, given: {statement.missing_reactive_power_factor: 0.9}, expect: {assumed_power_factor: 0.9}}
  - {name: None stated, expect: {assumed_power_factor: 0.95}}

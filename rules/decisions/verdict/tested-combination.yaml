question: Was the settlement combination tested?
decides: [tested.combination]
applies_when: {checking: yes, decidable: yes, registered.state: given}

rules:
  - id: tested-combination.not
    says: A combination that is not needed, or that the data held cannot settle, has not been tested.
    source: duos
    then: {tested.combination: no}

  - id: tested-combination.settled
    says: A combination that was found valid or invalid has been tested.
    source: duos
    overrides: tested-combination.not
    when: {combination: [valid, invalid]}
    then: {tested.combination: yes}

examples_given: {checking: yes, decidable: yes, registered.state: open}
examples:
  - {name: No table held, given: {combination: not_checked}, expect: {tested.combination: no}}
  - {name: A valid one, given: {combination: valid}, expect: {tested.combination: yes}}

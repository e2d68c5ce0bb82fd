question: How does a difference between the correct and the registered tariff's charges count?
decides: [difference_is]
applies_when: {decidable: yes, kind: given}

rules:
  - id: difference.due
    says: The difference between two tariffs' charges is what a correction is worth.
    source: duos
    then: {difference_is: due}

  - id: difference.doubtful
    says: A difference that rests on a doubtful reading is shown for review, and is not counted as an error's cost.
    source: duos
    overrides: difference.due
    when: {kind_doubtful: yes}
    then: {difference_is: doubtful}

  - id: difference.default-denied
    says: A difference that rests on a default tariff which the statement also denies is shown for review.
    source: energy-assets-2026#2.12
    basis: reading
    overrides: difference.doubtful
    when: {on_default: yes, statement.default_denied: yes}
    then: {difference_is: doubtful}

  - id: difference.de-energised
    says: A de-energised site pays no charges, so its tariff makes no difference.
    source: dcp-440
    basis: reading
    overrides: difference.default-denied
    when: {energised: no}
    then: {difference_is: nil}

examples_given: {decidable: yes, kind: lv}
examples:
  - {name: An ordinary site, expect: {difference_is: due}}
  - {name: A doubtful tariff, given: {kind_doubtful: yes}, expect: {difference_is: doubtful}}
  - {name: A de-energised site, given: {energised: no}, expect: {difference_is: nil}}
  - {name: A default that is denied too, given: {on_default: yes, statement.default_denied: yes}, expect: {difference_is: doubtful}}

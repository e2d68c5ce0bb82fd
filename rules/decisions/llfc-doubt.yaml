# With `benefit_of_doubt: no`, such an LLFC does not settle its tariff, and is reported for review.
question: Does an LLFC that is printed on several kinds of tariff get the benefit of the doubt?
decides: [benefit_of_doubt]
applies_when: {registered.several_kinds: yes}

rules:
  - id: doubt.benefit
    says: An LLFC that is printed on several kinds of tariff is taken to stand for the correct kind, if that is among them.
    source: duos
    then: {benefit_of_doubt: yes}

examples:
  - {name: Printed on two kinds, given: {registered.several_kinds: yes}, expect: {benefit_of_doubt: yes}}
  - {name: Printed on one, given: {registered.several_kinds: no}}

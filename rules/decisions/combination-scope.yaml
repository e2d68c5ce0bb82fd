question: Must the MPAN have a valid combination in Market Domain Data?
decides: [combination_applies]
applies_when: {decidable: yes}

rules:
  - id: combination-scope.non-half-hourly
    says: Classes A and B need a valid combination of profile class, SSC, MTC and LLFC until they migrate.
    source: shepd-2025#2.11
    when: {supply.class: [A, B]}
    then: {combination_applies: yes}

  - id: combination-scope.others
    says: An MPAN outside classes A and B needs no combination in Market Domain Data.
    source: shepd-2025#2.11
    when: {supply.class: {not: [A, B]}}
    then: {combination_applies: no}

examples_given: {decidable: yes}
examples:
  - {name: Class B, given: {supply.class: B}, expect: {combination_applies: yes}}
  - {name: Class F, given: {supply.class: F}, expect: {combination_applies: no}}

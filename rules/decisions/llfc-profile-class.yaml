# A migrated MPAN shows 00 too, but may keep the code of its old profile class, so nothing is settled for it.
question: For choosing an LLFC, is the profile class 00?
decides: [supply.profile_class]
applies_when: {decidable: yes, supply.class: [C, D, E, F, G]}

rules:
  - id: profile.half-hourly
    says: An MPAN of a half-hourly measurement class is in profile class 00.
    source: mdd
    basis: reading
    then: {supply.profile_class: "00"}

examples_given: {decidable: yes}
examples:
  - {name: Class G, given: {supply.class: G}, expect: {supply.profile_class: "00"}}
  - {name: Class A, given: {supply.class: A}}

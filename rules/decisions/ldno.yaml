# The host charges an embedded network a discounted copy of each customer's tariff, from Annex 4.
question: At which boundary is the embedded network charged for this MPAN?
decides: [charged_boundary]
applies_when: {decidable: yes, boundary: given, methodology: CDCM}

rules:
  - id: ldno.by-boundary
    says: The LDNO tariff mirrors the customer's, at the level where the network meets its host.
    source: shepd-2025#2.76
    then: {charged_boundary: {same_as: boundary}}

  - id: ldno.default
    says: An invalid combination is charged on the statement's default LDNO tariff, whatever the boundary.
    source: shepd-2025#2.77
    overrides: ldno.by-boundary
    when: {on_default: yes, statement.ldno_default_boundary: given}
    then: {charged_boundary: {same_as: statement.ldno_default_boundary}}

examples_given: {decidable: yes, boundary: LV, methodology: CDCM, statement.ldno_default_boundary: HV}
examples:
  - {name: An LV boundary, expect: {charged_boundary: LV}}
  - {name: An invalid combination, given: {on_default: yes}, expect: {charged_boundary: HV}}
  - {name: In 2010 the boundary stays, given: {on_default: yes, statement.ldno_default_boundary: blank}, expect: {charged_boundary: LV}}

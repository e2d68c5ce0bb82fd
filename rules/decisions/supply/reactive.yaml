question: Is the export free of the reactive power charge?
decides: [supply.no_reactive_charge, assumed.no_reactive_charge]
applies_when: {decidable: yes, supply.direction: export, billing: site_specific}

rules:
  - id: reactive.not
    says: With nothing to go by, an export pays for reactive power.
    source: duos
    then: {supply.no_reactive_charge: no}

  - id: reactive.from-llfc
    says: Blank terms for reactive power are taken from the registered LLFC.
    source: duos
    overrides: reactive.not
    when: {implied.no_reactive_charge: given}
    then: {supply.no_reactive_charge: {same_as: implied.no_reactive_charge}, assumed.no_reactive_charge: yes}

  - id: reactive.stated
    says: The statements do not say who gets the tariffs with no reactive charge, so the file must.
    source: shepd-2025#Annex 1
    basis: reading
    overrides: reactive.from-llfc
    when: {no_reactive_charge: given}
    then: {supply.no_reactive_charge: {same_as: no_reactive_charge}}

examples_given: {decidable: yes, statement.structure: banded, supply.direction: export, billing: site_specific}
examples:
  - {name: Nothing to go by, expect: {supply.no_reactive_charge: no}}
  - {name: Taken from the LLFC, given: {implied.no_reactive_charge: yes}, expect: {supply.no_reactive_charge: yes, assumed.no_reactive_charge: yes}}
  - {name: Stated against the LLFC, given: {no_reactive_charge: yes, implied.no_reactive_charge: no}, expect: {supply.no_reactive_charge: yes}}

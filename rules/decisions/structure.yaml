question: Which kind of tariff applies, from the statement's own set?
decides: [kind]
applies_when: {decidable: yes, statement.structure: given}

rules:
  - id: structure.banded
    says: From April 2022 every distributor has the same 32 tariffs.
    source: shepd-2025#Annex 1
    when: {statement.structure: banded}
    then: {kind: {same_as: kind_with_bands}}

  - id: structure.by-profile
    says: An earlier statement sets its tariffs by profile class and metering, with no residual bands.
    source: spd-2017#Annex 1
    when: {statement.structure: by_profile}
    then: {kind: {same_as: kind_before_bands}}

examples_given: {decidable: yes, kind_with_bands: lv, kind_before_bands: lv_hh}
examples:
  - {name: A recent statement, given: {statement.structure: banded}, expect: {kind: lv}}
  - {name: An earlier one, given: {statement.structure: by_profile}, expect: {kind: lv_hh}}

question: Did the import take a Storage Import tariff in 2021/22?
decides: [supply.storage, assumed.storage]
applies_when: {decidable: yes, statement.structure: unbanded, kind_with_bands: [lv, lv_sub, hv]}

rules:
  - id: storage.not
    says: With nothing to go by, an import is not for storage.
    source: duos
    then: {supply.storage: no}

  - id: storage.from-llfc
    says: Where the file does not say, an import on a Storage Import LLFC is taken to be for storage.
    source: duos
    overrides: storage.not
    when: {implied.kind: [lv_storage, lv_sub_storage, hv_storage]}
    then: {supply.storage: yes, assumed.storage: yes}

  - id: storage.stated
    says: No document that we hold says who got the Storage Import tariffs, so the file must.
    source: chellow
    basis: unverified
    overrides: storage.from-llfc
    when: {storage: given}
    then: {supply.storage: {same_as: storage}}

examples_given: {decidable: yes, statement.structure: unbanded, kind_with_bands: lv}
examples:
  - {name: Nothing to go by, expect: {supply.storage: no}}
  - {name: Taken from the LLFC, given: {implied.kind: hv_storage}, expect: {supply.storage: yes, assumed.storage: yes}}
  - {name: Stated, given: {storage: yes}, expect: {supply.storage: yes}}
  - {name: Stated against the LLFC, given: {storage: no, implied.kind: lv_storage}, expect: {supply.storage: no}}

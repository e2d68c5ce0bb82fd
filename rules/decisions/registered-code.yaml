question: Which code is the MPAN registered on?
decides: [registered_llfc]

rules:
  - id: code.llfc
    says: An MPAN that has not migrated is charged by its LLFC.
    source: shepd-2025#2.10
    then: {registered_llfc: {same_as: llfc}}

  - id: code.only-tariff-id
    says: Where the LLFC is blank, the DUoS Tariff ID stands for it.
    source: duos
    overrides: code.llfc
    when: {llfc: blank, duos_tariff_id: given}
    then: {registered_llfc: {same_as: duos_tariff_id}}

  - id: code.migrated
    says: A migrated MPAN is charged by its DUoS Tariff ID, and its old LLFC is set aside.
    source: sepd-embedded-2025#2.10
    overrides: code.only-tariff-id
    when: {supply.migrated: yes, duos_tariff_id: given}
    then: {registered_llfc: {same_as: duos_tariff_id}}

examples_given: {llfc: N13, duos_tariff_id: L02}
examples:
  - {name: Not migrated, expect: {registered_llfc: N13}}
  - {name: No LLFC, given: {llfc: blank}, expect: {registered_llfc: L02}}
  - {name: Migrated, given: {supply.migrated: yes}, expect: {registered_llfc: L02}}
  - {name: Migrated with one column for both, given: {supply.migrated: yes, duos_tariff_id: blank}, expect: {registered_llfc: N13}}

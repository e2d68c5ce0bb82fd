question: Which tariff is charged?
decides: [charged_kind, charged_band, on_default]
applies_when: {decidable: yes}

rules:
  - id: default.not-needed
    says: The correct tariff is the one charged.
    source: shepd-2025#2.57
    then: {charged_kind: {same_as: kind}, charged_band: {same_as: tariff_band}, on_default: no}

  - id: default.invalid-combination
    says: The statement's default tariff is charged until an invalid combination is corrected.
    source: shepd-2025#2.12
    overrides: default.not-needed
    when: {combination: invalid, statement.default_tariff: given}
    then: {charged_kind: {same_as: statement.default_tariff}, on_default: yes}

examples_given: {decidable: yes, kind: non_domestic, tariff_band: "4", statement.default_tariff: domestic}
examples:
  - {name: Not checked, given: {combination: not_checked}, expect: {charged_kind: non_domestic, charged_band: "4", on_default: no}}
  - {name: Invalid, given: {combination: invalid}, expect: {charged_kind: domestic, on_default: yes}}
  - name: Invalid under a statement with no default
    given: {combination: invalid, statement.default_tariff: blank}
    expect: {charged_kind: non_domestic, charged_band: "4", on_default: no}

question: Does the measurement class or the connection type decide billing?
decides: [settled_by]
applies_when: {row.state: ok, statement.structure: given}

rules:
  - id: settlement.by-class
    says: An MPAN that has not migrated to half-hourly settlement goes by its measurement class.
    source: sepd-embedded-2025#2.3
    then: {settled_by: class}

  - id: settlement.migrated
    says: A migrated MPAN goes by its connection type. Migration is national, so this holds for every distributor.
    source: sepd-embedded-2025#2.3
    overrides: settlement.by-class
    when: {statement.structure: banded, supply.migrated: yes}
    then: {settled_by: type}

  - id: settlement.type-only
    says: Where migration is not stated and only the connection type is given, the type is used.
    source: duos
    overrides: settlement.by-class
    when: {statement.structure: banded, supply.migrated: blank, measurement_class: blank, connection_type: given}
    then: {settled_by: type}

examples_given: {row.state: ok, statement.structure: banded}
examples:
  - {name: Migrated with a stale class, given: {supply.migrated: yes, measurement_class: G}, expect: {settled_by: type}}
  - {name: Not migrated, given: {supply.migrated: no, connection_type: L}, expect: {settled_by: class}}
  - {name: Both given, given: {measurement_class: A, connection_type: L}, expect: {settled_by: class}}
  - {name: Only the type given, given: {connection_type: H}, expect: {settled_by: type}}
  - {name: Before migration existed, given: {statement.structure: by_profile, connection_type: H}, expect: {settled_by: class}}

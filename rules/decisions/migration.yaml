question: Does the row show that the MPAN has migrated to half-hourly settlement?
decides: [supply.migrated]

rules:
  - id: migration.stated
    says: The file says whether the MPAN has migrated.
    source: duos
    when: {migrated: given}
    then: {supply.migrated: {same_as: migrated}}

  - id: migration.segment
    says: Only a migrated MPAN has a market segment.
    source: registration-extracts
    basis: reading
    when: {migrated: blank, market_segment: given}
    then: {supply.migrated: yes}

  - id: migration.not-shown
    says: Nothing else proves migration, not even a 22-character MPAN.
    source: duos
    when: {migrated: blank, market_segment: blank}
    then: {supply.migrated: blank}

examples:
  - {name: An indicator, given: {migrated: yes}, expect: {supply.migrated: yes}}
  - {name: An indicator outranks a segment, given: {migrated: no, market_segment: smart}, expect: {supply.migrated: no}}
  - {name: A segment, given: {market_segment: advanced}, expect: {supply.migrated: yes}}
  - {name: Neither}

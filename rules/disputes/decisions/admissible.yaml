question: Can the request be heard as it stands?
decides: [admissible]
applies_when: {statement.name: given}

rules:
  - id: admissible.complete
    says: A request on an allowed ground, with everything that must go with it, is to be investigated.
    source: shepd-2025#2.62
    then: {admissible: yes}

  - id: admissible.incomplete
    says: A request is not ready while it lacks something that must go with it.
    source: shepd-2025#2.62
    overrides: admissible.complete
    when: {incomplete: yes}
    then: {admissible: no}

  - id: admissible.no-ground
    says: A request must be on a ground that the statement lists.
    source: spd-2017#2.58
    overrides: admissible.incomplete
    when: {ground_allowed: no}
    then: {admissible: no}

  - id: admissible.silent
    says: The statement is silent on what a request needs.
    source: duos
    basis: reading
    overrides: admissible.no-ground
    when: {statement.has_procedure: {not: yes}}
    then: {admissible: blank}

examples_given: {statement.name: SHEPD 2025, statement.has_procedure: yes, ground_allowed: yes, incomplete: no}
examples:
  - {name: A complete request, expect: {admissible: yes}}
  - {name: An incomplete one, given: {incomplete: yes}, expect: {admissible: no}}
  - {name: A ground that is not listed, given: {ground_allowed: no}, expect: {admissible: no}}
  - {name: No procedure, given: {statement.has_procedure: no}}

question: From when does the change apply?
decides: [backdate_from]
applies_when: {statement.name: given}

rules:
  - id: effective.request
    says: A change that is not backdated applies from the date of the request.
    source: shepd-2025#2.65
    basis: reading
    then: {backdate_from: {same_as: on}}

  - id: effective.backdated
    says: A backdated change applies from the error or from the time limit, whichever is later.
    source: shepd-2025#2.65
    overrides: effective.request
    when: {backdating: allowed}
    then: {backdate_from: {same_as: earliest}}

  - id: effective.later
    says: A site that qualifies only after the request is changed from the day that it qualifies.
    source: [shepd-2025#10.5, shepd-2025#11.4]
    overrides: effective.backdated
    when: {days_claimed: {below: 0}}
    then: {backdate_from: {same_as: claim_from}}

examples_given: {statement.name: SHEPD 2025, backdating: not_sought}
examples:
  - {name: Backdated, given: {backdating: allowed, earliest: 2024-01-01}, expect: {backdate_from: 2024-01-01}}
  - {name: Not justified, given: {backdating: unjustified, earliest: 2024-01-01}, expect: {backdate_from: 2025-06-01}}
  - {name: Qualifies on the day, given: {claim_from: 2025-06-01}, expect: {backdate_from: 2025-06-01}}
  - {name: Qualifies the day after, given: {claim_from: 2025-06-02}, expect: {backdate_from: 2025-06-02}}
  - {name: Backdated and qualifies on the day, given: {backdating: allowed, claim_from: 2025-06-01, earliest: 2025-05-31}, expect: {backdate_from: 2025-05-31}}

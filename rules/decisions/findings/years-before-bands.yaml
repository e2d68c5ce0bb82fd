question: Does a document that we hold confirm that year's tariffs?
collects: findings
applies_when: {decidable: yes, statement.own: no}

rules:
  - id: unconfirmed.by-profile
    says: From April 2018 to March 2021, tariffs are allocated as in 2017, which no statement that we hold confirms.
    source: chellow
    basis: unverified
    when: {statement.structure: by_profile, on: {at_least: 2018-04-01}}
    finding:
      code: TARIFF_UNCONFIRMED
      level: info
      owner: you
      problem: No charging statement of that year is held, so the tariff is allocated by the rules of 2017.
      remedy: Before you rely on it, compare it with the distributor's statement for that year.

  - id: unconfirmed.unbanded
    says: The tariffs of 2021/22 are allocated as in April 2022 without bands, which no statement that we hold confirms.
    source: chellow
    basis: unverified
    when: {statement.structure: unbanded}
    finding:
      code: TARIFF_UNCONFIRMED
      level: info
      owner: you
      problem: No charging statement of 2021/22 is held, so the tariff is allocated by the later rules, without bands.
      remedy: Before you rely on it, compare it with the distributor's statement for that year.

examples_given: {decidable: yes, statement.own: no, statement.structure: by_profile}
examples:
  - {name: The year of the statement that is held, on: 2018-03-31}
  - {name: The next year, on: 2018-04-01, raises: unconfirmed.by-profile}
  - {name: A user's own statement, on: 2018-04-01, given: {statement.own: yes}}
  - {name: 2021/22, on: 2021-04-01, given: {statement.structure: unbanded}, raises: unconfirmed.unbanded}
  - {name: With bands, on: 2022-04-01, given: {statement.structure: banded}}

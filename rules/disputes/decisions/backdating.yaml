question: Is the change backdated?
decides: [backdating]
applies_when: {statement.name: given}

rules:
  - id: backdating.allowed
    says: An agreed change is applied back from the date of the request.
    source: shepd-2025#2.65
    then: {backdating: allowed}

  - id: backdating.undated
    says: Backdating needs the date from which the allocation was wrong.
    source: shepd-2025#2.65
    overrides: backdating.allowed
    when: {claim_from: blank}
    then: {backdating: undated}

  - id: backdating.unjustified
    says: A change goes forward from the request unless the request justifies backdating.
    source: shepd-2025#2.62
    overrides: backdating.allowed
    when: {claim_from: given, justified: {not: yes}}
    then: {backdating: unjustified}

  - id: backdating.lv-sub
    says: The statement does not name a move to an LV Sub tariff for backdating, so it takes effect from the request.
    source: shepd-2025#2.65
    basis: reading
    overrides: [backdating.undated, backdating.unjustified]
    when: {ground: lv_substation, statement.backdates_lv_sub: {not: yes}}
    then: {backdating: not_named}

  - id: backdating.voltage-only
    says: Where the statement backdates only a wrong voltage, a change on any other ground is taken from the request.
    source: spd-2017#2.60
    basis: reading
    overrides: [backdating.undated, backdating.unjustified]
    when: {ground: {not: [voltage, lv_substation]}, statement.backdates: voltage_only}
    then: {backdating: silent}

  - id: backdating.not-sought
    says: The request does not ask for backdating.
    source: shepd-2025#2.62
    overrides: [backdating.lv-sub, backdating.voltage-only]
    when: {days_incorrect: blank, justified: {not: yes}}
    then: {backdating: not_sought}

  - id: backdating.nothing-earlier
    says: The allocation was not wrong before the request, so there is nothing to backdate.
    source: shepd-2025#2.65
    overrides: backdating.not-sought
    when: {days_claimed: {at_most: 0}}
    then: {backdating: not_sought}

  - id: backdating.no-ground
    says: There is nothing to backdate on a ground that the statement does not have.
    source: spd-2017#2.58
    overrides: backdating.nothing-earlier
    when: {ground_allowed: no}
    then: {backdating: not_allowed}

  - id: backdating.silent
    says: The statement is silent on backdating, so the change is taken from the request.
    source: duos
    basis: reading
    overrides: backdating.no-ground
    when: {statement.backdates: blank}
    then: {backdating: silent}

examples_given:
  {statement.name: SHEPD 2025, statement.backdates: any_ground, ground: voltage, justified: yes, incorrect_since: 2024-01-01, claim_from: 2024-01-01}
examples:
  - {name: A justified request, expect: {backdating: allowed}}
  - {name: No date, given: {incorrect_since: blank, claim_from: blank}, expect: {backdating: undated}}
  - {name: No justification, given: {justified: no}, expect: {backdating: unjustified}}
  - {name: LV Sub is not named, given: {ground: lv_substation}, expect: {backdating: not_named}}
  - {name: LV Sub is named, given: {ground: lv_substation, statement.backdates_lv_sub: yes}, expect: {backdating: allowed}}
  - {name: A voltage in 2017, given: {statement.backdates: voltage_only}, expect: {backdating: allowed}}
  - {name: A direction in 2017, given: {ground: import_export, statement.backdates: voltage_only}, expect: {backdating: silent}}
  - {name: No date and no justification, given: {incorrect_since: blank, claim_from: blank, justified: no}, expect: {backdating: not_sought}}
  - {name: Wrong from the day of the request, given: {claim_from: 2025-06-01}, expect: {backdating: not_sought}}
  - {name: Wrong from the day before, given: {claim_from: 2025-05-31}, expect: {backdating: allowed}}
  - {name: A ground that is not listed, given: {ground_allowed: no}, expect: {backdating: not_allowed}}
  - {name: No backdating paragraph, given: {statement.backdates: blank}, expect: {backdating: silent}}

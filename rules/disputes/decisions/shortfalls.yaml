# None of these stops a request from being heard. A LACKS_ code is listed under `missing` all the same.
question: What keeps the request from going back as far as it could?
collects: findings

rules:
  - id: shortfall.no-rules
    says: A request is judged only under a statement that covers the distributor and the day.
    source: duos
    when: {statement.name: blank}
    finding:
      code: NO_RULES
      level: error
      owner: you
      problem: No rules are held for this distributor on {on}, so the request cannot be judged.
      remedy: Add its charging statement to the rule pack.

  - id: shortfall.place
    says: The time limit depends on where the site is.
    source: energy-assets-2026#2.66
    when: {statement.backdates: given, nation: blank}
    finding:
      code: FACT_MISSING
      level: error
      owner: you
      problem: The time limit depends on whether the site is in Scotland, and its GSP group is not known.
      remedy: Add gsp_group to the portfolio.

  - id: shortfall.justification
    says: A request for backdating must justify it.
    source: shepd-2025#2.62
    when: {backdating: [unjustified, not_named, silent, undated], statement.has_procedure: yes, justified: {not: yes}}
    finding:
      code: LACKS_BACKDATING_JUSTIFICATION
      level: review
      owner: you
      problem: Backdating is not justified, so the change would go forward from the request only.
      remedy: Say why it is right to backdate it.

  - id: shortfall.date
    says: Backdating needs the date from which the allocation was wrong.
    source: shepd-2025#2.65
    when: {backdating: [undated, not_named, silent], statement.has_procedure: yes, claim_from: blank}
    finding:
      code: LACKS_INCORRECT_SINCE
      level: review
      owner: you
      problem: The request asks for backdating, but does not say when the error began.
      remedy: Add incorrect_since.

  - id: shortfall.certificate
    says: Non-Final Demand charges need a certificate, and cannot start before it is received.
    source: [shepd-2025#10.1, shepd-2025#10.5]
    overrides: shortfall.date
    when: {ground: non_final_demand, ground_allowed: yes, gains_residual: {not: yes}, nfd_received: blank}
    finding:
      code: LACKS_CORRECTION
      level: review
      owner: supplier
      problem: No Non-Final Demand certificate is shown, and nothing is due for the time before one is received.
      remedy: Add nfd_received to the correction. If none has been sent, the supplier must send one first.

  - id: shortfall.evidence
    says: Back-up charges need evidence, and cannot start before the month after it is received.
    source: [shepd-2025#11.1, shepd-2025#11.4]
    overrides: shortfall.date
    when: {ground: backup, ground_allowed: yes, gains_residual: {not: yes}, backup_month: blank}
    finding:
      code: LACKS_CORRECTION
      level: review
      owner: supplier
      problem: No Back-up evidence is shown, and nothing is due until the month after it is received.
      remedy: Add backup_received to the correction. If none has been sent, the supplier must send it first.

  - id: shortfall.lv-sub-by-location
    says: A wrong metering location is backdated, but a move to an LV Sub tariff is not named for backdating.
    source: shepd-2025#2.65
    basis: reading
    when: {backdating: allowed, gains_lv_sub: yes, statement.backdates_lv_sub: {not: yes}}
    finding:
      code: BACKDATING_IN_DOUBT
      level: review
      owner: distributor
      problem: The correction moves the site to an LV Sub tariff, which the distributor may decline to backdate.
      remedy: Show that the metering location was recorded wrongly, and not only that the site is eligible.

  - id: shortfall.unsettled-lv-sub
    says: Some statements backdate a move to an LV Sub tariff and some do not, so another distributor's cannot settle it.
    source: duos
    when: {ground: lv_substation, unsettled.backdates_lv_sub: yes}
    finding:
      code: STAND_IN_OPTION
      level: review
      owner: you
      problem: Whether a move to LV Sub is backdated follows {statement.name}, as the distributor's own statement is not held. Statements differ on it, so the amount is an estimate.
      remedy: Check the distributor's own statement before giving up the earlier periods.

  - id: shortfall.stand-in
    says: The procedure is taken to be national, so another statement stands in where the distributor's own is not held.
    source: duos
    basis: reading
    when: {statement.name: given, statement.own: {not: yes}}
    finding:
      code: STATEMENT_NOT_HELD
      level: info
      owner: you
      problem: The distributor's own statement for {on} is not held, so {statement.name} is cited in its place.
      remedy: Check the paragraphs against its own before sending.

examples_given:
  {statement.name: SHEPD 2025, statement.own: yes, statement.has_procedure: yes, statement.backdates: any_ground, nation: scotland,
   ground: voltage, ground_allowed: yes, backdating: allowed, justified: yes, claim_from: 2024-01-01}
examples:
  - {name: Nothing falls short}
  - {name: No statement, given: {statement.name: blank}, raises: shortfall.no-rules}
  - {name: No GSP group, given: {nation: blank}, raises: shortfall.place}
  - {name: No justification, given: {backdating: unjustified, justified: no}, raises: shortfall.justification}
  - {name: No date, given: {backdating: undated, claim_from: blank}, raises: shortfall.date}
  - {name: No certificate, given: {ground: non_final_demand, backdating: undated, claim_from: blank}, raises: shortfall.certificate}
  - {name: No evidence, given: {ground: backup, backdating: undated, claim_from: blank}, raises: shortfall.evidence}
  - {name: LV Sub by way of the metering location, given: {ground: metering_location, gains_lv_sub: yes}, raises: shortfall.lv-sub-by-location}
  - {name: Another distributor's statement, given: {statement.own: no}, raises: shortfall.stand-in}
  - {name: LV Sub under a stand-in, given: {ground: lv_substation, unsettled.backdates_lv_sub: yes}, raises: shortfall.unsettled-lv-sub}

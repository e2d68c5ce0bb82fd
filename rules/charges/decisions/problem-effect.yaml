question: What does a problem make of the bill?
decides: [problem_effect]
applies_when: {problem: given}

rules:
  - id: problem.left-out
    says: >-
      A problem leaves the bill incomplete unless another rule says otherwise. So it is with a blank capacity, an
      unbilled MPAN of the connection, and consumption that cannot be read or priced.
    source: duos
    then: {problem_effect: incomplete}

  - id: problem.uncertain-rates
    says: A bill on rates that are borrowed from another network, in draft or in doubt is an estimate.
    source: duos
    overrides: problem.left-out
    when: {problem: [HOST_RATES, ESTIMATED_RATES, DRAFT_RATES, RATE_IN_DOUBT]}
    then: {problem_effect: estimate}

  - id: problem.unsettled
    says: A bill is an estimate where it turns on something that the distributor's own statement or schedule does not settle.
    source: duos
    overrides: problem.left-out
    when: {problem: [STAND_IN_OPTION, DEFAULT_IN_DOUBT, BACKUP_NOT_IN_STATEMENT, LLFC_NOT_IN_SCHEDULE]}
    then: {problem_effect: estimate}

  - id: problem.assumed
    says: A bill is an estimate where a total was shared out by day, one of two capacities was chosen, or a site may have been charged twice.
    source: duos
    overrides: problem.left-out
    when: {problem: [TOTAL_SHARED_OUT, CAPACITY_DIFFERS, SITE_SHARED]}
    then: {problem_effect: estimate}

  - id: problem.estimated-readings
    says: Charges on readings that their file marks as estimates are an estimate.
    source: duos
    overrides: problem.left-out
    when: {problem: READING_ESTIMATED}
    then: {problem_effect: estimate}

  - id: problem.faulty-bands
    says: Faulty time bands that lose no energy may still have put it in the wrong band, so the bill is an estimate.
    source: duos
    overrides: problem.left-out
    when: {problem: TIME_BANDS_FAULTY, problem.harmless: yes}
    then: {problem_effect: estimate}

  - id: problem.as-published
    says: A charge that is left out or extended because the schedule or the statement has it so leaves the bill complete.
    source: duos
    overrides: problem.left-out
    when: {problem: [NO_CHARGES, RATE_BLANK, WHOLE_MONTH_CHARGED]}
    then: {problem_effect: note}

  - id: problem.not-needed
    says: Consumption that the bill has no use for leaves it complete.
    source: duos
    overrides: problem.left-out
    when: {problem: [CHANNEL_UNUSED, TOTALS_UNUSED, OTHER_MPANS]}
    then: {problem_effect: note}

  - id: problem.another-mpans-row
    says: A row that cannot be read does not touch the bill if it is for an MPAN that is not billed.
    source: duos
    overrides: problem.left-out
    when: {problem: ROW_UNREAD, problem.harmless: yes}
    then: {problem_effect: note}

examples:
  - {name: A blank capacity, given: {problem: FACT_MISSING}, expect: {problem_effect: incomplete}}
  - {name: Totals where half hours are needed, given: {problem: HALF_HOURS_NEEDED}, expect: {problem_effect: incomplete}}
  - {name: A draft schedule, given: {problem: DRAFT_RATES}, expect: {problem_effect: estimate}}
  - {name: Two capacities, given: {problem: CAPACITY_DIFFERS}, expect: {problem_effect: estimate}}
  - {name: Energy in no time band, given: {problem: TIME_BANDS_FAULTY}, expect: {problem_effect: incomplete}}
  - {name: Faulty bands and no loss, given: {problem: TIME_BANDS_FAULTY, problem.harmless: yes}, expect: {problem_effect: estimate}}
  - {name: Estimated readings, given: {problem: READING_ESTIMATED}, expect: {problem_effect: estimate}}
  - {name: A blank rate, given: {problem: RATE_BLANK}, expect: {problem_effect: note}}
  - {name: Readings of other MPANs, given: {problem: OTHER_MPANS}, expect: {problem_effect: note}}
  - {name: An unread row, given: {problem: ROW_UNREAD}, expect: {problem_effect: incomplete}}
  - {name: An unread row of another MPAN, given: {problem: ROW_UNREAD, problem.harmless: yes}, expect: {problem_effect: note}}
  - {name: Another distributor's option, given: {problem: STAND_IN_OPTION}, expect: {problem_effect: estimate}}

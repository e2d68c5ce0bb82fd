question: Does the statement forbid the change, or ask something of it?
collects: findings
applies_when: {statement.name: given}

rules:
  - id: history.soon-after-first-row
    says: A first row's date may be the day that its capacity was agreed, after which it may not be reduced for a year.
    source: shepd-2025#2.38
    basis: reading
    when: {reduction_limited: yes, years_since_first_seen: {below: wait_after_agreement}}
    finding:
      code: CAPACITY_REDUCED_EARLY
      level: review
      owner: distributor
      problem: >-
        The {change.of} fell from {change.before} to {change.after} within twelve months of the row of {first_seen}.
        That is not allowed if it was agreed then.
      remedy: Give that row the day of agreement, as capacity_changed.

  - id: history.soon-after-agreement
    says: A capacity may not be reduced for twelve months after it is agreed.
    source: shepd-2025#2.38
    overrides: history.soon-after-first-row
    when: {reduction_limited: yes, years_since_agreed: {below: wait_after_agreement}}
    finding:
      code: CAPACITY_REDUCED_EARLY
      level: error
      owner: distributor
      problem: The {change.of} fell from {change.before} to {change.after} within twelve months of being agreed on {agreed}.
      remedy: Check the dates, then ask the distributor which capacity it charges for.

  - id: history.second-reduction
    says: A capacity may be reduced only once in twelve months.
    source: shepd-2025#2.39
    overrides: history.soon-after-agreement
    when: {reduction_limited: yes, years_since_reduced: {below: wait_between_reductions}}
    finding:
      code: CAPACITY_REDUCED_EARLY
      level: error
      owner: distributor
      problem: The {change.of} fell from {change.before} to {change.after} within twelve months of the last reduction, on {reduced}.
      remedy: Check the dates, then ask the distributor which capacity it charges for.

  - id: history.retrospective
    says: A reduction applies only after it is requested.
    source: shepd-2025#2.39
    when: {reduction_limited: yes, days_since_requested: {below: 0}}
    finding:
      code: CAPACITY_REDUCED_RETROSPECTIVELY
      level: error
      owner: distributor
      problem: The {change.of} fell to {change.after} before the request for it was received, on {requested}.
      remedy: Date the row from the start of the next billing period after the request.

  - id: history.changed-since-certificate
    says: The distributor may call for a new certificate when the capacity of a Non-Final Demand Site changes.
    source: shepd-2025#10.7
    when: {change.of: [MIC, MEC], residual: non_final_demand, days_since_certified: {above: 0}}
    finding:
      code: RECERTIFICATION_DUE
      level: review
      owner: supplier
      problem: The {change.of} changed from {change.before} to {change.after} after the certificate of {certified}.
      remedy: The supplier should certify the site again.

  - id: history.changed-since-evidence
    says: The distributor may call for new evidence when the capacity of a Back-up Connection changes.
    source: shepd-2025#11.6
    when: {change.of: [MIC, MEC], residual: backup, days_since_certified: {above: 0}}
    finding:
      code: RECERTIFICATION_DUE
      level: review
      owner: supplier
      problem: The {change.of} changed from {change.before} to {change.after} after the Back-up evidence of {certified}.
      remedy: The supplier should send the evidence again.

  - id: history.onto-closed-llfc
    says: A closed LLFC is only for the MPANs that already have it.
    source: shepd-2025#3.5
    basis: reading
    when: {change.of: LLFC, change.closed: yes}
    finding:
      code: MOVED_TO_CLOSED_LLFC
      level: review
      owner: distributor
      problem: The LLFC changed from {change.before} to {change.after}, which is closed to new customers.
      remedy: Ask the distributor whether the MPAN should have an open one.

  - id: history.opted-out
    says: A pre-2005 site that has opted in to generation charges cannot opt out again.
    source: shepd-2025#2.68
    when: {change.of: opt_in}
    finding:
      code: OPT_IN_WITHDRAWN
      level: review
      owner: you
      problem: The site opted in to generation charges from {change.before}, which this row leaves out or puts later.
      remedy: An opt-in cannot be withdrawn. Give this row the same generation_opt_in.

examples_given: {statement.name: SHEPD 2025, change.of: MIC, reduction_limited: yes}
examples:
  - {name: A year after the first row, given: {first_seen: 2024-06-01}}
  - {name: A day less after the first row, given: {first_seen: 2024-06-02}, raises: history.soon-after-first-row}
  - {name: A year after agreement, given: {agreed: 2024-06-01}}
  - {name: A day less after agreement, given: {agreed: 2024-06-02}, raises: history.soon-after-agreement}
  - {name: A year after a reduction, given: {reduced: 2024-06-01}}
  - {name: A day less after a reduction, given: {reduced: 2024-06-02, agreed: 2024-06-02}, raises: history.second-reduction}
  - {name: An increase at any time, given: {reduction_limited: blank, agreed: 2025-05-01}}
  - {name: Requested on the day, given: {requested: 2025-06-01}}
  - {name: Requested the day after, given: {requested: 2025-06-02}, raises: history.retrospective}
  - {name: Certified on the day, given: {residual: non_final_demand, certified: 2025-06-01}}
  - {name: Certified the day before, given: {residual: non_final_demand, certified: 2025-05-31}, raises: history.changed-since-certificate}
  - {name: Evidence on the day, given: {residual: backup, certified: 2025-06-01}}
  - {name: Evidence the day before, given: {residual: backup, certified: 2025-05-31}, raises: history.changed-since-evidence}
  - {name: Onto an open LLFC, given: {change.of: LLFC, change.closed: no}}
  - {name: Onto a closed LLFC, given: {change.of: LLFC, change.closed: yes}, raises: history.onto-closed-llfc}
  - {name: An opt-in is dropped, given: {change.of: opt_in}, raises: history.opted-out}

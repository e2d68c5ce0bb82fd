# The facts of a request to change a charge. The rules are those in force on the day of the request.
format: 1

input:
  requester:
    label: requester
    type: choice
    values: [customer, supplier, third_party]
    labels: {customer: the customer, supplier: the current supplier, third_party: a third party}
    means: Who makes the request.
  ground:
    label: ground
    type: choice
    values: &grounds [metering_data, import_export, metering_location, voltage, band, lv_substation, non_final_demand, backup, capacity]
    labels: &ground_labels
      metering_data: metering information
      import_export: import or export
      metering_location: metering location
      voltage: voltage of connection
      band: residual band
      lv_substation: LV Sub tariff
      non_final_demand: Non-Final Demand
      backup: Back-up Connection
      capacity: agreed capacity
    means: Why the charge is said to be wrong.
  letter_of_authority: {label: letter of authority, type: flag, blank: none, means: The customer's letter of authority goes with the request.}
  supplier_acknowledged: {label: supplier's acknowledgement, type: flag, blank: none, means: The current supplier has acknowledged the request.}
  band_unresolved: {label: band unresolved with the distributor, type: flag, blank: none, means: "The band has been put to the distributor, with no agreement."}
  incorrect_since: {label: first day of the error, type: date, blank: none, means: The first day of the wrong allocation.}

looked_up:
  on: {label: day of the request, type: date, means: The day of the request.}
  explained: {label: explanation given, type: flag, blank: none, means: The request says why the charge should change.}
  justified: {label: backdating justified, type: flag, blank: none, means: The request says why the change should be backdated.}
  evidenced: {label: evidence listed, type: flag, blank: none, means: The case lists supporting evidence.}
  nation:
    label: nation
    type: choice
    values: [scotland, england_and_wales]
    labels: {scotland: Scotland, england_and_wales: England and Wales}
    means: "Where the site is, from its GSP group."

  statement.name: {label: charging statement, type: text, blank: none, means: "The statement in force, else the nearest one held."}
  statement.own: {label: distributor's own statement held, type: flag, blank: none, means: "That statement is the distributor's own, and in force for the group and day."}
  statement.has_procedure: {label: statement has a procedure, type: flag, blank: none, means: The statement says how to have a charge changed.}
  statement.backdates:
    label: grounds that the statement backdates
    type: choice
    values: [any_ground, voltage_only]
    labels: {any_ground: any ground, voltage_only: a wrong voltage only}
    blank: none
    means: The grounds that it backdates.
  statement.backdates_lv_sub: {label: statement backdates a move to LV Sub, type: flag, blank: none, means: It names a move to an LV Sub tariff for backdating.}
  unsettled.backdates_lv_sub: {label: unsettled backdating of LV Sub, type: flag, blank: none, means: "Another distributor's statement stands in, and statements differ on backdating a move to LV Sub."}
  statement.band_ground: {label: statement has the residual charge as a ground, type: flag, blank: none, means: The residual charge is a ground for a request.}
  statement.lv_sub_ground: {label: statement has LV Sub as a ground, type: flag, blank: none, means: It names eligibility for an LV Sub tariff as a ground.}
  statement.customer_needs_authority: {label: statement wants authority for a customer's own request, type: flag, blank: none, means: Even the customer's own request needs a letter of authority.}
  statement.rejection_fee: {label: statement allows a fee on rejection, type: flag, blank: none, means: A request that is not agreed may be charged for.}

  nfd_received: {label: day the Non-Final Demand certificate was received, type: date, blank: none, means: The day that the first Non-Final Demand certificate was received.}
  backup_month: {label: first day of Back-up, type: date, blank: none, means: The first of the month after the first Back-up evidence was received.}
  gains_residual: {label: site would start to pay a residual, type: flag, blank: none, means: "The site is registered as paying no residual, and on the true facts it should pay one."}
  gains_lv_sub: {label: site would move to LV Sub, type: flag, blank: none, means: The true facts move the site from another LV tariff to an LV Sub tariff.}
  limit_day: {label: day of the time limit, type: date, blank: none, means: The day that lies limit_months before the request.}

  finding.code: {label: finding, type: text, blank: none, means: The finding that a new case starts from.}
  finding.differs:
    label: what the registered tariff has wrong
    type: choice
    values: [direction, voltage, substation, other]
    labels:
      direction: import or export
      voltage: voltage
      substation: metering location
      other: something else
    blank: none
    means: The first of these in which the registered tariff differs from the facts.
  finding.at_substation: {label: metered at the substation, type: flag, blank: none, means: The facts put the metering at the substation.}
  finding.backup: {label: Back-up evidence alone held, type: flag, blank: none, means: "The file has Back-up evidence, and no Non-Final Demand certificate."}

counted:
  days_incorrect: {label: time from the error to the request, type: number, unit: days, blank: none, count: {unit: days, since: incorrect_since}, means: Days from the error to the request.}
  days_error_to_certificate:
    label: time from the error to the certificate
    type: number
    unit: days
    blank: none
    count: {unit: days, since: incorrect_since, until: nfd_received}
    means: Days from the error to the certificate's receipt.
  days_error_to_backup:
    label: time from the error to Back-up
    type: number
    unit: days
    blank: none
    count: {unit: days, since: incorrect_since, until: backup_month}
    means: Days from the error to the start of Back-up.
  days_claimed: {label: length of the claim, type: number, unit: days, blank: none, count: {unit: days, since: claim_from}, means: Days from claim_from to the request.}
  days_out_of_time:
    label: part of the claim that is out of time
    type: number
    unit: days
    blank: none
    count: {unit: days, since: claim_from, until: limit_day}
    means: Days from claim_from to the time limit.

decided:
  route:
    label: who hears the request
    type: choice
    values: [supplier, distributor]
    labels: {supplier: the supplier, distributor: the distributor}
    blank: none
    means: Who must hear the request.
  escalation:
    label: next process
    type: choice
    values: [schedule_32]
    labels: {schedule_32: DCUSA Schedule 32}
    blank: none
    means: The process that follows if they do not settle it.
  ground_allowed: {label: ground allowed, type: flag, blank: none, means: The statement allows a request on this ground.}
  needs_authority: {label: authority needed, type: flag, blank: none, means: The request needs a letter of authority and the supplier's acknowledgement.}
  incomplete: {label: request incomplete, type: flag, blank: none, means: The request lacks something that it must have.}
  admissible: {label: request admissible, type: flag, blank: none, means: The request can be heard as it stands. Blank where the statement is silent.}
  decision_months: {label: time to decide, type: number, unit: months, blank: none, means: The calendar months within which a decision is due.}
  limit_months: {label: backdating limit, type: number, unit: months, blank: none, means: How far back a change can go.}
  wrong_from: {label: first day of the wrong allocation, type: date, blank: none, means: "The day of the error, or the day that the site qualified if that is later."}
  claim_from: {label: first day of the claim, type: date, blank: none, means: "The first day of the claim, before any time limit."}
  earliest: {label: first day in time, type: date, blank: none, means: The first day of the claim that is in time.}
  backdating:
    label: backdating
    type: choice
    values: [allowed, not_sought, unjustified, undated, not_named, silent, not_allowed]
    labels:
      allowed: allowed
      not_sought: not sought
      unjustified: not justified
      undated: no start date given
      not_named: not named for LV Sub
      silent: the statement is silent
      not_allowed: not allowed on this ground
    blank: none
    means: "Whether the change is backdated, or why not."
  backdate_from: {label: day the change applies from, type: date, blank: none, means: The day from which the change applies.}
  suggested_ground:
    label: suggested ground
    type: choice
    values: *grounds
    labels: *ground_labels
    blank: none
    means: The ground that fits a finding.

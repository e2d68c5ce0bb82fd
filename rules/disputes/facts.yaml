# The facts of a request to change a charge. The rules are those in force on the day of the request.
format: 1

input:
  requester: {type: choice, values: [customer, supplier, third_party], means: Who makes the request.}
  ground:
    type: choice
    values: &grounds [metering_data, import_export, metering_location, voltage, band, lv_substation, non_final_demand, backup]
    means: Why the charge is said to be wrong.
  letter_of_authority: {type: flag, blank: none, means: The customer's letter of authority goes with the request.}
  supplier_acknowledged: {type: flag, blank: none, means: The current supplier has acknowledged the request.}
  band_unresolved: {type: flag, blank: none, means: "The band has been put to the distributor, with no agreement."}
  incorrect_since: {type: date, blank: none, means: The first day of the wrong allocation.}

looked_up:
  on: {type: date, means: The day of the request.}
  explained: {type: flag, blank: none, means: The request says why the charge should change.}
  justified: {type: flag, blank: none, means: The request says why the change should be backdated.}
  evidenced: {type: flag, blank: none, means: The case lists supporting evidence.}
  nation: {type: choice, values: [scotland, england_and_wales], means: "Where the site is, from its GSP group."}

  statement.name: {type: text, blank: none, means: "The statement in force, else the nearest one held."}
  statement.own: {type: flag, blank: none, means: "That statement is the distributor's own, and in force for the group and day."}
  statement.has_procedure: {type: flag, blank: none, means: The statement says how to have a charge changed.}
  statement.backdates: {type: choice, values: [any_ground, voltage_only], blank: none, means: The grounds that it backdates.}
  statement.backdates_lv_sub: {type: flag, blank: none, means: It names a move to an LV Sub tariff for backdating.}
  statement.band_ground: {type: flag, blank: none, means: The residual charge is a ground for a request.}
  statement.lv_sub_ground: {type: flag, blank: none, means: It names eligibility for an LV Sub tariff as a ground.}
  statement.customer_needs_authority: {type: flag, blank: none, means: Even the customer's own request needs a letter of authority.}
  statement.rejection_fee: {type: flag, blank: none, means: A request that is not agreed may be charged for.}

  nfd_received: {type: date, blank: none, means: The day that the first Non-Final Demand certificate was received.}
  backup_month: {type: date, blank: none, means: The first of the month after the first Back-up evidence was received.}
  gains_residual: {type: flag, blank: none, means: "The site is registered as paying no residual, and on the true facts it should pay one."}
  gains_lv_sub: {type: flag, blank: none, means: The true facts move the site from another LV tariff to an LV Sub tariff.}
  limit_day: {type: date, blank: none, means: The day that lies limit_months before the request.}

  finding.code: {type: text, blank: none, means: The finding that a new case starts from.}
  finding.differs:
    type: choice
    values: [direction, voltage, substation, other]
    blank: none
    means: The first of these in which the registered tariff differs from the facts.
  finding.at_substation: {type: flag, blank: none, means: The facts put the metering at the substation.}
  finding.backup: {type: flag, blank: none, means: "The file has Back-up evidence, and no Non-Final Demand certificate."}

counted:
  days_incorrect: {type: number, unit: days, blank: none, count: {unit: days, since: incorrect_since}, means: Days from the error to the request.}
  days_error_to_certificate:
    type: number
    unit: days
    blank: none
    count: {unit: days, since: incorrect_since, until: nfd_received}
    means: Days from the error to the certificate's receipt.
  days_error_to_backup:
    type: number
    unit: days
    blank: none
    count: {unit: days, since: incorrect_since, until: backup_month}
    means: Days from the error to the start of Back-up.
  days_claimed: {type: number, unit: days, blank: none, count: {unit: days, since: claim_from}, means: Days from claim_from to the request.}
  days_out_of_time:
    type: number
    unit: days
    blank: none
    count: {unit: days, since: claim_from, until: limit_day}
    means: Days from claim_from to the time limit.

decided:
  route: {type: choice, values: [supplier, distributor], blank: none, means: Who must hear the request.}
  escalation: {type: choice, values: [schedule_32], blank: none, means: The process that follows if they do not settle it.}
  ground_allowed: {type: flag, blank: none, means: The statement allows a request on this ground.}
  needs_authority: {type: flag, blank: none, means: The request needs a letter of authority and the supplier's acknowledgement.}
  incomplete: {type: flag, blank: none, means: The request lacks something that it must have.}
  admissible: {type: flag, blank: none, means: The request can be heard as it stands. Blank where the statement is silent.}
  decision_months: {type: number, unit: months, blank: none, means: The calendar months within which a decision is due.}
  limit_months: {type: number, unit: months, blank: none, means: How far back a change can go.}
  claim_from: {type: date, blank: none, means: "The first day of the claim, before any time limit."}
  earliest: {type: date, blank: none, means: The first day of the claim that is in time.}
  backdating:
    type: choice
    values: [allowed, not_sought, unjustified, undated, not_named, silent, not_allowed]
    blank: none
    means: "Whether the change is backdated, or why not."
  backdate_from: {type: date, blank: none, means: The day from which the change applies.}
  suggested_ground: {type: choice, values: *grounds, blank: none, means: The ground that fits a finding.}

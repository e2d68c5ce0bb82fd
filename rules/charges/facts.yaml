# The vocabulary of charging. The rates are in schedules/; the rules here say which are due, on what, and for how long.
# A `statement.` fact is an option in the `charges` block of a file in statements/.
format: 1

looked_up:
  on: {type: date, means: The day that is being charged for.}

  statement.reactive_zero_when_importing_and_exporting:
    type: flag
    blank: none
    means: Reactive energy counts as zero in a half hour with both active import and active export.
  statement.missing_reactive_power_factor: {type: number, blank: none, means: The power factor assumed where reactive data is missing.}
  statement.one_fixed_charge_for_a_connection:
    type: flag
    blank: none
    means: MPANs with the same point of connection, LLFC and supplier pay one fixed charge.
  statement.exceeded_capacity_span:
    type: choice
    values: &spans [month, billing_period]
    blank: none
    means: What a breach of capacity is charged for.
  statement.sums_mpans_at_a_connection:
    type: flag
    blank: none
    means: Readings at one point of connection are summed before capacity and reactive power are worked out.
  statement.late_payment: {type: flag, blank: none, means: The statement sets interest and fees for late payment.}

  exemption:
    type: choice
    values: [exempt, expired, opted_in, not_eligible]
    blank: none
    means: How the allocation found an EHV export to stand to the pre-2005 exemption.
  charged_to:
    type: choice
    values: [own_supplier, boundary_supplier, own_supplier_units_only, unstated]
    blank: none
    means: Who the allocation found to be charged for an MPAN on a private network.
  above_exempt_capacity: {type: flag, blank: none, means: The MEC is above the exempt_mec_kva that the file gives.}
  billing: {type: choice, values: [aggregated, site_specific], blank: none, means: The billing approach.}
  tariff.voltage: {type: choice, values: [LV, HV, EHV], blank: none, means: The voltage that the tariff is for.}
  tariff.unmetered: {type: flag, blank: none, means: The tariff is for unmetered supplies.}

  connection.follows: {type: flag, blank: none, means: An earlier MPAN in the file has the same point of connection and direction.}
  connection.same_registration:
    type: flag
    blank: none
    means: An earlier site-specific MPAN in the file has the same point of connection, LLFC and supplier.

  change.lower: {type: flag, blank: none, means: A row's MIC or MEC is below the one being charged.}
  change.requested: {type: date, blank: none, means: That row's capacity_requested.}
  change.eve: {type: date, blank: none, means: The day before that row's effective_from.}

  fault:
    type: choice
    values: [gap, repeated, conflicting, negative, absurd, unreadable, rounded, reactive_estimated]
    blank: none
    means: What is wrong with a reading.

  debt_gbp: {type: number, unit: GBP, means: The amount that was not paid on time.}
  days_late: {type: number, unit: days, whole: yes, signed: yes, means: Days from the due date to payment.}
  disputed: {type: flag, blank: none, means: The invoice is subject to a valid dispute.}

  line.found_in: {type: choice, values: [both, invoice, calculation], means: "Which side has lines for an MPAN, month and component."}
  line.incomplete: {type: flag, blank: none, means: Our own side could not be fully worked out.}
  line.component: {type: choice, values: [fixed, capacity, exceeded_capacity, energy], means: Energy stands for unit and reactive charges.}
  line.tariff:
    type: choice
    values: [other_band, other_kind]
    blank: none
    means: "The invoice's tariff, LLFC or rate belongs to another band of our tariff, or to another tariff."
  line.rate_differs: {type: flag, blank: none, means: The invoice has another rate.}
  line.days_differ: {type: flag, blank: none, means: The invoice has another number of days.}
  line.quantity_differs: {type: flag, blank: none, means: The invoice has another quantity.}
  line.capacity_differs: {type: flag, blank: none, means: The invoice's capacity line for the month has another quantity.}
  line.repeated: {type: flag, blank: none, means: The invoice has the same line more often than we do.}
  line.miscalculated: {type: flag, blank: none, means: "The invoice's amount is not its own quantity times days times rate."}
  line.difference_gbp: {type: number, unit: GBP, means: "The size of the difference, without its sign."}

counted:
  months_since_request:
    type: number
    unit: calendar months
    blank: none
    count: {unit: calendar_months, since: change.requested}
    means: How many firsts of the month have come since the request was received.
  months_since_change:
    type: number
    unit: calendar months
    blank: none
    count: {unit: calendar_months, since: change.eve}
    means: How many firsts of the month have come on or after the row's date.

decided:
  due:
    type: choice
    values: [all, units, added_capacity, nothing]
    means: Which of the tariff's charges are due.
  due_in_doubt: {type: flag, blank: none, means: The statement does not settle what is due.}
  pays_fixed: {type: flag, means: The MPAN pays a fixed charge of its own.}
  pays_capacity: {type: flag, means: The MPAN carries its connection's capacity charge.}
  summed: {type: flag, means: The MPAN's readings are added to those of its connection's first MPAN.}
  change_counts: {type: flag, means: The row's MIC or MEC is the chargeable capacity on the day.}
  exceeded_span: {type: choice, values: *spans, means: The days for which a breach of capacity is charged.}
  reactive_zero_both_ways: {type: flag, means: Reactive energy counts as zero in a half hour with import and export.}
  assumed_power_factor: {type: number, means: The power factor for a half hour with no reactive data.}
  reading_limit: {type: number, unit: kWh, means: The largest reading for a half hour that is believed.}
  fault_effect: {type: choice, values: [incomplete, estimate, note], means: What a fault in the readings makes of the bill.}
  late_charges: {type: choice, values: [due, not_late, disputed, not_stated], means: Whether late payment may be charged for.}
  late_fee_gbp: {type: number, unit: GBP, means: The administration charge for a late payment.}
  cause:
    type: choice
    values: [band, tariff, mic, days, rate, quantity, duplicate, arithmetic, rounding, not_due, not_invoiced, incomplete, unknown]
    means: The likely cause of a difference from an invoice.

# The vocabulary of charging. The rates are in schedules/; the rules here say which are due, on what, and for how long.
# A `statement.` fact is an option in the `charges` block of a file in statements/.
format: 1

looked_up:
  on: {label: day charged for, type: date, means: The day that is being charged for.}

  statement.reactive_zero_when_importing_and_exporting:
    label: no reactive energy while importing and exporting
    type: flag
    blank: none
    means: Reactive energy counts as zero in a half hour with both active import and active export.
  statement.missing_reactive_power_factor:
    label: stated power factor for missing reactive data
    type: number
    blank: none
    means: The power factor assumed where reactive data is missing.
  statement.one_fixed_charge_for_a_connection:
    label: one fixed charge for a connection
    type: flag
    blank: none
    means: MPANs with the same point of connection, LLFC and supplier pay one fixed charge.
  statement.exceeded_capacity_span:
    label: stated period of an exceeded capacity charge
    labels: {month: the whole month, billing_period: the billing period}
    type: choice
    values: &spans [month, billing_period]
    blank: none
    means: What a breach of capacity is charged for.
  statement.sums_mpans_at_a_connection:
    label: summing of readings at a connection
    type: flag
    blank: none
    means: Readings at one point of connection are summed before capacity and reactive power are worked out.
  statement.late_payment:
    label: stated terms for late payment
    type: flag
    blank: none
    means: The statement sets interest and fees for late payment.

  exemption:
    label: pre-2005 exemption
    labels: {exempt: exempt, expired: expired, opted_in: opted in to charges, not_eligible: not eligible}
    type: choice
    values: [exempt, expired, opted_in, not_eligible]
    blank: none
    means: How the allocation found an EHV export to stand to the pre-2005 exemption.
  charged_to:
    label: who is charged on a private network
    labels: {own_supplier: its own supplier, boundary_supplier: the supplier at the boundary, own_supplier_units_only: its own supplier for units only, unstated: not stated}
    type: choice
    values: [own_supplier, boundary_supplier, own_supplier_units_only, unstated]
    blank: none
    means: Who the allocation found to be charged for an MPAN on a private network.
  supply_ended: {label: end of supply, type: flag, blank: none, means: The last day of supply has passed.}
  energised:
    label: energisation
    labels: {yes: energised, no: de-energised}
    type: flag
    blank: none
    means: The supply is energised. Blank is yes.
  migrated:
    label: migration to half-hourly settlement
    labels: {yes: migrated, no: not migrated}
    type: flag
    blank: none
    means: The row shows whether the MPAN has migrated to half-hourly settlement.
  above_exempt_capacity:
    label: export capacity above the exempt figure
    type: flag
    blank: none
    means: The MEC is above the exempt_mec_kva that the file gives.
  billing:
    label: billing approach
    labels: {aggregated: aggregated, site_specific: site-specific}
    type: choice
    values: [aggregated, site_specific]
    blank: none
    means: The billing approach.
  tariff.voltage:
    label: voltage of the tariff
    labels: {LV: low voltage, HV: high voltage, EHV: extra-high voltage}
    type: choice
    values: [LV, HV, EHV]
    blank: none
    means: The voltage that the tariff is for.
  tariff.unmetered: {label: unmetered tariff, type: flag, blank: none, means: The tariff is for unmetered supplies.}

  connection.follows:
    label: earlier MPAN at the same connection
    type: flag
    blank: none
    means: An earlier MPAN in the file has the same point of connection and direction.
  connection.same_registration:
    label: earlier MPAN with the same registration
    type: flag
    blank: none
    means: An earlier site-specific MPAN in the file has the same point of connection, LLFC and supplier.

  change.lower: {label: reduction of capacity, type: flag, blank: none, means: A row's MIC or MEC is below the one being charged.}
  change.requested: {label: day that the reduction was requested, type: date, blank: none, means: That row's capacity_requested.}
  change.eve: {label: day before the change of capacity, type: date, blank: none, means: The day before that row's effective_from.}

  fault:
    label: fault in the readings
    labels: {gap: a missing reading, repeated: a repeated reading, conflicting: readings that differ, negative: a negative reading,
      absurd: an absurd reading, unreadable: a reading that is not a number, rounded: a rounded reading, reactive_estimated: estimated reactive data}
    type: choice
    values: [gap, repeated, conflicting, negative, absurd, unreadable, rounded, reactive_estimated]
    blank: none
    means: What is wrong with a reading.

  debt_gbp: {label: amount paid late, type: number, unit: GBP, means: The amount that was not paid on time.}
  days_late: {label: lateness of the payment, type: number, unit: days, whole: yes, signed: yes, means: Days from the due date to payment.}
  disputed: {label: valid dispute, type: flag, blank: none, means: The invoice is subject to a valid dispute.}

  line.found_in:
    label: where the charge appears
    labels: {both: on both sides, invoice: only on the invoice, calculation: only in the calculation}
    type: choice
    values: [both, invoice, calculation]
    means: "Which side has lines for an MPAN, month and component."
  line.incomplete: {label: incomplete calculation, type: flag, blank: none, means: Our own side could not be fully worked out.}
  line.component:
    label: kind of charge
    labels: {fixed: fixed charge, capacity: capacity charge, exceeded_capacity: exceeded capacity charge, energy: unit or reactive charge}
    type: choice
    values: [fixed, capacity, exceeded_capacity, energy]
    means: Energy stands for unit and reactive charges.
  line.tariff:
    label: tariff on the invoice
    labels: {other_band: another band, other_kind: another tariff}
    type: choice
    values: [other_band, other_kind]
    blank: none
    means: "The invoice's tariff, LLFC or rate belongs to another band of our tariff, or to another tariff."
  line.rate_differs: {label: different rate, type: flag, blank: none, means: The invoice has another rate.}
  line.days_differ: {label: different number of days, type: flag, blank: none, means: The invoice has another number of days.}
  line.quantity_differs: {label: different quantity, type: flag, blank: none, means: The invoice has another quantity.}
  line.capacity_differs: {label: different capacity, type: flag, blank: none, means: The invoice's capacity line for the month has another quantity.}
  line.repeated: {label: repeated line, type: flag, blank: none, means: The invoice has the same line more often than we do.}
  line.miscalculated:
    label: slip in the arithmetic
    type: flag
    blank: none
    means: "The invoice's amount is not its own quantity times days times rate."
  line.difference_gbp: {label: size of the difference, type: number, unit: GBP, means: "The size of the difference, without its sign."}

counted:
  months_since_request:
    label: time since the request
    type: number
    unit: calendar months
    blank: none
    count: {unit: calendar_months, since: change.requested}
    means: How many firsts of the month have come since the request was received.
  months_since_change:
    label: time since the change of capacity
    type: number
    unit: calendar months
    blank: none
    count: {unit: calendar_months, since: change.eve}
    means: How many firsts of the month have come on or after the row's date.

decided:
  uncharged_because:
    label: reason that nothing is charged
    labels: {supply_ended: the supply has ended, de_energised: the site is de-energised}
    type: choice
    values: [supply_ended, de_energised]
    blank: none
    means: Why nothing is charged for the day. Blank where it is charged.
  use_effect:
    label: effect of energy on uncharged days
    labels: {incomplete: the bill is incomplete, note: a note on the bill}
    type: choice
    values: [incomplete, note]
    blank: none
    means: What energy on a day that is not charged makes of the bill.
  due:
    label: charges due
    labels: {all: every charge, units: unit charges only, added_capacity: the added capacity only, nothing: nothing}
    type: choice
    values: [all, units, added_capacity, nothing]
    means: Which of the tariff's charges are due.
  due_in_doubt: {label: doubt over what is due, type: flag, blank: none, means: The statement does not settle what is due.}
  pays_fixed: {label: own fixed charge, type: flag, means: The MPAN pays a fixed charge of its own.}
  pays_capacity: {label: capacity charge for the connection, type: flag, means: The MPAN carries its connection's capacity charge.}
  summed: {label: readings added to the first MPAN, type: flag, means: The MPAN's readings are added to those of its connection's first MPAN.}
  change_counts: {label: new capacity in force, type: flag, means: The row's MIC or MEC is the chargeable capacity on the day.}
  exceeded_span:
    label: period of an exceeded capacity charge
    labels: {month: the whole month, billing_period: the billing period}
    type: choice
    values: *spans
    means: The days for which a breach of capacity is charged.
  reactive_zero_both_ways:
    label: reactive energy ignored while importing and exporting
    type: flag
    means: Reactive energy counts as zero in a half hour with import and export.
  assumed_power_factor: {label: assumed power factor, type: number, means: The power factor for a half hour with no reactive data.}
  reading_limit: {label: largest believable reading, type: number, unit: kWh, means: The largest reading for a half hour that is believed.}
  fault_effect:
    label: effect of the fault on the bill
    labels: {incomplete: the bill is incomplete, estimate: the bill is an estimate, note: a note on the bill}
    type: choice
    values: [incomplete, estimate, note]
    means: What a fault in the readings makes of the bill.
  late_charges:
    label: late payment charges
    labels: {due: due, not_late: not due as it was paid on time, disputed: not due while in dispute, not_stated: not provided for}
    type: choice
    values: [due, not_late, disputed, not_stated]
    means: Whether late payment may be charged for.
  late_fee_gbp: {label: late payment fee, type: number, unit: GBP, means: The administration charge for a late payment.}
  cause:
    label: likely cause
    labels: {band: another band, tariff: another tariff, mic: another agreed capacity, days: another number of days, rate: another rate,
      quantity: another quantity, duplicate: a repeated line, arithmetic: a slip in the arithmetic, rounding: rounding,
      not_due: a charge that is not due, not_invoiced: a charge left off the invoice, incomplete: an incomplete calculation, unknown: not known}
    type: choice
    values: [band, tariff, mic, days, rate, quantity, duplicate, arithmetic, rounding, not_due, not_invoiced, incomplete, unknown]
    means: The likely cause of a difference from an invoice.

# The facts of one change between an MPAN's rows. The rules are those in force on the day of the later row.
format: 1

looked_up:
  on: {label: day of the change, type: date, means: The day of the change.}
  statement.name: {label: charging statement, type: text, blank: none, means: "The statement in force, else the nearest one held."}
  statement.export_reduces_freely: {label: statement lets export capacity fall freely, type: flag, blank: none, means: The limits on reductions cover the MIC and not the MEC.}

  change.of:
    label: what changes
    type: choice
    values: [MIC, MEC, LLFC, opt_in]
    labels:
      MIC: agreed capacity (MIC)
      MEC: export capacity (MEC)
      LLFC: registered LLFC
      opt_in: opt-in to generation charges
    means: What the row changes.
  change.before: {label: value before, type: text, blank: none, means: Its value before.}
  change.after: {label: value after, type: text, blank: none, means: Its value after.}
  change.lower: {label: capacity reduced, type: flag, blank: none, means: The capacity is reduced.}
  change.closed: {label: new LLFC closed, type: flag, blank: none, means: The new LLFC is closed to new customers.}
  requested: {label: day the reduction was requested, type: date, blank: none, means: The day that the request for the reduction was received.}
  agreed: {label: day the earlier capacity was agreed, type: date, blank: none, means: "The day that the capacity before was agreed, where the file shows it."}
  first_seen: {label: day the earlier capacity first appears, type: date, blank: none, means: "The date of the first row with that capacity, where the file does not."}
  reduced: {label: day of the last reduction, type: date, blank: none, means: The day of the last reduction before this one.}
  residual:
    label: reason for no residual
    type: choice
    values: [non_final_demand, backup]
    labels: {non_final_demand: Non-Final Demand, backup: Back-up Connection}
    blank: none
    means: Why the site pays no residual on the day.
  certified: {label: day the certificate or evidence was received, type: date, blank: none, means: The day that its certificate or evidence was received.}

counted:
  years_since_agreed: {label: time since the capacity was agreed, type: number, unit: years, blank: none, count: {unit: whole_years, since: agreed}, means: The agreement's age.}
  years_since_first_seen: {label: time since the capacity first appears, type: number, unit: years, blank: none, count: {unit: whole_years, since: first_seen}, means: The first row's age.}
  years_since_reduced: {label: time since the last reduction, type: number, unit: years, blank: none, count: {unit: whole_years, since: reduced}, means: The last reduction's age.}
  days_since_requested: {label: time since the request, type: number, unit: days, blank: none, count: {unit: days, since: requested}, means: Days since the request.}
  days_since_certified: {label: age of the certificate or evidence, type: number, unit: days, blank: none, count: {unit: days, since: certified}, means: The certificate's age.}

decided:
  reduction_limited: {label: reduction limited by the statement, type: flag, blank: none, means: The change is a reduction of a kind that the statement limits.}

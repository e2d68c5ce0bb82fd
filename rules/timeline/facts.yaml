# The facts of one change between an MPAN's rows. The rules are those in force on the day of the later row.
format: 1

looked_up:
  on: {type: date, means: The day of the change.}
  statement.name: {type: text, blank: none, means: "The statement in force, else the nearest one held."}
  statement.export_reduces_freely: {type: flag, blank: none, means: The limits on reductions cover the MIC and not the MEC.}

  change.of: {type: choice, values: [MIC, MEC, LLFC, opt_in], means: What the row changes.}
  change.before: {type: text, blank: none, means: Its value before.}
  change.after: {type: text, blank: none, means: Its value after.}
  change.lower: {type: flag, blank: none, means: The capacity is reduced.}
  change.closed: {type: flag, blank: none, means: The new LLFC is closed to new customers.}
  requested: {type: date, blank: none, means: The day that the request for the reduction was received.}
  agreed: {type: date, blank: none, means: "The day that the capacity before was agreed, where the file shows it."}
  first_seen: {type: date, blank: none, means: "The date of the first row with that capacity, where the file does not."}
  reduced: {type: date, blank: none, means: The day of the last reduction before this one.}
  residual: {type: choice, values: [non_final_demand, backup], blank: none, means: Why the site pays no residual on the day.}
  certified: {type: date, blank: none, means: The day that its certificate or evidence was received.}

counted:
  years_since_agreed: {type: number, unit: years, blank: none, count: {unit: whole_years, since: agreed}, means: The agreement's age.}
  years_since_first_seen: {type: number, unit: years, blank: none, count: {unit: whole_years, since: first_seen}, means: The first row's age.}
  years_since_reduced: {type: number, unit: years, blank: none, count: {unit: whole_years, since: reduced}, means: The last reduction's age.}
  days_since_requested: {type: number, unit: days, blank: none, count: {unit: days, since: requested}, means: Days since the request.}
  days_since_certified: {type: number, unit: days, blank: none, count: {unit: days, since: certified}, means: The certificate's age.}

decided:
  reduction_limited: {type: flag, blank: none, means: The change is a reduction of a kind that the statement limits.}

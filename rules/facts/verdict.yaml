# The facts behind the verdict of `check`.
format: 1

looked_up:
  found.wrong: {label: finding that the registration is wrong, type: flag, blank: none, means: A finding points to the verdict "wrong".}
  found.review: {label: finding for review, type: flag, blank: none, means: A finding points to the verdict "review".}
  found.unchecked: {label: finding that stops the check, type: flag, blank: none, means: A finding says that the row cannot be decided.}
  checked.tests: {label: tests made, type: text, blank: none, means: The tests that were made against a fact that did not come from the LLFC.}
  missing.first: {label: first missing column, type: text, blank: none, means: The blank column that the result most needs.}
  registered.source:
    label: source of the LLFC's meaning
    type: choice
    values: [schedule, nearest_schedule, mdd]
    labels: {schedule: the schedule of charges, nearest_schedule: the nearest year's schedule of charges, mdd: its description in Market Domain Data}
    blank: none
    means: Where the registered LLFC's meaning came from.

decided:
  tested.kind: {label: kind of tariff, type: flag, blank: none, means: The kind of tariff was tested against a fact that did not come from the LLFC.}
  tested.band: {label: residual band, type: flag, blank: none, means: The band was tested against a capacity or a consumption.}
  tested.residual: {label: claim to pay no residual, type: flag, blank: none, means: The residual was tested against a certificate or evidence.}
  tested.combination: {label: settlement combination, type: flag, blank: none, means: The settlement combination was found valid or invalid.}
  verdict:
    label: verdict
    type: choice
    values: [wrong, review, right, unchecked]
    labels: {wrong: wrong, review: to review, right: right, unchecked: unchecked}
    blank: none
    means: What the check makes of the registration.
  would_check:
    label: what would check it
    type: text
    labels: {schedule: the distributor's schedule of charges, correction: a correction to the row}
    blank: none
    means: For an unchecked row, the one thing to supply. It is a column's name, `schedule` or `correction`.

# Asked for each MPAN, month and component whose amounts differ. Where several things differ, the one that would
# explain the others wins; the report lists them all.
question: What is the likely cause of a difference from the invoice?
decides: [cause]

rules:
  - id: invoice.unknown
    says: Nothing that the invoice gives explains the difference.
    source: duos
    then: {cause: unknown}

  - id: invoice.arithmetic
    says: The invoice's amount does not follow from its own figures.
    source: duos
    overrides: invoice.unknown
    when: {line.miscalculated: yes}
    then: {cause: arithmetic}

  - id: invoice.quantity
    says: The invoice has another quantity, so it rests on other readings, time bands or MPANs.
    source: duos
    overrides: invoice.arithmetic
    when: {line.quantity_differs: yes}
    then: {cause: quantity}

  - id: invoice.rounding
    says: The invoiced and calculated amounts differ by no more than rounding.
    source: duos
    overrides: invoice.quantity
    when: {line.difference_gbp: {at_most: rounding_difference}}
    then: {cause: rounding}

  - id: invoice.rate
    says: The invoice has a rate other than the published one.
    source: duos
    overrides: invoice.rounding
    when: {line.rate_differs: yes}
    then: {cause: rate}

  - id: invoice.days
    says: The invoice is for another number of days.
    source: duos
    overrides: invoice.rate
    when: {line.days_differ: yes}
    then: {cause: days}

  - id: invoice.mic
    says: The invoice rests on another agreed capacity.
    source: duos
    overrides: invoice.days
    when: {line.component: capacity, line.quantity_differs: yes}
    then: {cause: mic}

  - id: invoice.not-due
    says: The invoice has a charge that we do not find to be due.
    source: duos
    overrides: invoice.mic
    when: {line.found_in: invoice}
    then: {cause: not_due}

  - id: invoice.not-invoiced
    says: The invoice lacks a charge that we find to be due.
    source: duos
    overrides: invoice.mic
    when: {line.found_in: calculation}
    then: {cause: not_invoiced}

  - id: invoice.mic-behind-breach
    says: The invoice rests on another agreed capacity, which changes the exceeded capacity too.
    source: duos
    overrides: [invoice.not-due, invoice.not-invoiced]
    when: {line.component: exceeded_capacity, line.capacity_differs: yes}
    then: {cause: mic}

  - id: invoice.band
    says: The invoice is on another residual band.
    source: duos
    overrides: invoice.mic-behind-breach
    when: {line.tariff: other_band, line.component: [fixed, energy], line.rate_differs: yes}
    then: {cause: band}

  - id: invoice.tariff
    says: The invoice is on another tariff.
    source: duos
    overrides: invoice.mic-behind-breach
    when: {line.tariff: other_kind}
    then: {cause: tariff}

  - id: invoice.duplicate
    says: The invoice has the same line more than once.
    source: duos
    overrides: [invoice.band, invoice.tariff]
    when: {line.repeated: yes}
    then: {cause: duplicate}

  - id: invoice.incomplete
    says: Our own figure is incomplete, so the invoice cannot be faulted on it.
    source: duos
    overrides: invoice.duplicate
    when: {line.incomplete: yes}
    then: {cause: incomplete}

examples_given: {line.found_in: both, line.component: fixed, line.difference_gbp: 5}
examples:
  - {name: Two pence and nothing to go by, given: {line.difference_gbp: 0.02}, expect: {cause: unknown}}
  - {name: One penny, given: {line.difference_gbp: 0.01}, expect: {cause: rounding}}
  - {name: A slip, given: {line.miscalculated: yes}, expect: {cause: arithmetic}}
  - {name: Other readings, given: {line.component: energy, line.quantity_differs: yes}, expect: {cause: quantity}}
  - {name: Last year's rate, given: {line.rate_differs: yes}, expect: {cause: rate}}
  - {name: A day too many, given: {line.days_differ: yes}, expect: {cause: days}}
  - {name: An old MIC, given: {line.component: capacity, line.quantity_differs: yes}, expect: {cause: mic}}
  - {name: A breach that we do not find, given: {line.component: exceeded_capacity, line.found_in: invoice}, expect: {cause: not_due}}
  - name: A breach of an old MIC
    given: {line.component: exceeded_capacity, line.found_in: invoice, line.capacity_differs: yes}
    expect: {cause: mic}
  - {name: A line left off, given: {line.found_in: calculation}, expect: {cause: not_invoiced}}
  - {name: Band 3 for Band 2, given: {line.tariff: other_band, line.rate_differs: yes}, expect: {cause: band}}
  - {name: HV for LV, given: {line.tariff: other_kind, line.rate_differs: yes}, expect: {cause: tariff}}
  - {name: A line twice, given: {line.repeated: yes, line.days_differ: yes}, expect: {cause: duplicate}}
  - {name: A gap in our readings, given: {line.incomplete: yes, line.quantity_differs: yes}, expect: {cause: incomplete}}

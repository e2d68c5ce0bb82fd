# The two answers differ only where the days billed are part of a month.
question: For which days is a breach of capacity charged?
decides: [exceeded_span]

rules:
  - id: exceeded.month
    says: The greatest excess over the agreed capacity is charged for the whole of the month in which it occurs.
    source: shepd-2025#2.41
    when: {statement.exceeded_capacity_span: {not: billing_period}}
    then: {exceeded_span: month}

  - id: exceeded.billing-period
    says: The greatest excess over the agreed capacity is charged for the billing period, which we take to be the days billed in its month.
    source: energy-assets-2026#2.42
    basis: reading
    when: {statement.exceeded_capacity_span: billing_period}
    then: {exceeded_span: billing_period}

examples:
  - {name: The month, given: {statement.exceeded_capacity_span: month}, expect: {exceeded_span: month}}
  - {name: The billing period, given: {statement.exceeded_capacity_span: billing_period}, expect: {exceeded_span: billing_period}}

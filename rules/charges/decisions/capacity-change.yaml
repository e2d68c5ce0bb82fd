# Asked on the row's own date, and then on the first of each month until the answer is yes.
# A billing period is taken to be a calendar month.
question: Is a row's new MIC or MEC the chargeable capacity yet?
decides: [change_counts]

rules:
  - id: capacity.increase
    says: A higher capacity is charged from the day that it takes effect.
    source: shepd-2025#2.38
    basis: reading
    when: {change.lower: {not: yes}}
    then: {change_counts: yes}

  - id: capacity.reduction-waits
    says: A reduction of capacity waits for the next billing period.
    source: shepd-2025#2.39
    when: {change.lower: yes}
    then: {change_counts: no}

  - id: capacity.reduction-after-request
    says: A reduction of capacity counts from the start of the billing period after the request was received.
    source: shepd-2025#2.39
    overrides: capacity.reduction-waits
    when: {change.lower: yes, months_since_request: {at_least: 1}}
    then: {change_counts: yes}

  - id: capacity.reduction-undated
    says: A reduction of capacity with no date of request counts from the first billing period that starts on or after its row's date.
    source: shepd-2025#2.39
    basis: reading
    overrides: capacity.reduction-waits
    when: {change.lower: yes, months_since_request: blank, months_since_change: {at_least: 1}}
    then: {change_counts: yes}

examples_given: {change.lower: yes, change.eve: 2025-06-14}
examples:
  - {name: An increase in mid month, on: 2025-06-15, given: {change.lower: no}, expect: {change_counts: yes}}
  - {name: The rest of the month of a reduction, on: 2025-06-30, expect: {change_counts: no}}
  - {name: The next month, on: 2025-07-01, expect: {change_counts: yes}}
  - {name: A reduction dated the first, on: 2025-07-01, given: {change.eve: 2025-06-30}, expect: {change_counts: yes}}
  - {name: Requested on that same first, on: 2025-07-01, given: {change.eve: 2025-06-30, change.requested: 2025-07-01}, expect: {change_counts: no}}
  - {name: Requested the day before, on: 2025-07-01, given: {change.eve: 2025-06-30, change.requested: 2025-06-30}, expect: {change_counts: yes}}

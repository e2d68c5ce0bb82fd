question: May interest and a fee be charged on the invoice?
decides: [late_charges]

rules:
  - id: late.due
    says: An invoice that is unpaid on its due date may bear interest and an administration charge.
    source: shepd-2025#7.3
    when: {days_late: {above: 0}}
    then: {late_charges: due}

  - id: late.on-time
    says: An invoice paid by its due date bears no interest and no administration charge.
    source: shepd-2025#7.3
    when: {days_late: {at_most: 0}}
    then: {late_charges: not_late}

  - id: late.disputed
    says: An invoice that is subject to a valid dispute bears no interest and no administration charge.
    source: shepd-2025#7.3
    overrides: late.due
    when: {days_late: {above: 0}, disputed: yes}
    then: {late_charges: disputed}

  - id: late.not-stated
    says: The statement sets no terms for late payment.
    source: shepd-2010#8.1
    overrides: [late.disputed, late.on-time]
    when: {statement.late_payment: {not: yes}}
    then: {late_charges: not_stated}

examples_given: {statement.late_payment: yes, days_late: 1}
examples:
  - {name: A day late, expect: {late_charges: due}}
  - {name: Paid on the due date, given: {days_late: 0}, expect: {late_charges: not_late}}
  - {name: In dispute, given: {disputed: yes}, expect: {late_charges: disputed}}
  - {name: In dispute but paid on time, given: {disputed: yes, days_late: 0}, expect: {late_charges: not_late}}
  - {name: In 2010, on: 2010-09-01, given: {statement.late_payment: no}, expect: {late_charges: not_stated}}

question: What is the administration charge for a late payment?
decides: [late_fee_gbp]
applies_when: {late_charges: due}

rules:
  - id: fee.small
    says: The smallest debts bear the smallest late payment fee.
    source: shepd-2025#7.4
    when: {debt_gbp: {below: middle_debt_from}}
    then: {late_fee_gbp: small_debt_fee}

  - id: fee.middle
    says: A debt of middling size bears the middle late payment fee.
    source: shepd-2025#7.4
    when: {debt_gbp: {at_least: middle_debt_from, below: large_debt_from}}
    then: {late_fee_gbp: middle_debt_fee}

  - id: fee.large
    says: The largest debts bear the largest late payment fee.
    source: shepd-2025#7.4
    when: {debt_gbp: {at_least: large_debt_from}}
    then: {late_fee_gbp: large_debt_fee}

examples_given: {late_charges: due}
examples:
  - {name: A penny under a thousand pounds, given: {debt_gbp: 999.99}, expect: {late_fee_gbp: 40}}
  - {name: A thousand, given: {debt_gbp: 1000}, expect: {late_fee_gbp: 70}}
  - {name: A penny under ten thousand, given: {debt_gbp: 9999.99}, expect: {late_fee_gbp: 70}}
  - {name: Ten thousand, given: {debt_gbp: 10000}, expect: {late_fee_gbp: 100}}

question: How long after its evidence does Back-up start?
decides: [backup_wait_months]
applies_when: {sides.compared: yes}

rules:
  - id: sides.backup-next-month
    says: A connection is Back-up from the first of the month after its evidence was received.
    source: shepd-2025#11.4
    then: {backup_wait_months: 1}

examples:
  - {name: Any evidence, given: {sides.compared: yes}, expect: {backup_wait_months: 1}}

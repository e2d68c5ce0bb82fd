question: Does the MPAN count as a Back-up Connection on the day?
decides: [backup]
applies_when: {decidable: yes, statement.structure: banded}

rules:
  - id: backup.no-evidence
    says: With no evidence, an MPAN is not a Back-up Connection.
    source: shepd-2025#11.1
    when: {months_since_backup_received: blank}
    then: {backup: blank}

  - id: backup.not-yet
    says: Evidence counts for nothing until the month after it is received.
    source: shepd-2025#11.4
    when: {months_since_backup_received: {below: 1}}
    then: {backup: pending}

  - id: backup.next-month
    says: An MPAN qualifies from the first of the month after the distributor receives valid evidence.
    source: shepd-2025#11.4
    when: {months_since_backup_received: {at_least: 1}}
    then: {backup: in_force}

  - id: backup.ended
    says: A Back-up Connection stops qualifying on the day that the criteria no longer hold.
    source: shepd-2025#11.7
    overrides: [backup.no-evidence, backup.not-yet, backup.next-month]
    when: {days_since_backup_ended: {at_least: 0}}
    then: {backup: ended}

  - id: backup.rejected
    says: Evidence that the distributor has rejected does not qualify the MPAN.
    source: [shepd-2025#11.3, shepd-2025#11.6]
    overrides: backup.ended
    when: {backup_rejected: yes}
    then: {backup: invalid}

  - id: backup.no-rule
    says: Evidence counts for nothing under a statement that has no rule for Back-up Connections.
    source: duos
    basis: reading
    overrides: backup.rejected
    when: {statement.omits_backup: yes}
    then: {backup: blank}

examples_given: {decidable: yes, statement.structure: banded, backup_received: 2025-05-01}
examples:
  - {name: No evidence, given: {backup_received: blank}}
  - {name: The end of the month of receipt, on: 2025-05-31, expect: {backup: pending}}
  - {name: The first of the next month, expect: {backup: in_force}}
  - {name: Over the new year, on: 2026-01-01, given: {backup_received: 2025-12-31}, expect: {backup: in_force}}
  - {name: The last day of the criteria, on: 2025-08-31, given: {backup_ended: 2025-09-01}, expect: {backup: in_force}}
  - {name: The day that they end, on: 2025-09-01, given: {backup_ended: 2025-09-01}, expect: {backup: ended}}
  - {name: Rejected evidence, given: {backup_rejected: yes}, expect: {backup: invalid}}
  - {name: A statement with no such rule, given: {statement.omits_backup: yes}}

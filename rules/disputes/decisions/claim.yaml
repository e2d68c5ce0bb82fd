question: From when was the allocation wrong?
decides: [wrong_from]
applies_when: {statement.name: given}

rules:
  - id: claim.error
    says: An adjustment goes back no further than the date of the incorrect allocation.
    source: shepd-2025#2.65
    then: {wrong_from: {same_as: incorrect_since}}

  - id: claim.certificate
    says: A site is Non-Final Demand only from the day that its certificate was received.
    source: shepd-2025#10.5
    overrides: claim.error
    when: {ground: non_final_demand, gains_residual: {not: yes}, days_error_to_certificate: {above: 0}}
    then: {wrong_from: {same_as: nfd_received}}

  - id: claim.certificate-only
    says: With no date given for the error, a Non-Final Demand claim starts on the day that the certificate was received.
    source: shepd-2025#10.5
    overrides: claim.error
    when: {ground: non_final_demand, gains_residual: {not: yes}, days_error_to_certificate: blank}
    then: {wrong_from: {same_as: nfd_received}}

  - id: claim.backup
    says: A connection is Back-up only from the first of the month after its evidence was received.
    source: shepd-2025#11.4
    overrides: claim.error
    when: {ground: backup, gains_residual: {not: yes}, days_error_to_backup: {above: 0}}
    then: {wrong_from: {same_as: backup_month}}

  - id: claim.backup-only
    says: With no date given for the error, a Back-up claim starts in the month after the evidence was received.
    source: shepd-2025#11.4
    overrides: claim.error
    when: {ground: backup, gains_residual: {not: yes}, days_error_to_backup: blank}
    then: {wrong_from: {same_as: backup_month}}

examples_given: {statement.name: SHEPD 2025, incorrect_since: 2024-01-01}
examples:
  - {name: A wrong voltage, given: {ground: voltage, nfd_received: 2025-01-01}, expect: {wrong_from: 2024-01-01}}
  - {name: A certificate on the day of the error, given: {ground: non_final_demand, nfd_received: 2024-01-01}, expect: {wrong_from: 2024-01-01}}
  - {name: A certificate the day after, given: {ground: non_final_demand, nfd_received: 2024-01-02}, expect: {wrong_from: 2024-01-02}}
  - {name: A certificate and no other date, given: {ground: non_final_demand, nfd_received: 2024-01-02, incorrect_since: blank}, expect: {wrong_from: 2024-01-02}}
  - {name: No certificate, given: {ground: non_final_demand}}
  - {name: A site that should have paid the residual, given: {ground: non_final_demand, gains_residual: yes}, expect: {wrong_from: 2024-01-01}}
  - {name: Back-up from the day of the error, given: {ground: backup, backup_month: 2024-01-01}, expect: {wrong_from: 2024-01-01}}
  - {name: Back-up from the day after, given: {ground: backup, incorrect_since: 2023-12-31, backup_month: 2024-01-01}, expect: {wrong_from: 2024-01-01}}
  - {name: Back-up and no other date, given: {ground: backup, backup_month: 2024-02-01, incorrect_since: blank}, expect: {wrong_from: 2024-02-01}}

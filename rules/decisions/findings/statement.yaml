# A bill that rests on one of these findings is an estimate.
question: Does the result turn on something that the distributor's own statement does not settle?
collects: findings
applies_when: {decidable: yes}

rules:
  - id: statement.default-denied
    says: A default tariff that the statement both gives and denies is for review.
    source: energy-assets-2026#2.12
    basis: reading
    when: {on_default: yes, statement.default_denied: yes}
    finding:
      code: DEFAULT_IN_DOUBT
      level: review
      owner: distributor
      problem: "{statement.name} gives {charged_tariff} as the default and also says that it applies none, so pounds that rest on it are an estimate."
      remedy: Ask the distributor which tariff it has charged.

  - id: statement.no-backup
    says: Evidence of a Back-up Connection does not remove the residual under a statement that has no rule for one.
    source: duos
    basis: reading
    when: {statement.omits_backup: yes, backup_received: given}
    finding:
      code: BACKUP_NOT_IN_STATEMENT
      level: review
      owner: distributor
      problem: "{statement.name} has no rule for Back-up Connections, so the evidence was not counted."
      remedy: Ask the distributor whether it gives such a connection a No Residual tariff.

  - id: statement.unsettled-default
    says: Not every distributor charges a default tariff, so another's statement cannot settle that this one does.
    source: duos
    when: {combination: invalid, unsettled.default_tariff: yes}
    finding: &default
      code: STAND_IN_OPTION
      level: info
      owner: you
      problem: The default tariff follows {statement.name}, as the distributor's own statement is not held. Statements differ on it, so pounds that rest on it are an estimate.
      remedy: &own Check the distributor's own statement.

  - id: statement.unsettled-denial
    says: Some statements deny the default tariff that they give, so another's cannot settle that it is charged.
    source: duos
    overrides: statement.unsettled-default
    when: {combination: invalid, unsettled.default_denied: yes}
    finding: *default

  - id: statement.unsettled-backup
    says: Not every statement has a rule for Back-up Connections, so another's cannot settle that this one does.
    source: duos
    when: {residual: backup, unsettled.omits_backup: yes}
    finding:
      code: STAND_IN_OPTION
      level: info
      owner: you
      problem: The Back-up rule follows {statement.name}, as the distributor's own statement is not held. Statements differ on it, so pounds that rest on it are an estimate.
      remedy: *own

  - id: statement.unsettled-shared-metering
    says: Not every statement covers shared metering, so another's cannot settle who pays.
    source: duos
    when: {private_network: shared, unsettled.shared_metering: yes}
    finding:
      code: STAND_IN_OPTION
      level: info
      owner: you
      problem: Shared metering follows {statement.name}, as the distributor's own statement is not held. Statements differ on it, so pounds that rest on it are an estimate.
      remedy: *own

  - id: statement.unsettled-net-settlement
    says: Statements differ on who pays without gross data, so another's cannot settle it.
    source: duos
    when: {private_network: difference, private_network_role: embedded, gross_data: no, unsettled.without_gross_data: yes}
    finding:
      code: STAND_IN_OPTION
      level: info
      owner: you
      problem: Who pays without gross data follows {statement.name}, as the distributor's own statement is not held. Statements differ on it, so pounds that rest on it are an estimate.
      remedy: *own

examples_given: {decidable: yes, private_network: blank}
examples:
  - {name: A plain default, given: {on_default: yes, combination: invalid}}
  - {name: A default that is denied too, given: {on_default: yes, statement.default_denied: yes}, raises: statement.default-denied}
  - {name: A denied default that is not needed, given: {on_default: no, statement.default_denied: yes}}
  - {name: Evidence and no rule, given: {statement.omits_backup: yes, backup_received: 2025-05-01}, raises: statement.no-backup}
  - {name: No evidence and no rule, given: {statement.omits_backup: yes}}
  - {name: A stand-in's default, given: {combination: invalid, unsettled.default_tariff: yes}, raises: statement.unsettled-default}
  - {name: A default that others deny, given: {combination: invalid, unsettled.default_denied: yes}, raises: statement.unsettled-denial}
  - {name: A stand-in that decides nothing, given: {combination: valid, unsettled.default_tariff: yes, unsettled.omits_backup: yes}}
  - {name: A stand-in's Back-up rule, given: {residual: backup, unsettled.omits_backup: yes}, raises: statement.unsettled-backup}
  - {name: A stand-in on shared metering, given: {private_network: shared, unsettled.shared_metering: yes}, raises: statement.unsettled-shared-metering}
  - name: A stand-in with no gross data
    given: {private_network: difference, private_network_role: embedded, gross_data: no, unsettled.without_gross_data: yes}
    raises: statement.unsettled-net-settlement

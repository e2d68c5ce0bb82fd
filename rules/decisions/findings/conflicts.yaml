# A row with one of these is not allocated: we cannot tell which of its facts is the wrong one.
question: Do any of the row's facts contradict each other?
collects: findings
decides: [conflicted]
applies_when: {row.state: ok, statement.structure: given}

rules:
  - id: conflict.lv-type
    says: Whole current and type L connections are at LV.
    source: sepd-embedded-2025#2.4
    basis: reading
    when: {connection_type: [W, L], voltage: [HV, EHV]}
    finding: &type_and_voltage
      code: FACTS_CONFLICT
      level: error
      owner: distributor
      problem: Connection type {connection_type} cannot be at {voltage}.
      remedy: Ask the distributor which is right.

  - id: conflict.hv-type
    says: A type H connection is at HV.
    source: sepd-embedded-2025#2.4
    when: {connection_type: H, voltage: [LV, EHV]}
    finding: *type_and_voltage

  - id: conflict.ehv-type
    says: A type E connection is at EHV.
    source: sepd-embedded-2025#2.4
    when: {connection_type: E, voltage: [LV, HV]}
    finding: *type_and_voltage

  - id: conflict.unmetered-class
    says: Classes B and D are unmetered, so they have no metered connection type.
    source: [shepd-2025#2.3, shepd-2025#2.4]
    when: {settled_by: class, measurement_class: [B, D], connection_type: [W, L, H, E]}
    finding: &class_and_type
      code: FACTS_CONFLICT
      level: error
      owner: supplier
      problem: Of measurement class {measurement_class} and connection type {connection_type}, only one is unmetered.
      remedy: Ask the supplier which is right.

  - id: conflict.unmetered-type
    says: Type U is unmetered, so it has no metered class.
    source: sepd-embedded-2025#2.4
    when: {settled_by: class, measurement_class: [A, C, E, F, G], connection_type: U}
    finding: *class_and_type

  - id: conflict.class-f
    says: Class F is for domestic premises.
    source: [shepd-2025#2.3, spd-2017#Glossary]
    when: {settled_by: class, measurement_class: F, domestic: no}
    finding: &class_and_use
      code: FACTS_CONFLICT
      level: error
      owner: supplier
      problem: Measurement class {measurement_class} is not for {domestic in words} premises.
      remedy: Ask the supplier which is right.

  - id: conflict.class-g
    says: Class G is for non-domestic premises.
    source: [shepd-2025#2.3, spd-2017#Glossary]
    when: {settled_by: class, measurement_class: G, domestic: yes}
    finding: *class_and_use

  - id: conflict.class-too-early
    says: A statement from before classes F and G existed has no tariff for them.
    source: shepd-2010#2.1
    basis: reading
    when: {measurement_class: [F, G], statement.classes_f_and_g: {not: yes}}
    finding:
      code: FACTS_CONFLICT
      level: error
      owner: you
      problem: "{statement.name} has no measurement class {measurement_class}."
      remedy: Give the class that the MPAN had on {on in words}.

  - id: conflict.nfd-dates
    says: Non-Final Demand status cannot end before the certificate is received.
    source: shepd-2025#10.8
    basis: reading
    when: {days_nfd_lasted: {below: 0}}
    finding:
      code: FACTS_CONFLICT
      level: error
      owner: you
      problem: Non-Final Demand status ends before the certificate was received.
      remedy: Correct the dates. Give a new certificate a dated row of its own, with nfd_ended blank.
      asks: [nfd_ended]

  - id: conflict.backup-dates
    says: Back-up status cannot end before the evidence is received.
    source: shepd-2025#11.7
    basis: reading
    when: {days_backup_lasted: {below: 0}}
    finding:
      code: FACTS_CONFLICT
      level: error
      owner: you
      problem: Back-up status ends before the evidence was received.
      remedy: Correct the dates. Give new evidence a dated row of its own, with backup_ended blank.
      asks: [backup_ended]

  - id: conflict.supply-dates
    says: A supply cannot end before its row starts.
    source: duos
    when: {days_row_lasts: {below: 0}}
    finding:
      code: FACTS_CONFLICT
      level: error
      owner: you
      problem: The last day of supply is before the row's first day.
      remedy: Correct effective_from or effective_to.
      asks: [effective_from, effective_to]

examples_given: {row.state: ok, statement.structure: banded, statement.classes_f_and_g: yes, settled_by: class}
examples:
  - {name: Type L at LV, given: {connection_type: L, voltage: LV, measurement_class: C}}
  - {name: Whole current at HV, given: {connection_type: W, voltage: HV}, raises: conflict.lv-type}
  - {name: Type H at LV, given: {connection_type: H, voltage: LV}, raises: conflict.hv-type}
  - {name: Type E at HV, given: {connection_type: E, voltage: HV}, raises: conflict.ehv-type}
  - {name: Class B with a meter, given: {measurement_class: B, connection_type: W}, raises: conflict.unmetered-class}
  - {name: Class C with no meter, given: {measurement_class: C, connection_type: U}, raises: conflict.unmetered-type}
  - {name: A migrated MPAN's old class is ignored, given: {settled_by: type, measurement_class: F, domestic: no}}
  - {name: Class F at a business, given: {measurement_class: F, domestic: no}, raises: conflict.class-f}
  - {name: Class G at a home, given: {measurement_class: G, domestic: yes}, raises: conflict.class-g}
  - {name: Class F in 2010, given: {measurement_class: F, statement.classes_f_and_g: blank}, raises: conflict.class-too-early}
  - {name: A certificate ends the day before it came, given: {nfd_received: 2025-02-02, nfd_ended: 2025-02-01}, raises: conflict.nfd-dates}
  - {name: A certificate ends on the day it came, given: {nfd_received: 2025-02-02, nfd_ended: 2025-02-02}}
  - {name: Evidence ends the day before it came, given: {backup_received: 2025-02-02, backup_ended: 2025-02-01}, raises: conflict.backup-dates}
  - {name: Evidence ends on the day it came, given: {backup_received: 2025-02-02, backup_ended: 2025-02-02}}
  - {name: A supply ends the day before it starts, given: {effective_from: 2025-02-02, effective_to: 2025-02-01}, raises: conflict.supply-dates}
  - {name: A supply of one day, given: {effective_from: 2025-02-02, effective_to: 2025-02-02}}

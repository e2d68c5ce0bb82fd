question: What should the requester attach, and know?
collects: findings
applies_when: {statement.has_procedure: yes}

rules:
  - id: evidence.voltage
    says: The voltage goes by where the metering is and where responsibility for the equipment passes.
    source: [shepd-2025#2.58, shepd-2025#2.62]
    basis: reading
    when: {ground: voltage}
    finding:
      code: EVIDENCE
      level: info
      owner: you
      problem: Attach photographs of the metering position, a system diagram and the connection agreement.
      remedy: They should show the voltage at the meter, and where the customer's equipment begins.

  - id: evidence.location
    says: A request must come with supporting information, such as photographs of metering positions.
    source: shepd-2025#2.62
    basis: reading
    when: {ground: [metering_location, lv_substation]}
    finding:
      code: EVIDENCE
      level: info
      owner: you
      problem: Attach photographs of the metering position and a site plan or system diagram.
      remedy: For LV Sub, they should show the current transformer in or against the substation's chamber.

  - id: evidence.direction
    says: A request must come with supporting information, such as system diagrams.
    source: shepd-2025#2.62
    basis: reading
    when: {ground: import_export}
    finding:
      code: EVIDENCE
      level: info
      owner: you
      problem: Attach a system diagram, the connection agreement and recent readings.
      remedy: They should show which way each MPAN measures.

  - id: evidence.band
    says: The band goes by the capacity, or by the consumption of a site with no MIC.
    source: [shepd-2025#2.59, shepd-2025#2.62]
    basis: reading
    when: {ground: band, ground_allowed: yes}
    finding:
      code: EVIDENCE
      level: info
      owner: you
      problem: Attach the connection agreement or the consumption history for the time when the site was banded.
      remedy: A later change of capacity or consumption does not by itself move the band.

  - id: evidence.capacity
    says: A newly agreed reduction applies only from the next billing period, so only an error can be backdated.
    source: [shepd-2025#2.39, shepd-2025#2.40]
    basis: reading
    when: {ground: capacity}
    finding:
      code: EVIDENCE
      level: info
      owner: you
      problem: Attach the connection agreement, or the letter in which the distributor agreed the capacity.
      remedy: It must show that the figure was already agreed. A reduction that is asked for now is not backdated.

  - id: evidence.no-residual
    says: The distributor may call for the documents behind a certificate or evidence.
    source: [shepd-2025#10.3, shepd-2025#11.2]
    basis: reading
    when: {ground: [non_final_demand, backup], ground_allowed: yes}
    finding:
      code: EVIDENCE
      level: info
      owner: supplier
      problem: Attach the certificate or Back-up evidence, with proof of the day that the distributor received it.
      remedy: Have photographs of the metering positions and a system diagram ready.

  - id: evidence.metering-data
    says: The supplier determines the metering information, so the evidence must show where its record is wrong.
    source: shepd-2025#2.60
    basis: reading
    when: {ground: metering_data}
    finding:
      code: EVIDENCE
      level: info
      owner: you
      problem: Attach a recent bill, photographs of the meter, and anything that shows how the premises are used.
      remedy: The supplier may also want the customer's authority before it deals with anyone else.

  - id: advice.nothing-attached
    says: Any request must come with supporting information.
    source: shepd-2025#2.62
    when: {route: distributor, evidenced: {not: yes}}
    finding:
      code: NO_EVIDENCE_LISTED
      level: info
      owner: you
      problem: The case lists no supporting information, which a request must have.
      remedy: List what will be enclosed under evidence.

  - id: advice.fee
    says: The distributor may charge its reasonable costs of an assessment or visit, unless it agrees to the change.
    source: shepd-2025#2.64
    when: {route: distributor, statement.rejection_fee: yes}
    finding:
      code: FEE_POSSIBLE
      level: info
      owner: distributor
      problem: If the request is rejected, the distributor may charge for any technical assessment or site visit.
      remedy: There is no charge if it agrees. Ask what the cost would be before a visit.

  - id: advice.suppliers
    says: Any credit or extra charge is issued to the suppliers of the time.
    source: shepd-2025#2.66
    when: {backdating: allowed}
    finding:
      code: PAID_TO_SUPPLIERS
      level: info
      owner: supplier
      problem: The distributor credits or charges the supplier of each period, not the customer.
      remedy: What reaches the customer depends on each supply contract.

  - id: advice.reasons
    says: The distributor must justify a rejection.
    source: [shepd-2025#2.67, spd-2017#2.61]
    when: {route: distributor}
    finding:
      code: REASONS_DUE
      level: info
      owner: distributor
      problem: If the distributor rejects the request, it must give its reasons.
      remedy: It may not unreasonably withhold or delay its decision.

  - id: advice.schedule-32
    says: A band that cannot be resolved goes to the process in DCUSA Schedule 32.
    source: shepd-2025#2.63
    when: {escalation: schedule_32, band_unresolved: yes}
    finding:
      code: SCHEDULE_32
      level: review
      owner: you
      problem: The band is unresolved, so the next step is the process in DCUSA Schedule 32.
      remedy: Its forms and time limits are not held here. Read them before relying on these dates.

examples_given: {statement.has_procedure: yes, ground_allowed: yes, evidenced: yes}
examples:
  - {name: Voltage, given: {ground: voltage}, raises: evidence.voltage}
  - {name: LV Sub, given: {ground: lv_substation}, raises: evidence.location}
  - {name: Direction, given: {ground: import_export}, raises: evidence.direction}
  - {name: A band, given: {ground: band, escalation: schedule_32}, raises: evidence.band}
  - {name: An unresolved band, given: {ground: band, escalation: schedule_32, band_unresolved: yes}, raises: [evidence.band, advice.schedule-32]}
  - {name: A capacity, given: {ground: capacity}, raises: evidence.capacity}
  - {name: Back-up, given: {ground: backup}, raises: evidence.no-residual}
  - {name: Metering data, given: {ground: metering_data, route: supplier, statement.rejection_fee: yes}, raises: evidence.metering-data}
  - {name: Nothing attached, given: {route: distributor, evidenced: no}, raises: [advice.nothing-attached, advice.reasons]}
  - {name: A statement with a fee, given: {route: distributor, statement.rejection_fee: yes}, raises: [advice.fee, advice.reasons]}
  - {name: A backdated change, given: {backdating: allowed}, raises: advice.suppliers}

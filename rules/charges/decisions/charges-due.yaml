# A year's pounds ask the same of decisions/costs/counted.yaml, so change the two together.
question: Which of the tariff's charges are due?
decides: [due, due_in_doubt]

rules:
  - id: due.all
    says: Every charge that the tariff has a rate for is due.
    source: shepd-2025#2.18
    then: {due: all}

  - id: due.private-unstated
    says: The statement does not say who pays under the MPAN's private network arrangement, so the MPAN is billed as any other.
    source: duos
    basis: reading
    overrides: due.all
    when: {charged_to: unstated}
    then: {due: all, due_in_doubt: yes}

  - id: due.net-settlement
    says: With no gross data for the boundary, an embedded MPAN pays unit charges only, at the boundary's voltage.
    source: energy-assets-2026#2.93
    overrides: due.all
    when: {charged_to: own_supplier_units_only}
    then: {due: units}

  - id: due.added-capacity
    says: An exempt generator that has raised its export capacity pays for the increase, and for any breach of the whole.
    source: shepd-2025#2.69
    basis: reading
    overrides: [due.private-unstated, due.net-settlement]
    when: {exemption: exempt, above_exempt_capacity: yes}
    then: {due: added_capacity, due_in_doubt: yes}

  - id: due.exempt
    says: An exempt pre-2005 generator has no generation charges and no credits.
    source: shepd-2025#2.68
    overrides: [due.private-unstated, due.net-settlement]
    when: {exemption: exempt, above_exempt_capacity: {not: yes}}
    then: {due: nothing}

  - id: due.gross-settlement
    says: The boundary MPAN's supplier pays for the whole private network, so an embedded MPAN is not charged.
    source: shepd-2025#2.88
    overrides: [due.added-capacity, due.exempt]
    when: {charged_to: boundary_supplier}
    then: {due: nothing}

examples:
  - {name: An ordinary MPAN, expect: {due: all}}
  - {name: An exemption that has expired, given: {exemption: expired}, expect: {due: all}}
  - {name: A silent statement, given: {charged_to: unstated}, expect: {due: all, due_in_doubt: yes}}
  - {name: Net settlement, given: {charged_to: own_supplier_units_only}, expect: {due: units}}
  - {name: An exempt generator, given: {exemption: exempt}, expect: {due: nothing}}
  - {name: One that has grown, given: {exemption: exempt, above_exempt_capacity: yes}, expect: {due: added_capacity, due_in_doubt: yes}}
  - {name: Gross settlement, given: {charged_to: boundary_supplier}, expect: {due: nothing}}

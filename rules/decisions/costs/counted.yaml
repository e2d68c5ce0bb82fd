# A bill asks the same of charges/decisions/charges-due.yaml, so change the two together.
question: Does the MPAN pay only some of its tariff's charges?
decides: [charges_counted]
applies_when: {decidable: yes, kind: given}

rules:
  - id: counted.all
    says: Every charge that the tariff has a rate for counts.
    source: shepd-2025#2.18
    then: {charges_counted: blank}

  - id: counted.net-settlement
    says: Under net settlement an embedded MPAN has no fixed or capacity charge to get wrong.
    source: energy-assets-2026#2.93
    overrides: counted.all
    when: {charged_to: own_supplier_units_only}
    then: {charges_counted: units}

  - id: counted.exempt
    says: An exempt pre-2005 generator has no generation charges and no credits.
    source: shepd-2025#2.68
    overrides: counted.net-settlement
    when: {exemption: exempt, exempt_mec_kva: blank}
    then: {charges_counted: nothing}

  - id: counted.added-capacity
    says: An exempt generator pays only for export capacity above the figure that is exempt.
    source: shepd-2025#2.69
    basis: reading
    overrides: counted.net-settlement
    when: {exemption: exempt, exempt_mec_kva: given}
    then: {charges_counted: added_capacity}

  - id: counted.gross-settlement
    says: Under gross settlement the boundary's supplier pays, so an embedded MPAN's tariff costs nothing.
    source: shepd-2025#2.88
    overrides: [counted.exempt, counted.added-capacity]
    when: {charged_to: boundary_supplier}
    then: {charges_counted: nothing}

examples_given: {decidable: yes, kind: lv}
examples:
  - {name: An ordinary MPAN, expect: {charges_counted: blank}}
  - {name: Net settlement, given: {charged_to: own_supplier_units_only}, expect: {charges_counted: units}}
  - {name: Gross settlement, given: {charged_to: boundary_supplier}, expect: {charges_counted: nothing}}
  - {name: An exempt generator, given: {exemption: exempt}, expect: {charges_counted: nothing}}
  - {name: One that may have grown, given: {exemption: exempt, exempt_mec_kva: 500}, expect: {charges_counted: added_capacity}}
  - {name: An exemption that has expired, given: {exemption: expired}, expect: {charges_counted: blank}}

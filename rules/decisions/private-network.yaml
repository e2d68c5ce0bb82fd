question: Who is charged for an MPAN on a licence exempt (private) network?
decides: [charged_to]
applies_when: {decidable: yes, private_network: given}

rules:
  - id: private.silent
    says: The statement does not say who is charged under this arrangement.
    source: duos
    then: {charged_to: unstated}

  - id: private.full-settlement
    says: Under full settlement metering, the distributor can charge each MPAN to its own supplier.
    source: shepd-2025#2.84
    overrides: private.silent
    when: {statement.private_networks: yes, private_network: full_settlement}
    then: {charged_to: own_supplier}

  - id: private.shared
    says: Under shared metering, the distributor can charge each MPAN to its own supplier.
    source: shepd-2025#2.87
    overrides: private.silent
    when: {statement.shared_metering: yes, private_network: shared}
    then: {charged_to: own_supplier}

  - id: private.boundary
    says: Under difference metering, the boundary MPAN is charged to its supplier.
    source: shepd-2025#2.88
    overrides: private.silent
    when: {statement.private_networks: yes, private_network: difference, private_network_role: boundary}
    then: {charged_to: own_supplier}

  - id: private.gross
    says: With gross data for the boundary, its supplier pays for everything and an embedded MPAN is not charged.
    source: shepd-2025#2.88
    overrides: private.silent
    when: {statement.private_networks: yes, private_network: difference, private_network_role: embedded, gross_data: yes}
    then: {charged_to: boundary_supplier}

  - id: private.gross-unless-agreed
    says: Gross settlement applies unless something else has been agreed.
    source: spd-2017#2.81
    overrides: private.silent
    when:
      statement.without_gross_data: gross_settlement
      private_network: difference
      private_network_role: embedded
      gross_data: no
    then: {charged_to: boundary_supplier}

  - id: private.net
    says: Without gross data, an embedded MPAN pays unit charges only, at the rates of the boundary's voltage.
    source: [energy-assets-2026#2.92, energy-assets-2026#2.93]
    overrides: private.silent
    when:
      statement.without_gross_data: net_settlement
      private_network: difference
      private_network_role: embedded
      gross_data: no
    then: {charged_to: own_supplier_units_only}

examples_given: {decidable: yes, statement.private_networks: yes, private_network: difference, private_network_role: embedded}
examples:
  - {name: No gross data and a silent statement, given: {gross_data: no}, expect: {charged_to: unstated}}
  - {name: Full settlement, given: {private_network: full_settlement}, expect: {charged_to: own_supplier}}
  - {name: Shared metering, given: {private_network: shared, statement.shared_metering: yes}, expect: {charged_to: own_supplier}}
  - {name: The boundary, given: {private_network_role: boundary}, expect: {charged_to: own_supplier}}
  - {name: Gross data, given: {gross_data: yes}, expect: {charged_to: boundary_supplier}}
  - {name: Gross by default, given: {gross_data: no, statement.without_gross_data: gross_settlement}, expect: {charged_to: boundary_supplier}}
  - {name: Net settlement, given: {gross_data: no, statement.without_gross_data: net_settlement}, expect: {charged_to: own_supplier_units_only}}
  - {name: Not known whether gross data is sent, expect: {charged_to: undecided}}

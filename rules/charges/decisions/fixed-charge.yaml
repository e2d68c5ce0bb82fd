question: Does the MPAN pay a fixed charge of its own?
decides: [pays_fixed]

rules:
  - id: fixed.each-mpan
    says: Each MPAN pays the fixed charge.
    source: shepd-2025#2.21
    then: {pays_fixed: yes}

  - id: fixed.one-for-a-connection
    says: Half-hourly MPANs with the same point of connection, LLFC and supplier pay one fixed charge between them.
    source: energy-assets-2026#2.21
    overrides: fixed.each-mpan
    when: {statement.one_fixed_charge_for_a_connection: yes, billing: site_specific, connection.same_registration: yes}
    then: {pays_fixed: no}

examples_given: {statement.one_fixed_charge_for_a_connection: yes, billing: site_specific, connection.same_registration: yes}
examples:
  - {name: The second of two like MPANs, expect: {pays_fixed: no}}
  - {name: Another supplier, given: {connection.same_registration: no}, expect: {pays_fixed: yes}}
  - {name: Another statement, given: {statement.one_fixed_charge_for_a_connection: no}, expect: {pays_fixed: yes}}

question: Who must hear the request?
decides: [route]
applies_when: {statement.name: given}

rules:
  - id: route.supplier
    says: A charge that is wrong because of metering information or data is for the supplier to correct.
    source: shepd-2025#2.61
    when: {statement.has_procedure: yes, ground: metering_data}
    then: {route: supplier}

  - id: route.distributor
    says: The distributor investigates the matters that it decides, such as voltage, direction and metering location.
    source: shepd-2025#2.62
    when: {statement.has_procedure: yes, ground: {not: metering_data}}
    then: {route: distributor}

  - id: route.capacity
    says: The capacity is agreed with the distributor, so it is the distributor who corrects it.
    source: [shepd-2025#2.38, shepd-2025#2.40]
    basis: reading
    overrides: route.distributor
    when: {statement.has_procedure: yes, ground: capacity}
    then: {route: distributor}

  - id: route.non-final-demand
    says: A site that was wrongly refused Non-Final Demand charges takes the same route as any wrong allocation.
    source: [shepd-2025#10.9, shepd-2025#2.62]
    overrides: route.distributor
    when: {statement.has_procedure: yes, statement.band_ground: yes, ground: non_final_demand}
    then: {route: distributor}

  - id: route.backup
    says: A connection that was wrongly refused Back-up charges takes the same route as any wrong allocation.
    source: [shepd-2025#11.8, shepd-2025#2.62]
    overrides: route.distributor
    when: {statement.has_procedure: yes, statement.band_ground: yes, ground: backup}
    then: {route: distributor}

  - id: route.silent-metering
    says: Where the statement names no route, metering data goes to the supplier, as in later statements.
    source: spd-2017#2.59
    basis: reading
    when: {statement.has_procedure: {not: yes}, ground: metering_data}
    then: {route: supplier}

  - id: route.silent
    says: Where the statement names no route, all but metering data goes to the distributor, as in later statements.
    source: spd-2017#2.58
    basis: reading
    when: {statement.has_procedure: {not: yes}, ground: {not: metering_data}}
    then: {route: distributor}

examples_given: {statement.name: SHEPD 2025, statement.has_procedure: yes, statement.band_ground: yes}
examples:
  - {name: Metering data, given: {ground: metering_data}, expect: {route: supplier}}
  - {name: Voltage, given: {ground: voltage}, expect: {route: distributor}}
  - {name: A capacity, given: {ground: capacity}, expect: {route: distributor}}
  - {name: A certificate, given: {ground: non_final_demand}, expect: {route: distributor}}
  - {name: Back-up, given: {ground: backup}, expect: {route: distributor}}
  - {name: Metering data with no procedure, given: {ground: metering_data, statement.has_procedure: no}, expect: {route: supplier}}
  - {name: Voltage with no procedure, given: {ground: voltage, statement.has_procedure: no}, expect: {route: distributor}}
  - {name: A certificate with no procedure, given: {ground: non_final_demand, statement.has_procedure: no}, expect: {route: distributor}}
  - {name: Back-up with no procedure, given: {ground: backup, statement.has_procedure: no}, expect: {route: distributor}}
  - {name: No statement, given: {ground: voltage, statement.name: blank}}

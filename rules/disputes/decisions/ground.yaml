question: Does the statement allow a request on this ground?
decides: [ground_allowed]
applies_when: {statement.has_procedure: yes}

rules:
  - id: ground.metering-data
    says: Wrong metering information or data is a ground for a correction.
    source: shepd-2025#2.61
    when: {ground: metering_data}
    then: {ground_allowed: yes}

  - id: ground.connection
    says: The voltage of connection, the import or export details and the metering location are grounds for a request.
    source: shepd-2025#2.62
    when: {ground: [voltage, import_export, metering_location]}
    then: {ground_allowed: yes}

  - id: ground.capacity
    says: The chargeable capacity is the one agreed with the distributor, so an error in recording it is a ground.
    source: [shepd-2025#2.38, shepd-2025#2.40]
    basis: reading
    when: {ground: capacity}
    then: {ground_allowed: yes}

  - id: ground.residual
    says: The allocation of the residual charge is a ground for a request.
    source: shepd-2025#2.62
    when: {ground: [band, non_final_demand, backup], statement.band_ground: yes}
    then: {ground_allowed: yes}

  - id: ground.no-residual-bands
    says: A statement with no residual bands does not list them among its grounds.
    source: spd-2017#2.58
    when: {ground: [band, non_final_demand, backup], statement.band_ground: {not: yes}}
    then: {ground_allowed: no}

  - id: ground.lv-sub
    says: Eligibility for an LV Sub tariff is a ground for a request.
    source: shepd-2025#2.62
    when: {ground: lv_substation, statement.lv_sub_ground: yes}
    then: {ground_allowed: yes}

  - id: ground.lv-sub-as-location
    says: Where the statement does not name LV Sub as a ground, the request is heard as one about the metering location.
    source: spd-2017#2.58
    basis: reading
    when: {ground: lv_substation, statement.lv_sub_ground: {not: yes}}
    then: {ground_allowed: yes}

examples_given: {statement.has_procedure: yes}
examples:
  - {name: Metering data, given: {ground: metering_data}, expect: {ground_allowed: yes}}
  - {name: Voltage, given: {ground: voltage}, expect: {ground_allowed: yes}}
  - {name: A capacity, given: {ground: capacity}, expect: {ground_allowed: yes}}
  - {name: A band, given: {ground: band, statement.band_ground: yes}, expect: {ground_allowed: yes}}
  - {name: A band before there were bands, given: {ground: band, statement.band_ground: no}, expect: {ground_allowed: no}}
  - {name: LV Sub where it is named, given: {ground: lv_substation, statement.lv_sub_ground: yes}, expect: {ground_allowed: yes}}
  - {name: LV Sub where it is not, given: {ground: lv_substation, statement.lv_sub_ground: no}, expect: {ground_allowed: yes}}

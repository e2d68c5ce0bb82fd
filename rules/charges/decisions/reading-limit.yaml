# The limits are far above any real load, so that a real breach of capacity is billed and a meter's error value is not.
question: What is the largest reading for a half hour that is believed?
decides: [reading_limit]

rules:
  - id: limit.lv
    says: A reading far beyond what an LV connection can carry is an error.
    source: duos
    basis: reading
    when: {tariff.voltage: LV}
    then: {reading_limit: lv_reading_limit}

  - id: limit.hv
    says: A reading far beyond what an HV connection can carry is an error.
    source: duos
    basis: reading
    when: {tariff.voltage: HV}
    then: {reading_limit: hv_reading_limit}

  - id: limit.ehv
    says: A reading beyond any site on a distribution network is an error.
    source: duos
    basis: reading
    when: {tariff.voltage: [EHV, blank]}
    then: {reading_limit: ehv_reading_limit}

  - id: limit.unmetered
    says: One unmetered MPAN can stand for a whole city's lamps, so its readings are believed up to the limit for HV.
    source: duos
    basis: reading
    overrides: limit.lv
    when: {tariff.voltage: LV, tariff.unmetered: yes}
    then: {reading_limit: hv_reading_limit}

examples:
  - {name: LV, given: {tariff.voltage: LV}, expect: {reading_limit: 10000}}
  - {name: HV, given: {tariff.voltage: HV}, expect: {reading_limit: 60000}}
  - {name: EHV, given: {tariff.voltage: EHV}, expect: {reading_limit: 900000}}
  - {name: Street lighting, given: {tariff.voltage: LV, tariff.unmetered: yes}, expect: {reading_limit: 60000}}

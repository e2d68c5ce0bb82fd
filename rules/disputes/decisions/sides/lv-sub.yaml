question: Would the correction be a move to an LV Sub tariff?
decides: [moves_to_lv_sub]
applies_when: {sides.compared: yes}

rules:
  - id: sides.not-lv-sub
    says: A correction is no move to LV Sub if it changes the voltage, or leaves the metering where it was.
    source: duos
    then: {moves_to_lv_sub: no}

  - id: sides.to-lv-sub
    says: A site on another LV tariff moves to LV Sub if it is truly at LV and metered at the substation.
    source: shepd-2025#2.62
    basis: reading
    overrides: sides.not-lv-sub
    when: {was.voltage: LV, was.substation: {not: yes}, now.voltage: LV, now.substation: yes}
    then: {moves_to_lv_sub: yes}

examples_given: {sides.compared: yes, was.voltage: LV, now.voltage: LV, now.substation: yes}
examples:
  - {name: From LV, expect: {moves_to_lv_sub: yes}}
  - {name: From HV, given: {was.voltage: HV}, expect: {moves_to_lv_sub: no}}
  - {name: Already on LV Sub, given: {was.substation: yes}, expect: {moves_to_lv_sub: no}}

question: Is the site metered at the substation?
decides: [supply.substation, assumed.substation]
applies_when: {decidable: yes}

rules:
  - id: substation.not
    says: With nothing to go by, the metering is not at a substation.
    source: duos
    then: {supply.substation: no}

  - id: substation.from-lv-llfc
    says: At LV, a blank metering location is taken from a registered LV LLFC.
    source: duos
    overrides: substation.not
    when: {supply.voltage: LV, implied.voltage: LV, implied.substation: given}
    then: {supply.substation: {same_as: implied.substation}, assumed.substation: yes}

  - id: substation.from-hv-llfc
    says: At HV, a blank metering location is taken from a registered HV LLFC.
    source: duos
    overrides: substation.not
    when: {supply.voltage: HV, implied.voltage: HV, implied.substation: given}
    then: {supply.substation: {same_as: implied.substation}, assumed.substation: yes}

  - id: substation.from-ehv-llfc
    says: An HV site on an EHV LLFC is taken to be metered at the substation.
    source: duos
    overrides: substation.not
    when: {supply.voltage: HV, implied.voltage: EHV}
    then: {supply.substation: yes, assumed.substation: yes}

  - id: substation.stated
    says: The metering location in the file is used.
    source: shepd-2025#2.20
    overrides: [substation.from-lv-llfc, substation.from-hv-llfc, substation.from-ehv-llfc]
    when: {substation: given}
    then: {supply.substation: {same_as: substation}}

  - id: substation.existing-customer
    says: An existing customer keeps its registered tariff, whether or not it is metered at the substation.
    source: [shepd-2010#Table 3, shepd-2010#Table 4]
    overrides: substation.stated
    when: {keeps_location: yes}
    then: {supply.substation: {same_as: implied.substation}}

examples_given: {decidable: yes, supply.voltage: HV}
examples:
  - {name: Nothing to go by, expect: {supply.substation: no}}
  - name: An LV Sub LLFC
    given: {supply.voltage: LV, implied.voltage: LV, implied.substation: yes}
    expect: {supply.substation: yes, assumed.substation: yes}
  - {name: An LV Sub LLFC says nothing of an HV site, given: {implied.voltage: LV, implied.substation: yes}, expect: {supply.substation: no}}
  - {name: An HV LLFC, given: {implied.voltage: HV, implied.substation: no}, expect: {supply.substation: no, assumed.substation: yes}}
  - {name: An EHV LLFC at HV, given: {implied.voltage: EHV}, expect: {supply.substation: yes, assumed.substation: yes}}
  - {name: A stated location, given: {substation: yes}, expect: {supply.substation: yes}}
  - name: A plain LV LLFC
    given: {supply.voltage: LV, implied.voltage: LV, implied.substation: no}
    expect: {supply.substation: no, assumed.substation: yes}
  - {name: An HV Sub LLFC, given: {implied.voltage: HV, implied.substation: yes}, expect: {supply.substation: yes, assumed.substation: yes}}
  - {name: Stated against an EHV LLFC, given: {substation: no, implied.voltage: EHV}, expect: {supply.substation: no}}
  - {name: An existing customer on a substation tariff, given: {keeps_location: yes, substation: no, implied.substation: yes}, expect: {supply.substation: yes}}
  - {name: An existing customer on another, given: {keeps_location: yes, substation: yes, implied.substation: no}, expect: {supply.substation: no}}

question: At what voltage is the site connected?
decides: [supply.voltage, assumed.voltage]
applies_when: {decidable: yes}

rules:
  - id: voltage.unknown
    says: A site-specific MPAN's tariff depends on its voltage.
    source: shepd-2025#2.20
    needs: [voltage]

  - id: voltage.from-llfc
    says: A blank voltage is taken from the registered LLFC.
    source: duos
    overrides: voltage.unknown
    when: {implied.voltage: given}
    then: {supply.voltage: {same_as: implied.voltage}, assumed.voltage: yes}

  - id: voltage.aggregated
    says: An MPAN billed on aggregated data is taken to be at LV.
    source: shepd-2025#2.29
    basis: reading
    overrides: voltage.from-llfc
    when: {billing: aggregated, implied.kind: {not: hv_medium}}
    then: {supply.voltage: LV}

  - id: voltage.unmetered
    says: An unmetered supply is taken to be at LV.
    source: duos
    overrides: voltage.aggregated
    when: {supply.unmetered: yes}
    then: {supply.voltage: LV}

  - id: voltage.listed
    says: A site that Annex 2 lists is taken to be at EHV.
    source: shepd-2025#2.23
    basis: reading
    overrides: voltage.unmetered
    when: {listed.direction: given}
    then: {supply.voltage: EHV}

  - id: voltage.lv-type
    says: Connection types W, L and U are at LV.
    source: sepd-embedded-2025#2.4
    basis: reading
    overrides: voltage.listed
    when: {connection_type: [W, L, U]}
    then: {supply.voltage: LV}

  - id: voltage.hv-type
    says: Connection type H is at HV.
    source: sepd-embedded-2025#2.4
    overrides: voltage.listed
    when: {connection_type: H}
    then: {supply.voltage: HV}

  - id: voltage.ehv-type
    says: Connection type E is at EHV.
    source: sepd-embedded-2025#2.4
    overrides: voltage.listed
    when: {connection_type: E}
    then: {supply.voltage: EHV}

  - id: voltage.stated
    says: The voltage in the file is used.
    source: shepd-2025#2.58
    overrides: [voltage.lv-type, voltage.hv-type, voltage.ehv-type]
    when: {voltage: given}
    then: {supply.voltage: {same_as: voltage}}

examples_given: {decidable: yes, billing: site_specific, supply.unmetered: no}
examples:
  - {name: Nothing to go by, expect: {supply.voltage: undecided, assumed.voltage: undecided}}
  - {name: An HV LLFC, given: {implied.voltage: HV}, expect: {supply.voltage: HV, assumed.voltage: yes}}
  - {name: Aggregated on an HV LLFC, given: {billing: aggregated, implied.voltage: HV}, expect: {supply.voltage: LV}}
  - name: Aggregated on the old HV Medium tariff
    given: {billing: aggregated, implied.voltage: HV, implied.kind: hv_medium}
    expect: {supply.voltage: HV, assumed.voltage: yes}
  - {name: Unmetered, given: {supply.unmetered: yes}, expect: {supply.voltage: LV}}
  - {name: A listed site, given: {listed.direction: both}, expect: {supply.voltage: EHV}}
  - {name: Type L on an HV LLFC, given: {connection_type: L, implied.voltage: HV}, expect: {supply.voltage: LV}}
  - {name: Type H, given: {connection_type: H}, expect: {supply.voltage: HV}}
  - {name: Type E, given: {connection_type: E}, expect: {supply.voltage: EHV}}
  - {name: A stated voltage, given: {voltage: HV, implied.voltage: LV}, expect: {supply.voltage: HV}}
  - {name: An LV LLFC, given: {implied.voltage: LV}, expect: {supply.voltage: LV, assumed.voltage: yes}}
  - {name: Stated LV on an HV LLFC, given: {voltage: LV, implied.voltage: HV}, expect: {supply.voltage: LV}}

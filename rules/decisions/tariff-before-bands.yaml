question: Which kind of tariff applies under a statement with no residual bands?
decides: [kind_before_bands]
applies_when: {decidable: yes, statement.structure: by_profile}

rules:
  - id: earlier.none
    says: No tariff is published for this mix of facts.
    source: spd-2017#Annex 1
    then: {kind_before_bands: blank}

  - id: earlier.domestic-unrestricted
    says: Profile class 1 takes the domestic unrestricted tariff.
    source: spd-2017#Annex 1
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: A, profile_class: "01", supply.related: no}
    then: {kind_before_bands: domestic_unrestricted}

  - id: earlier.domestic-two-rate
    says: Profile class 2 takes the domestic two rate tariff.
    source: spd-2017#Annex 1
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: A, profile_class: "02", supply.related: no}
    then: {kind_before_bands: domestic_two_rate}

  - id: earlier.small-unrestricted
    says: Profile class 3 takes the small non-domestic unrestricted tariff.
    source: spd-2017#Annex 1
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: A, profile_class: "03", supply.related: no}
    then: {kind_before_bands: small_unrestricted}

  - id: earlier.small-two-rate
    says: Profile class 4 takes the small non-domestic two rate tariff.
    source: spd-2017#Annex 1
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: A, profile_class: "04", supply.related: no}
    then: {kind_before_bands: small_two_rate}

  - id: earlier.domestic-off-peak
    says: A domestic related MPAN takes the domestic off-peak tariff.
    source: spd-2017#2.17
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: A, profile_class: ["01", "02"], supply.related: yes}
    then: {kind_before_bands: domestic_off_peak}

  - id: earlier.small-off-peak
    says: A small non-domestic related MPAN takes the non-domestic off-peak tariff.
    source: spd-2017#2.17
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: A, profile_class: ["03", "04"], supply.related: yes}
    then: {kind_before_bands: small_off_peak}

  - id: earlier.lv-medium
    says: Profile classes 5 to 8 at LV take the LV medium tariff.
    source: spd-2017#Annex 1
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.class: A
      profile_class: ["05", "06", "07", "08"]
      supply.voltage: LV
      supply.substation: no
    then: {kind_before_bands: lv_medium}

  - id: earlier.lv-sub-medium
    says: Profile classes 5 to 8 at LV Sub take the LV Sub medium tariff.
    source: spd-2017#Annex 1
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.class: A
      profile_class: ["05", "06", "07", "08"]
      supply.voltage: LV
      supply.substation: yes
    then: {kind_before_bands: lv_sub_medium}

  - id: earlier.hv-medium
    says: Profile classes 5 to 8 at HV take the HV medium tariff.
    source: shepd-2010#Table 3
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.class: A
      profile_class: ["05", "06", "07", "08"]
      supply.voltage: HV
      supply.substation: no
    then: {kind_before_bands: hv_medium}

  - id: earlier.class-f
    says: Measurement class F takes the LV Network domestic tariff.
    source: [spd-2017#2.11, spd-2017#Annex 1]
    basis: reading
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: F}
    then: {kind_before_bands: network_domestic}

  - id: earlier.class-g
    says: Measurement class G takes the LV Network non-domestic tariff.
    source: [spd-2017#2.11, spd-2017#Annex 1]
    basis: reading
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: G}
    then: {kind_before_bands: network_non_domestic}

  - id: earlier.lv-hh
    says: A half-hourly import at LV takes the LV half-hourly tariff.
    source: spd-2017#2.23
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: [C, E], supply.voltage: LV, supply.substation: no}
    then: {kind_before_bands: lv_hh}

  - id: earlier.lv-sub-hh
    says: A half-hourly import at LV Sub takes the LV Sub half-hourly tariff.
    source: spd-2017#2.23
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: [C, E], supply.voltage: LV, supply.substation: yes}
    then: {kind_before_bands: lv_sub_hh}

  - id: earlier.hv-hh
    says: A half-hourly import at HV takes the HV half-hourly tariff.
    source: spd-2017#2.23
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: [C, E], supply.voltage: HV, supply.substation: no}
    then: {kind_before_bands: hv_hh}

  - id: earlier.hv-sub-hh
    says: A half-hourly import at HV Sub takes the HV Sub half-hourly tariff.
    source: shepd-2010#Table 4
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: [C, E], supply.voltage: HV, supply.substation: yes}
    then: {kind_before_bands: hv_sub_hh}

  - id: earlier.unmetered
    says: Class B takes the one unmetered tariff, where the statement has no categories.
    source: shepd-2010#3.9
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: B, statement.unmetered_categories: {not: yes}}
    then: {kind_before_bands: ums}

  - id: earlier.unmetered-a
    says: Class B in category A takes that category's tariff.
    source: spd-2017#2.10
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.class: B
      statement.unmetered_categories: yes
      supply.unmetered_category: A
    then: {kind_before_bands: ums_a}

  - id: earlier.unmetered-b
    says: Class B in category B takes that category's tariff.
    source: spd-2017#2.10
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.class: B
      statement.unmetered_categories: yes
      supply.unmetered_category: B
    then: {kind_before_bands: ums_b}

  - id: earlier.unmetered-c
    says: Class B in category C takes that category's tariff.
    source: spd-2017#2.10
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.class: B
      statement.unmetered_categories: yes
      supply.unmetered_category: C
    then: {kind_before_bands: ums_c}

  - id: earlier.unmetered-d
    says: Class B in category D takes that category's tariff.
    source: spd-2017#2.10
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.class: B
      statement.unmetered_categories: yes
      supply.unmetered_category: D
    then: {kind_before_bands: ums_d}

  - id: earlier.class-d
    says: Class D takes the pseudo half-hourly unmetered tariff.
    source: spd-2017#2.25
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: import, supply.class: D}
    then: {kind_before_bands: ums_hh}

  - id: earlier.lv-export-aggregated
    says: An LV export billed on aggregated data takes the LV non-half-hourly generation tariff.
    source: spd-2017#Annex 1
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: export, supply.class: [A, F, G], supply.voltage: LV, supply.substation: no}
    then: {kind_before_bands: lv_export_nhh}

  - id: earlier.lv-sub-export-aggregated
    says: An LV Sub export billed on aggregated data takes the LV Sub non-half-hourly generation tariff.
    source: spd-2017#Annex 1
    overrides: earlier.none
    when: {methodology: CDCM, supply.direction: export, supply.class: [A, F, G], supply.voltage: LV, supply.substation: yes}
    then: {kind_before_bands: lv_sub_export_nhh}

  - id: earlier.lv-intermittent
    says: An intermittent half-hourly export at LV takes the tariff of that name.
    source: spd-2017#2.56
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.class: [C, E]
      supply.voltage: LV
      supply.substation: no
      supply.intermittent: yes
    then: {kind_before_bands: lv_intermittent}

  - id: earlier.lv-non-intermittent
    says: A non-intermittent half-hourly export at LV takes the tariff of that name.
    source: spd-2017#2.56
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.class: [C, E]
      supply.voltage: LV
      supply.substation: no
      supply.intermittent: no
    then: {kind_before_bands: lv_non_intermittent}

  - id: earlier.lv-sub-intermittent
    says: An intermittent half-hourly export at LV Sub takes the tariff of that name.
    source: spd-2017#2.56
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.class: [C, E]
      supply.voltage: LV
      supply.substation: yes
      supply.intermittent: yes
    then: {kind_before_bands: lv_sub_intermittent}

  - id: earlier.lv-sub-non-intermittent
    says: A non-intermittent half-hourly export at LV Sub takes the tariff of that name.
    source: spd-2017#2.56
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.class: [C, E]
      supply.voltage: LV
      supply.substation: yes
      supply.intermittent: no
    then: {kind_before_bands: lv_sub_non_intermittent}

  - id: earlier.hv-intermittent
    says: An intermittent half-hourly export at HV takes the tariff of that name.
    source: spd-2017#2.56
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.class: [C, E]
      supply.voltage: HV
      supply.substation: no
      supply.intermittent: yes
    then: {kind_before_bands: hv_intermittent}

  - id: earlier.hv-non-intermittent
    says: A non-intermittent half-hourly export at HV takes the tariff of that name.
    source: spd-2017#2.56
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.class: [C, E]
      supply.voltage: HV
      supply.substation: no
      supply.intermittent: no
    then: {kind_before_bands: hv_non_intermittent}

  - id: earlier.hv-sub-intermittent
    says: An intermittent half-hourly export at HV Sub takes the tariff of that name.
    source: shepd-2010#Table 8a
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.class: [C, E]
      supply.voltage: HV
      supply.substation: yes
      supply.intermittent: yes
    then: {kind_before_bands: hv_sub_intermittent}

  - id: earlier.hv-sub-non-intermittent
    says: A non-intermittent half-hourly export at HV Sub takes the tariff of that name.
    source: shepd-2010#Table 8a
    overrides: earlier.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.class: [C, E]
      supply.voltage: HV
      supply.substation: yes
      supply.intermittent: no
    then: {kind_before_bands: hv_sub_non_intermittent}

  - id: earlier.ehv
    says: A Designated EHV site has its own charges.
    source: shepd-2025#2.23
    overrides: earlier.none
    when: {methodology: EDCM, billing: site_specific, supply.unmetered: no}
    then: {kind_before_bands: ehv}

examples_on: 2017-09-01
examples_given:
  decidable: yes
  statement.structure: by_profile
  methodology: CDCM
  billing: site_specific
  supply.unmetered: no
  supply.direction: import
  supply.voltage: LV
  supply.substation: no
  supply.class: C
  supply.related: no
examples:
  - name: Profile class 1
    given: {billing: aggregated, supply.class: A, profile_class: "01"}
    expect: {kind_before_bands: domestic_unrestricted}
  - name: Profile class 2
    given: {billing: aggregated, supply.class: A, profile_class: "02"}
    expect: {kind_before_bands: domestic_two_rate}
  - name: Profile class 3
    given: {billing: aggregated, supply.class: A, profile_class: "03"}
    expect: {kind_before_bands: small_unrestricted}
  - name: Profile class 4
    given: {billing: aggregated, supply.class: A, profile_class: "04"}
    expect: {kind_before_bands: small_two_rate}
  - name: Domestic off-peak
    given: {billing: aggregated, supply.class: A, profile_class: "02", supply.related: yes}
    expect: {kind_before_bands: domestic_off_peak}
  - name: Non-domestic off-peak
    given: {billing: aggregated, supply.class: A, profile_class: "04", supply.related: yes}
    expect: {kind_before_bands: small_off_peak}
  - name: Profile class 6 at LV
    given: {billing: aggregated, supply.class: A, profile_class: "06", supply.voltage: LV, supply.substation: no}
    expect: {kind_before_bands: lv_medium}
  - name: Profile class 6 at LV Sub
    given: {billing: aggregated, supply.class: A, profile_class: "06", supply.voltage: LV, supply.substation: yes}
    expect: {kind_before_bands: lv_sub_medium}
  - name: Profile class 6 at HV
    given: {billing: aggregated, supply.class: A, profile_class: "06", supply.voltage: HV, supply.substation: no}
    expect: {kind_before_bands: hv_medium}
  - {name: Class F, given: {billing: aggregated, supply.class: F}, expect: {kind_before_bands: network_domestic}}
  - {name: Class G, given: {billing: aggregated, supply.class: G}, expect: {kind_before_bands: network_non_domestic}}
  - {name: Half-hourly at LV, given: {supply.voltage: LV, supply.substation: no}, expect: {kind_before_bands: lv_hh}}
  - name: Half-hourly at LV Sub
    given: {supply.voltage: LV, supply.substation: yes}
    expect: {kind_before_bands: lv_sub_hh}
  - {name: Half-hourly at HV, given: {supply.voltage: HV, supply.substation: no}, expect: {kind_before_bands: hv_hh}}
  - name: Half-hourly at HV Sub
    given: {supply.voltage: HV, supply.substation: yes}
    expect: {kind_before_bands: hv_sub_hh}
  - name: Class B in 2010
    given: {billing: aggregated, supply.unmetered: yes, supply.class: B}
    expect: {kind_before_bands: ums}
  - name: Category A
    given:
      billing: aggregated
      supply.unmetered: yes
      supply.class: B
      statement.unmetered_categories: yes
      supply.unmetered_category: A
    expect: {kind_before_bands: ums_a}
  - name: Category B
    given:
      billing: aggregated
      supply.unmetered: yes
      supply.class: B
      statement.unmetered_categories: yes
      supply.unmetered_category: B
    expect: {kind_before_bands: ums_b}
  - name: Category C
    given:
      billing: aggregated
      supply.unmetered: yes
      supply.class: B
      statement.unmetered_categories: yes
      supply.unmetered_category: C
    expect: {kind_before_bands: ums_c}
  - name: Category D
    given:
      billing: aggregated
      supply.unmetered: yes
      supply.class: B
      statement.unmetered_categories: yes
      supply.unmetered_category: D
    expect: {kind_before_bands: ums_d}
  - {name: Class D, given: {supply.unmetered: yes, supply.class: D}, expect: {kind_before_bands: ums_hh}}
  - name: Aggregated LV export
    given: {billing: aggregated, supply.class: A, supply.direction: export, supply.voltage: LV, supply.substation: no}
    expect: {kind_before_bands: lv_export_nhh}
  - name: Aggregated LV Sub export
    given: {billing: aggregated, supply.class: A, supply.direction: export, supply.voltage: LV, supply.substation: yes}
    expect: {kind_before_bands: lv_sub_export_nhh}
  - name: An intermittent export at LV
    given: {supply.direction: export, supply.voltage: LV, supply.substation: no, supply.intermittent: yes}
    expect: {kind_before_bands: lv_intermittent}
  - name: A non-intermittent export at LV
    given: {supply.direction: export, supply.voltage: LV, supply.substation: no, supply.intermittent: no}
    expect: {kind_before_bands: lv_non_intermittent}
  - name: An intermittent export at LV Sub
    given: {supply.direction: export, supply.voltage: LV, supply.substation: yes, supply.intermittent: yes}
    expect: {kind_before_bands: lv_sub_intermittent}
  - name: A non-intermittent export at LV Sub
    given: {supply.direction: export, supply.voltage: LV, supply.substation: yes, supply.intermittent: no}
    expect: {kind_before_bands: lv_sub_non_intermittent}
  - name: An intermittent export at HV
    given: {supply.direction: export, supply.voltage: HV, supply.substation: no, supply.intermittent: yes}
    expect: {kind_before_bands: hv_intermittent}
  - name: A non-intermittent export at HV
    given: {supply.direction: export, supply.voltage: HV, supply.substation: no, supply.intermittent: no}
    expect: {kind_before_bands: hv_non_intermittent}
  - name: An intermittent export at HV Sub
    given: {supply.direction: export, supply.voltage: HV, supply.substation: yes, supply.intermittent: yes}
    expect: {kind_before_bands: hv_sub_intermittent}
  - name: A non-intermittent export at HV Sub
    given: {supply.direction: export, supply.voltage: HV, supply.substation: yes, supply.intermittent: no}
    expect: {kind_before_bands: hv_sub_non_intermittent}
  - {name: EHV, given: {methodology: EDCM, supply.voltage: EHV}, expect: {kind_before_bands: ehv}}
  - {name: An export of unknown kind, given: {supply.direction: export}, expect: {kind_before_bands: undecided}}
  - name: Class A on profile class 0
    given: {billing: aggregated, supply.class: A, profile_class: "00"}
    expect: {kind_before_bands: blank}

question: Which kind of tariff applies, from the statement's own set?
decides: [kind]
applies_when: {decidable: yes, statement.structure: given}

rules:
  - id: structure.banded
    says: From April 2022 every distributor has the same 32 tariffs.
    source: shepd-2025#Annex 1
    when: {statement.structure: banded}
    then: {kind: {same_as: kind_with_bands}}

  - id: structure.by-profile
    says: An earlier statement sets its tariffs by profile class and metering, with no residual bands.
    source: spd-2017#Annex 1
    when: {statement.structure: by_profile}
    then: {kind: {same_as: kind_before_bands}}

  - id: structure.lv-intermittent-no-rp
    says: Free of the reactive charge, an intermittent export at LV takes its tariff's twin.
    source: chellow
    basis: unverified
    overrides: structure.by-profile
    when: {statement.structure: by_profile, kind_before_bands: lv_intermittent, takes_twin: yes}
    then: {kind: lv_intermittent_no_rp}

  - id: structure.lv-non-intermittent-no-rp
    says: Free of the reactive charge, a non-intermittent export at LV takes its tariff's twin.
    source: chellow
    basis: unverified
    overrides: structure.by-profile
    when: {statement.structure: by_profile, kind_before_bands: lv_non_intermittent, takes_twin: yes}
    then: {kind: lv_non_intermittent_no_rp}

  - id: structure.lv-sub-intermittent-no-rp
    says: Free of the reactive charge, an intermittent export at LV Sub takes its tariff's twin.
    source: chellow
    basis: unverified
    overrides: structure.by-profile
    when: {statement.structure: by_profile, kind_before_bands: lv_sub_intermittent, takes_twin: yes}
    then: {kind: lv_sub_intermittent_no_rp}

  - id: structure.lv-sub-non-intermittent-no-rp
    says: Free of the reactive charge, a non-intermittent export at LV Sub takes its tariff's twin.
    source: chellow
    basis: unverified
    overrides: structure.by-profile
    when: {statement.structure: by_profile, kind_before_bands: lv_sub_non_intermittent, takes_twin: yes}
    then: {kind: lv_sub_non_intermittent_no_rp}

  - id: structure.hv-intermittent-no-rp
    says: Free of the reactive charge, an intermittent export at HV takes its tariff's twin.
    source: chellow
    basis: unverified
    overrides: structure.by-profile
    when: {statement.structure: by_profile, kind_before_bands: hv_intermittent, takes_twin: yes}
    then: {kind: hv_intermittent_no_rp}

  - id: structure.hv-non-intermittent-no-rp
    says: Free of the reactive charge, a non-intermittent export at HV takes its tariff's twin.
    source: chellow
    basis: unverified
    overrides: structure.by-profile
    when: {statement.structure: by_profile, kind_before_bands: hv_non_intermittent, takes_twin: yes}
    then: {kind: hv_non_intermittent_no_rp}

  - id: structure.unbanded
    says: In 2021/22 the domestic, related, unmetered and generation tariffs were already those of April 2022.
    source: chellow
    basis: unverified
    when: {statement.structure: unbanded}
    then: {kind: {same_as: kind_with_bands}}

  - id: structure.non-domestic-unbanded
    says: In 2021/22 there was one non-domestic aggregated tariff, with no bands.
    source: chellow
    basis: unverified
    overrides: structure.unbanded
    when: {statement.structure: unbanded, kind_with_bands: non_domestic}
    then: {kind: non_domestic_unbanded}

  - id: structure.lv-unbanded
    says: In 2021/22 a site-specific import at LV had no band.
    source: chellow
    basis: unverified
    overrides: structure.unbanded
    when: {statement.structure: unbanded, kind_with_bands: lv}
    then: {kind: lv_unbanded}

  - id: structure.lv-storage
    says: In 2021/22 a storage site's import at LV had a tariff of its own.
    source: chellow
    basis: unverified
    overrides: structure.lv-unbanded
    when: {statement.structure: unbanded, kind_with_bands: lv, supply.storage: yes}
    then: {kind: lv_storage}

  - id: structure.lv-sub-unbanded
    says: In 2021/22 a site-specific import at LV Sub had no band.
    source: chellow
    basis: unverified
    overrides: structure.unbanded
    when: {statement.structure: unbanded, kind_with_bands: lv_sub}
    then: {kind: lv_sub_unbanded}

  - id: structure.lv-sub-storage
    says: In 2021/22 a storage site's import at LV Sub had a tariff of its own.
    source: chellow
    basis: unverified
    overrides: structure.lv-sub-unbanded
    when: {statement.structure: unbanded, kind_with_bands: lv_sub, supply.storage: yes}
    then: {kind: lv_sub_storage}

  - id: structure.hv-unbanded
    says: In 2021/22 a site-specific import at HV had no band.
    source: chellow
    basis: unverified
    overrides: structure.unbanded
    when: {statement.structure: unbanded, kind_with_bands: hv}
    then: {kind: hv_unbanded}

  - id: structure.hv-storage
    says: In 2021/22 a storage site's import at HV had a tariff of its own.
    source: chellow
    basis: unverified
    overrides: structure.hv-unbanded
    when: {statement.structure: unbanded, kind_with_bands: hv, supply.storage: yes}
    then: {kind: hv_storage}

examples_given: {decidable: yes, kind_with_bands: lv, kind_before_bands: lv_hh}
examples:
  - {name: A recent statement, given: {statement.structure: banded}, expect: {kind: lv}}
  - {name: An earlier one, given: {statement.structure: by_profile}, expect: {kind: lv_hh}}
  - name: The twin of intermittent LV generation
    given: {statement.structure: by_profile, kind_before_bands: lv_intermittent, takes_twin: yes}
    expect: {kind: lv_intermittent_no_rp}
  - name: The twin of non-intermittent LV generation
    given: {statement.structure: by_profile, kind_before_bands: lv_non_intermittent, takes_twin: yes}
    expect: {kind: lv_non_intermittent_no_rp}
  - name: The twin of intermittent LV Sub generation
    given: {statement.structure: by_profile, kind_before_bands: lv_sub_intermittent, takes_twin: yes}
    expect: {kind: lv_sub_intermittent_no_rp}
  - name: The twin of non-intermittent LV Sub generation
    given: {statement.structure: by_profile, kind_before_bands: lv_sub_non_intermittent, takes_twin: yes}
    expect: {kind: lv_sub_non_intermittent_no_rp}
  - name: The twin of intermittent HV generation
    given: {statement.structure: by_profile, kind_before_bands: hv_intermittent, takes_twin: yes}
    expect: {kind: hv_intermittent_no_rp}
  - name: The twin of non-intermittent HV generation
    given: {statement.structure: by_profile, kind_before_bands: hv_non_intermittent, takes_twin: yes}
    expect: {kind: hv_non_intermittent_no_rp}
  - {name: A home in 2021/22, given: {statement.structure: unbanded, kind_with_bands: domestic}, expect: {kind: domestic}}
  - {name: A shop in 2021/22, given: {statement.structure: unbanded, kind_with_bands: non_domestic}, expect: {kind: non_domestic_unbanded}}
  - {name: LV in 2021/22, given: {statement.structure: unbanded, kind_with_bands: lv}, expect: {kind: lv_unbanded}}
  - {name: LV storage, given: {statement.structure: unbanded, kind_with_bands: lv, supply.storage: yes}, expect: {kind: lv_storage}}
  - {name: LV Sub in 2021/22, given: {statement.structure: unbanded, kind_with_bands: lv_sub}, expect: {kind: lv_sub_unbanded}}
  - {name: LV Sub storage, given: {statement.structure: unbanded, kind_with_bands: lv_sub, supply.storage: yes}, expect: {kind: lv_sub_storage}}
  - {name: HV in 2021/22, given: {statement.structure: unbanded, kind_with_bands: hv}, expect: {kind: hv_unbanded}}
  - {name: HV storage, given: {statement.structure: unbanded, kind_with_bands: hv, supply.storage: yes}, expect: {kind: hv_storage}}

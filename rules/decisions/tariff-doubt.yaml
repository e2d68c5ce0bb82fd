# What rests on a doubtful reading is for review. It is never an error with pounds.
question: Does the kind of tariff rest on a doubtful reading?
decides: [kind_doubtful]
applies_when: {decidable: yes, kind: given}

rules:
  - id: doubt.none
    says: The statement settles most kinds of tariff.
    source: duos
    then: {kind_doubtful: no}

  - id: doubt.ct-before-evidence
    says: The schedules show sites with current transformers on the aggregated tariffs only from April 2025.
    source: shepd-2025#Annex 1
    basis: reading
    overrides: doubt.none
    when: {kind: [domestic, non_domestic], billing: site_specific, on: {below: ct_on_aggregated_tariffs_from}}
    then: {kind_doubtful: yes}

  - id: doubt.lv-tariff-at-hv
    says: The domestic, aggregated and unmetered tariffs are meant for LV, and no statement says what such a site pays at HV.
    source: shepd-2025#2.29
    basis: reading
    overrides: doubt.ct-before-evidence
    when:
      kind: [
        domestic, domestic_related, non_domestic, non_domestic_related, unmetered, domestic_unrestricted,
        domestic_two_rate, domestic_off_peak, small_unrestricted, small_two_rate, small_off_peak, network_domestic,
        network_non_domestic, ums, ums_a, ums_b, ums_c, ums_d, ums_hh, non_domestic_unbanded]
      supply.voltage: HV
    then: {kind_doubtful: yes}

  - id: doubt.unconfirmed-tariff
    says: No document that we hold says who got the Storage Import tariffs, or the early ones with no reactive charge.
    source: chellow
    basis: unverified
    overrides: doubt.none
    when:
      kind: [
        lv_storage, lv_sub_storage, hv_storage, lv_intermittent_no_rp, lv_non_intermittent_no_rp,
        lv_sub_intermittent_no_rp, lv_sub_non_intermittent_no_rp, hv_intermittent_no_rp, hv_non_intermittent_no_rp]
    then: {kind_doubtful: yes}

examples_given: {decidable: yes, kind: domestic, billing: site_specific, supply.voltage: LV}
examples:
  - {name: A domestic CT site in March 2025, on: 2025-03-31, expect: {kind_doubtful: yes}}
  - {name: A domestic CT site in April 2025, on: 2025-04-01, expect: {kind_doubtful: no}}
  - {name: A home at HV, given: {supply.voltage: HV}, expect: {kind_doubtful: yes}}
  - {name: A storage site in 2021/22, given: {kind: lv_storage}, expect: {kind_doubtful: yes}}

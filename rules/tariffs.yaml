# The kinds of tariff. decisions/tariff*.yaml choose a kind; with a band it names one tariff.
#
#   name       as the statements print it. A banded kind adds "No Residual" or "Band 1" to "Band 4".
#   also       other printed names. Case, hyphens, "or CT" and "LVS" for "LV Sub" make no difference.
#   named      its name under one structure, where that differs
#   bands      the band group whose limits apply
#   tnuos      the TNUoS site charging band, as the distributors' workbooks map it; the band's number is added
#   implies    what being registered on this kind says about an MPAN, for facts that the file leaves blank
#   units      how energy is priced: time_bands (red, amber, green), unmetered_bands (black, yellow, green),
#              registers (unit_1 and unit_2, by meter register), single (unit_1), or site (the site's own rates)

# The sets of tariffs. Each lasts until the next begins, and a workbook may print only those of its own year.
structures:
  by_profile:
    from: 2010-04-01
    kinds: [
      domestic_unrestricted, domestic_two_rate, domestic_off_peak, small_unrestricted, small_two_rate,
      small_off_peak, lv_medium, lv_sub_medium, hv_medium, network_domestic, network_non_domestic, lv_hh, lv_sub_hh,
      hv_hh, hv_sub_hh, ums, ums_a, ums_b, ums_c, ums_d, ums_hh, lv_export_nhh, lv_sub_export_nhh, lv_intermittent,
      lv_non_intermittent, lv_sub_intermittent, lv_sub_non_intermittent, hv_intermittent, hv_non_intermittent,
      hv_sub_intermittent, hv_sub_non_intermittent, lv_intermittent_no_rp, lv_non_intermittent_no_rp,
      lv_sub_intermittent_no_rp, lv_sub_non_intermittent_no_rp, hv_intermittent_no_rp, hv_non_intermittent_no_rp,
      ehv]
  unbanded:
    from: 2021-04-01  # DCP 268; unverified
    kinds: [
      domestic, domestic_related, non_domestic_related, unmetered, lv_export_aggregated, lv_sub_export_aggregated,
      lv_export, lv_export_no_rp, lv_sub_export, lv_sub_export_no_rp, hv_export, hv_export_no_rp,
      non_domestic_unbanded, lv_unbanded, lv_storage, lv_sub_unbanded, lv_sub_storage, hv_unbanded, hv_storage, ehv]
  banded:
    from: 2022-04-01
    kinds: [
      domestic, domestic_related, non_domestic, non_domestic_related, lv, lv_sub, hv, unmetered,
      lv_export_aggregated, lv_sub_export_aggregated, lv_export, lv_export_no_rp, lv_sub_export,
      lv_sub_export_no_rp, hv_export, hv_export_no_rp, ehv]

kinds:
  # From April 2022: 32 tariffs, the same for every distributor.
  domestic:
    name: Domestic Aggregated or CT with Residual
    tnuos: Domestic
    also: [Domestic Aggregated]
    named: {unbanded: Domestic Aggregated}
    units: time_bands
    implies: {direction: import, voltage: LV, domestic: yes, related: no}
  domestic_related:
    name: Domestic Aggregated (Related MPAN)
    units: time_bands
    implies: {direction: import, voltage: LV, domestic: yes, related: yes, billing: aggregated}
  non_domestic:
    name: Non-Domestic Aggregated or CT
    tnuos: LV_NoMIC_
    bands: no_mic
    units: time_bands
    implies: {direction: import, voltage: LV, domestic: no, related: no}
  non_domestic_related:
    name: Non-Domestic Aggregated (related MPAN)
    units: time_bands
    implies: {direction: import, voltage: LV, domestic: no, related: yes, billing: aggregated}
  lv:
    name: LV Site Specific
    tnuos: LV
    bands: lv
    units: time_bands
    implies: {direction: import, voltage: LV, substation: no, domestic: no, billing: site_specific}
  lv_sub:
    name: LV Sub Site Specific
    tnuos: LV
    bands: lv
    units: time_bands
    implies: {direction: import, voltage: LV, substation: yes, domestic: no, billing: site_specific}
  hv:
    name: HV Site Specific
    tnuos: HV
    bands: hv
    units: time_bands
    implies: {direction: import, voltage: HV, substation: no, domestic: no, billing: site_specific}
  unmetered:
    name: Unmetered Supplies
    units: unmetered_bands
    implies: {direction: import, voltage: LV, unmetered: yes}
  lv_export_aggregated:
    name: LV Generation Aggregated
    units: time_bands
    implies: {direction: export, voltage: LV, substation: no, billing: aggregated}
  lv_sub_export_aggregated:
    name: LV Sub Generation Aggregated
    units: time_bands
    implies: {direction: export, voltage: LV, substation: yes, billing: aggregated}
  lv_export:
    name: LV Generation Site Specific
    units: time_bands
    implies: {direction: export, voltage: LV, substation: no, no_reactive_charge: no, billing: site_specific}
  lv_export_no_rp:
    name: LV Generation Site Specific no RP charge
    units: time_bands
    implies: {direction: export, voltage: LV, substation: no, no_reactive_charge: yes, billing: site_specific}
  lv_sub_export:
    name: LV Sub Generation Site Specific
    units: time_bands
    implies: {direction: export, voltage: LV, substation: yes, no_reactive_charge: no, billing: site_specific}
  lv_sub_export_no_rp:
    name: LV Sub Generation Site Specific no RP charge
    units: time_bands
    implies: {direction: export, voltage: LV, substation: yes, no_reactive_charge: yes, billing: site_specific}
  hv_export:
    name: HV Generation Site Specific
    units: time_bands
    implies: {direction: export, voltage: HV, substation: no, no_reactive_charge: no, billing: site_specific}
  hv_export_no_rp:
    name: HV Generation Site Specific no RP charge
    units: time_bands
    implies: {direction: export, voltage: HV, substation: no, no_reactive_charge: yes, billing: site_specific}

  # In every statement. Each site has rates of its own.
  ehv:
    name: Designated EHV
    tnuos: EHV
    units: site
    implies: {voltage: EHV, domestic: no, billing: site_specific}

  # Before residual bands: SHEPD 2010 and SP Distribution 2017.
  domestic_unrestricted:
    name: Domestic Unrestricted
    units: single
    implies: {direction: import, voltage: LV, domestic: yes, related: no, billing: aggregated, class: A}
  domestic_two_rate:
    name: Domestic Two Rate
    units: registers
    implies: {direction: import, voltage: LV, domestic: yes, related: no, billing: aggregated, class: A}
  domestic_off_peak:
    name: Domestic Off Peak (related MPAN)
    units: single
    implies: {direction: import, voltage: LV, domestic: yes, related: yes, billing: aggregated, class: A}
  small_unrestricted:
    name: Small Non Domestic Unrestricted
    units: single
    implies: {direction: import, voltage: LV, domestic: no, related: no, billing: aggregated, class: A}
  small_two_rate:
    name: Small Non Domestic Two Rate
    units: registers
    implies: {direction: import, voltage: LV, domestic: no, related: no, billing: aggregated, class: A}
  small_off_peak:
    name: Small Non Domestic Off Peak (related MPAN)
    units: single
    implies: {direction: import, voltage: LV, domestic: no, related: yes, billing: aggregated, class: A}
  lv_medium:
    name: LV Medium Non-Domestic
    units: registers
    implies: {direction: import, voltage: LV, substation: no, domestic: no, billing: aggregated, class: A}
  lv_sub_medium:
    name: LV Sub Medium Non-Domestic
    units: registers
    implies: {direction: import, voltage: LV, substation: yes, domestic: no, billing: aggregated, class: A}
  hv_medium:
    name: HV Medium Non-Domestic
    units: registers
    implies: {direction: import, voltage: HV, substation: no, domestic: no, billing: aggregated, class: A}
  network_domestic:
    name: LV Network Domestic
    units: time_bands
    implies: {direction: import, voltage: LV, domestic: yes, related: no, billing: aggregated, class: F}
  network_non_domestic:
    name: LV Network Non-Domestic Non-CT
    units: time_bands
    implies: {direction: import, voltage: LV, domestic: no, related: no, billing: aggregated, class: G}
  lv_hh:
    name: LV HH Metered
    units: time_bands
    implies: {direction: import, voltage: LV, substation: no, billing: site_specific, class: C}
  lv_sub_hh:
    name: LV Sub HH Metered
    units: time_bands
    implies: {direction: import, voltage: LV, substation: yes, billing: site_specific, class: C}
  hv_hh:
    name: HV HH Metered
    units: time_bands
    implies: {direction: import, voltage: HV, substation: no, billing: site_specific, class: C}
  hv_sub_hh:
    name: HV Sub HH Metered
    units: time_bands
    implies: {direction: import, voltage: HV, substation: yes, billing: site_specific, class: C}
  ums:
    name: NHH UMS
    units: single
    implies: {direction: import, voltage: LV, unmetered: yes, billing: aggregated, class: B}
  ums_a:
    name: NHH UMS category A
    units: single
    implies: {direction: import, voltage: LV, unmetered: yes, unmetered_category: A, billing: aggregated, class: B}
  ums_b:
    name: NHH UMS category B
    units: single
    implies: {direction: import, voltage: LV, unmetered: yes, unmetered_category: B, billing: aggregated, class: B}
  ums_c:
    name: NHH UMS category C
    units: single
    implies: {direction: import, voltage: LV, unmetered: yes, unmetered_category: C, billing: aggregated, class: B}
  ums_d:
    name: NHH UMS category D
    units: single
    implies: {direction: import, voltage: LV, unmetered: yes, unmetered_category: D, billing: aggregated, class: B}
  ums_hh:
    name: LV UMS (Pseudo HH Metered)
    units: unmetered_bands
    implies: {direction: import, voltage: LV, unmetered: yes, billing: site_specific, class: D}
  lv_export_nhh:
    name: LV Generation NHH
    also: [LV Generation NHH or Aggregate HH]
    units: single
    implies: {direction: export, voltage: LV, substation: no, billing: aggregated, class: A}
  lv_sub_export_nhh:
    name: LV Sub Generation NHH
    units: single
    implies: {direction: export, voltage: LV, substation: yes, billing: aggregated, class: A}
  lv_intermittent:
    name: LV Generation Intermittent
    units: single
    implies: {direction: export, voltage: LV, substation: no, intermittent: yes, billing: site_specific, class: C}
  lv_non_intermittent:
    name: LV Generation Non-Intermittent
    units: time_bands
    implies: {direction: export, voltage: LV, substation: no, intermittent: no, billing: site_specific, class: C}
  lv_sub_intermittent:
    name: LV Sub Generation Intermittent
    units: single
    implies: {direction: export, voltage: LV, substation: yes, intermittent: yes, billing: site_specific, class: C}
  lv_sub_non_intermittent:
    name: LV Sub Generation Non-Intermittent
    units: time_bands
    implies: {direction: export, voltage: LV, substation: yes, intermittent: no, billing: site_specific, class: C}
  hv_intermittent:
    name: HV Generation Intermittent
    units: single
    implies: {direction: export, voltage: HV, substation: no, intermittent: yes, billing: site_specific, class: C}
  hv_non_intermittent:
    name: HV Generation Non-Intermittent
    units: time_bands
    implies: {direction: export, voltage: HV, substation: no, intermittent: no, billing: site_specific, class: C}
  hv_sub_intermittent:
    name: HV Sub Generation Intermittent
    units: single
    implies: {direction: export, voltage: HV, substation: yes, intermittent: yes, billing: site_specific, class: C}
  hv_sub_non_intermittent:
    name: HV Sub Generation Non-Intermittent
    units: time_bands
    implies: {direction: export, voltage: HV, substation: yes, intermittent: no, billing: site_specific, class: C}

  # Unverified: no document that we hold prints the rest. The names are from Chellow's transcription for South West.
  # Twins with no reactive power charge, which existed by 2020/21.
  lv_intermittent_no_rp:
    name: LV Generation Intermittent no RP charge
    units: single
    implies: {direction: export, voltage: LV, substation: no, intermittent: yes, no_reactive_charge: yes, billing: site_specific, class: C}
  lv_non_intermittent_no_rp:
    name: LV Generation Non-Intermittent no RP charge
    units: time_bands
    implies: {direction: export, voltage: LV, substation: no, intermittent: no, no_reactive_charge: yes, billing: site_specific, class: C}
  lv_sub_intermittent_no_rp:
    name: LV Sub Generation Intermittent no RP charge
    units: single
    implies: {direction: export, voltage: LV, substation: yes, intermittent: yes, no_reactive_charge: yes, billing: site_specific, class: C}
  lv_sub_non_intermittent_no_rp:
    name: LV Sub Generation Non-Intermittent no RP charge
    units: time_bands
    implies: {direction: export, voltage: LV, substation: yes, intermittent: no, no_reactive_charge: yes, billing: site_specific, class: C}
  hv_intermittent_no_rp:
    name: HV Generation Intermittent no RP charge
    units: single
    implies: {direction: export, voltage: HV, substation: no, intermittent: yes, no_reactive_charge: yes, billing: site_specific, class: C}
  hv_non_intermittent_no_rp:
    name: HV Generation Non-Intermittent no RP charge
    units: time_bands
    implies: {direction: export, voltage: HV, substation: no, intermittent: no, no_reactive_charge: yes, billing: site_specific, class: C}

  # 2021/22: red, amber and green for all, and no bands. Its other tariffs carried on into April 2022.
  non_domestic_unbanded:
    name: Non-Domestic Aggregated
    units: time_bands
    implies: {direction: import, voltage: LV, domestic: no, related: no, billing: aggregated}
  lv_unbanded:
    name: LV Site Specific
    units: time_bands
    implies: {direction: import, voltage: LV, substation: no, billing: site_specific}
  lv_storage:
    name: LV Site Specific Storage Import
    units: time_bands
    implies: {direction: import, voltage: LV, substation: no, billing: site_specific}
  lv_sub_unbanded:
    name: LV Sub Site Specific
    units: time_bands
    implies: {direction: import, voltage: LV, substation: yes, billing: site_specific}
  lv_sub_storage:
    name: LV Sub Site Specific Storage Import
    units: time_bands
    implies: {direction: import, voltage: LV, substation: yes, billing: site_specific}
  hv_unbanded:
    name: HV Site Specific
    units: time_bands
    implies: {direction: import, voltage: HV, substation: no, billing: site_specific}
  hv_storage:
    name: HV Site Specific Storage Import
    units: time_bands
    implies: {direction: import, voltage: HV, substation: no, billing: site_specific}

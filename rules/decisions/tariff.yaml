# The kinds of tariff, and the names that they are printed under, are in ../tariffs.yaml.
question: Which kind of tariff applies from April 2022?
decides: [kind_with_bands]
applies_when: {decidable: yes, statement.structure: [banded, unbanded]}

rules:
  - id: tariff.none
    says: No tariff is published for this mix of facts.
    source: shepd-2025#Annex 1
    then: {kind_with_bands: blank}

  - id: tariff.domestic
    says: A domestic import takes the domestic tariff.
    source: shepd-2025#2.9
    overrides: tariff.none
    when: {methodology: CDCM, supply.direction: import, supply.unmetered: no, supply.domestic: yes}
    then: {kind_with_bands: domestic}

  - id: tariff.domestic-ct
    says: A domestic site with current transformers takes the domestic tariff, as that tariff's name suggests.
    source: shepd-2025#Annex 1
    basis: reading
    overrides: tariff.domestic
    when: {methodology: CDCM, supply.direction: import, supply.unmetered: no, supply.domestic: yes, billing: site_specific}
    then: {kind_with_bands: domestic}

  - id: tariff.domestic-related
    says: A domestic related MPAN takes the supplementary domestic tariff.
    source: shepd-2025#2.13
    overrides: tariff.domestic
    when:
      methodology: CDCM
      supply.direction: import
      supply.unmetered: no
      supply.domestic: yes
      billing: aggregated
      supply.related: yes
    then: {kind_with_bands: domestic_related}

  - id: tariff.non-domestic
    says: A non-domestic import billed on aggregated data takes the non-domestic aggregated tariff.
    source: shepd-2025#2.9
    overrides: tariff.none
    when: {methodology: CDCM, supply.direction: import, supply.unmetered: no, supply.domestic: no, billing: aggregated}
    then: {kind_with_bands: non_domestic}

  - id: tariff.non-domestic-related
    says: A non-domestic related MPAN takes the supplementary non-domestic tariff.
    source: shepd-2025#2.13
    overrides: tariff.non-domestic
    when:
      methodology: CDCM
      supply.direction: import
      supply.unmetered: no
      supply.domestic: no
      billing: aggregated
      supply.related: yes
    then: {kind_with_bands: non_domestic_related}

  - id: tariff.lv
    says: A non-domestic site-specific import at LV takes the LV tariff.
    source: shepd-2025#2.20
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.unmetered: no
      supply.domestic: no
      billing: site_specific
      supply.voltage: LV
      supply.substation: no
    then: {kind_with_bands: lv}

  - id: tariff.lv-sub
    says: A non-domestic LV import that is metered at the substation takes the LV Sub tariff.
    source: [shepd-2025#2.20, shepd-2025#Glossary]
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.unmetered: no
      supply.domestic: no
      billing: site_specific
      supply.voltage: LV
      supply.substation: yes
    then: {kind_with_bands: lv_sub}

  - id: tariff.hv
    says: A non-domestic site-specific import at HV takes the HV tariff.
    source: shepd-2025#2.20
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: import
      supply.unmetered: no
      supply.domestic: no
      billing: site_specific
      supply.voltage: HV
    then: {kind_with_bands: hv}

  - id: tariff.transitional
    says: A site under transitional protection pays fixed and unit charges only, on the aggregated tariff.
    source: shepd-2025#2.19
    basis: reading
    overrides: [tariff.lv, tariff.lv-sub, tariff.hv]
    when:
      methodology: CDCM
      supply.direction: import
      supply.unmetered: no
      supply.domestic: no
      billing: site_specific
      supply.transitional: yes
    then: {kind_with_bands: non_domestic}

  - id: tariff.unmetered
    says: Every unmetered supply takes the unmetered tariff.
    source: shepd-2025#Annex 1
    overrides: tariff.none
    when: {methodology: CDCM, supply.direction: import, supply.unmetered: yes}
    then: {kind_with_bands: unmetered}

  - id: tariff.lv-export-aggregated
    says: An LV export billed on aggregated data takes the aggregated LV generation tariff.
    source: shepd-2025#2.9
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.unmetered: no
      billing: aggregated
      supply.voltage: LV
      supply.substation: no
    then: {kind_with_bands: lv_export_aggregated}

  - id: tariff.lv-export
    says: A site-specific LV export takes the LV generation tariff.
    source: shepd-2025#2.20
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.unmetered: no
      billing: site_specific
      supply.voltage: LV
      supply.substation: no
      supply.no_reactive_charge: no
    then: {kind_with_bands: lv_export}

  - id: tariff.lv-export-no-rp
    says: Free of the reactive charge, an LV export takes the tariff that has none.
    source: shepd-2025#Annex 1
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.unmetered: no
      billing: site_specific
      supply.voltage: LV
      supply.substation: no
      supply.no_reactive_charge: yes
    then: {kind_with_bands: lv_export_no_rp}

  - id: tariff.lv-sub-export-aggregated
    says: An LV Sub export billed on aggregated data takes the aggregated LV Sub generation tariff.
    source: shepd-2025#2.9
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.unmetered: no
      billing: aggregated
      supply.voltage: LV
      supply.substation: yes
    then: {kind_with_bands: lv_sub_export_aggregated}

  - id: tariff.lv-sub-export
    says: A site-specific LV Sub export takes the LV Sub generation tariff.
    source: shepd-2025#2.20
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.unmetered: no
      billing: site_specific
      supply.voltage: LV
      supply.substation: yes
      supply.no_reactive_charge: no
    then: {kind_with_bands: lv_sub_export}

  - id: tariff.lv-sub-export-no-rp
    says: Free of the reactive charge, an LV Sub export takes the tariff that has none.
    source: shepd-2025#Annex 1
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.unmetered: no
      billing: site_specific
      supply.voltage: LV
      supply.substation: yes
      supply.no_reactive_charge: yes
    then: {kind_with_bands: lv_sub_export_no_rp}

  - id: tariff.hv-export
    says: A site-specific HV export takes the HV generation tariff.
    source: shepd-2025#2.20
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.unmetered: no
      billing: site_specific
      supply.voltage: HV
      supply.no_reactive_charge: no
    then: {kind_with_bands: hv_export}

  - id: tariff.hv-export-no-rp
    says: Free of the reactive charge, an HV export takes the tariff that has none.
    source: shepd-2025#Annex 1
    overrides: tariff.none
    when:
      methodology: CDCM
      supply.direction: export
      supply.unmetered: no
      billing: site_specific
      supply.voltage: HV
      supply.no_reactive_charge: yes
    then: {kind_with_bands: hv_export_no_rp}

  - id: tariff.ehv
    says: A Designated EHV site has its own charges.
    source: shepd-2025#2.23
    overrides: tariff.none
    when: {methodology: EDCM, billing: site_specific, supply.unmetered: no}
    then: {kind_with_bands: ehv}

examples_given:
  decidable: yes
  statement.structure: banded
  methodology: CDCM
  billing: site_specific
  supply.unmetered: no
  supply.direction: import
  supply.voltage: LV
  supply.substation: no
  supply.domestic: no
  supply.related: no
  supply.transitional: no
  supply.no_reactive_charge: no
examples:
  - {name: Domestic, given: {billing: aggregated, supply.domestic: yes}, expect: {kind_with_bands: domestic}}
  - {name: Domestic with current transformers, given: {supply.domestic: yes}, expect: {kind_with_bands: domestic}}
  - name: Domestic off-peak
    given: {billing: aggregated, supply.domestic: yes, supply.related: yes}
    expect: {kind_with_bands: domestic_related}
  - {name: A small business, given: {billing: aggregated}, expect: {kind_with_bands: non_domestic}}
  - {name: Non-domestic off-peak, given: {billing: aggregated, supply.related: yes}, expect: {kind_with_bands: non_domestic_related}}
  - {name: LV, expect: {kind_with_bands: lv}}
  - {name: LV Sub, given: {supply.substation: yes}, expect: {kind_with_bands: lv_sub}}
  - {name: HV, given: {supply.voltage: HV}, expect: {kind_with_bands: hv}}
  - {name: Transitional protection, given: {supply.transitional: yes}, expect: {kind_with_bands: non_domestic}}
  - {name: Unmetered, given: {supply.unmetered: yes}, expect: {kind_with_bands: unmetered}}
  - name: Aggregated LV export
    given: {supply.direction: export, supply.voltage: LV, supply.substation: no, billing: aggregated}
    expect: {kind_with_bands: lv_export_aggregated}
  - name: LV export
    given: {supply.direction: export, supply.voltage: LV, supply.substation: no}
    expect: {kind_with_bands: lv_export}
  - name: LV export with no reactive charge
    given: {supply.direction: export, supply.voltage: LV, supply.substation: no, supply.no_reactive_charge: yes}
    expect: {kind_with_bands: lv_export_no_rp}
  - name: Aggregated LV Sub export
    given: {supply.direction: export, supply.voltage: LV, supply.substation: yes, billing: aggregated}
    expect: {kind_with_bands: lv_sub_export_aggregated}
  - name: LV Sub export
    given: {supply.direction: export, supply.voltage: LV, supply.substation: yes}
    expect: {kind_with_bands: lv_sub_export}
  - name: LV Sub export with no reactive charge
    given: {supply.direction: export, supply.voltage: LV, supply.substation: yes, supply.no_reactive_charge: yes}
    expect: {kind_with_bands: lv_sub_export_no_rp}
  - {name: HV export, given: {supply.direction: export, supply.voltage: HV}, expect: {kind_with_bands: hv_export}}
  - name: HV export with no reactive charge
    given: {supply.direction: export, supply.voltage: HV, supply.no_reactive_charge: yes}
    expect: {kind_with_bands: hv_export_no_rp}
  - {name: EHV, given: {methodology: EDCM, supply.voltage: EHV}, expect: {kind_with_bands: ehv}}
  - name: Aggregated export at HV has no tariff
    given: {supply.direction: export, billing: aggregated, supply.voltage: HV}
    expect: {kind_with_bands: blank}

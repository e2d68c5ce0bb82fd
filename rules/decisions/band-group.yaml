question: Which set of band limits applies?
decides: [band_group]
applies_when: {decidable: yes, statement.structure: banded}

rules:
  - id: band-group.none
    says: Only non-domestic imports that are metered and not related are banded.
    source: shepd-2025#2.30
    then: {band_group: blank}

  - id: band-group.no-mic
    says: Aggregated and protected sites are banded on consumption.
    source: shepd-2025#2.59
    overrides: band-group.none
    when: {kind: non_domestic}
    then: {band_group: no_mic}

  - id: band-group.lv
    says: LV and LV Sub sites are banded on capacity, with the LV limits.
    source: [shepd-2025#2.29, shepd-2025#2.59]
    overrides: band-group.none
    when: {kind: [lv, lv_sub]}
    then: {band_group: lv}

  - id: band-group.hv
    says: HV sites are banded on capacity, with the HV limits.
    source: [shepd-2025#2.29, shepd-2025#2.59]
    overrides: band-group.none
    when: {kind: hv}
    then: {band_group: hv}

  - id: band-group.ehv
    says: Designated EHV imports are banded on capacity, with the EHV limits.
    source: [shepd-2025#2.29, shepd-2025#2.59]
    overrides: band-group.none
    when: {kind: ehv, supply.direction: import}
    then: {band_group: ehv}

examples_given: {decidable: yes, statement.structure: banded, supply.direction: import}
examples:
  - {name: Domestic, given: {kind: domestic}}
  - {name: Aggregated, given: {kind: non_domestic}, expect: {band_group: no_mic}}
  - {name: LV Sub, given: {kind: lv_sub}, expect: {band_group: lv}}
  - {name: HV, given: {kind: hv}, expect: {band_group: hv}}
  - {name: An EHV import, given: {kind: ehv}, expect: {band_group: ehv}}
  - {name: An EHV export, given: {kind: ehv, supply.direction: export}}

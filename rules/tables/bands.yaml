# The band that a figure falls in. A decision applies this table to its own figure with `uses`, as
# ../decisions/band-basis.yaml does. The limits are in ../parameters.yaml.
takes:
  capacity: The figure in kVA, for a site that is banded on capacity.
  consumption: The figure in kWh a year, for a site with no MIC.
  its_band: The band that the figure is in.

rules:
  - id: no-mic-1
    says: For an LV site with no MIC, consumption up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: no_mic, consumption: {at_most: no_mic_band_1_limit}}
    then: {its_band: "1"}

  - id: no-mic-2
    says: For an LV site with no MIC, consumption between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: no_mic, consumption: {above: no_mic_band_1_limit, at_most: no_mic_band_2_limit}}
    then: {its_band: "2"}

  - id: no-mic-3
    says: For an LV site with no MIC, consumption between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: no_mic, consumption: {above: no_mic_band_2_limit, at_most: no_mic_band_3_limit}}
    then: {its_band: "3"}

  - id: no-mic-4
    says: For an LV site with no MIC, consumption above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: no_mic, consumption: {above: no_mic_band_3_limit}}
    then: {its_band: "4"}

  - id: lv-1
    says: For an LV site, capacity up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: lv, capacity: {at_most: lv_band_1_limit}}
    then: {its_band: "1"}

  - id: lv-2
    says: For an LV site, capacity between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: lv, capacity: {above: lv_band_1_limit, at_most: lv_band_2_limit}}
    then: {its_band: "2"}

  - id: lv-3
    says: For an LV site, capacity between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: lv, capacity: {above: lv_band_2_limit, at_most: lv_band_3_limit}}
    then: {its_band: "3"}

  - id: lv-4
    says: For an LV site, capacity above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: lv, capacity: {above: lv_band_3_limit}}
    then: {its_band: "4"}

  - id: hv-1
    says: For an HV site, capacity up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: hv, capacity: {at_most: hv_band_1_limit}}
    then: {its_band: "1"}

  - id: hv-2
    says: For an HV site, capacity between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: hv, capacity: {above: hv_band_1_limit, at_most: hv_band_2_limit}}
    then: {its_band: "2"}

  - id: hv-3
    says: For an HV site, capacity between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: hv, capacity: {above: hv_band_2_limit, at_most: hv_band_3_limit}}
    then: {its_band: "3"}

  - id: hv-4
    says: For an HV site, capacity above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: hv, capacity: {above: hv_band_3_limit}}
    then: {its_band: "4"}

  - id: ehv-1
    says: For an EHV site, capacity up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: ehv, capacity: {at_most: ehv_band_1_limit}}
    then: {its_band: "1"}

  - id: ehv-2
    says: For an EHV site, capacity between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: ehv, capacity: {above: ehv_band_1_limit, at_most: ehv_band_2_limit}}
    then: {its_band: "2"}

  - id: ehv-3
    says: For an EHV site, capacity between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: ehv, capacity: {above: ehv_band_2_limit, at_most: ehv_band_3_limit}}
    then: {its_band: "3"}

  - id: ehv-4
    says: For an EHV site, capacity above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: ehv, capacity: {above: ehv_band_3_limit}}
    then: {its_band: "4"}

examples:
  - {name: On limit 1, on: 2026-03-31, given: {band_group: no_mic, consumption: 3571}, expect: {its_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: no_mic, consumption: 3572}, expect: {its_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: no_mic, consumption: 12553}, expect: {its_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: no_mic, consumption: 12554}, expect: {its_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: no_mic, consumption: 25279}, expect: {its_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: no_mic, consumption: 25280}, expect: {its_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: no_mic, consumption: 3986}, expect: {its_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: no_mic, consumption: 3987}, expect: {its_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: no_mic, consumption: 13677}, expect: {its_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: no_mic, consumption: 13678}, expect: {its_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: no_mic, consumption: 27543}, expect: {its_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: no_mic, consumption: 27544}, expect: {its_band: "4"}}
  - {name: On limit 1, on: 2026-03-31, given: {band_group: lv, capacity: 80}, expect: {its_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: lv, capacity: 80.5}, expect: {its_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: lv, capacity: 150}, expect: {its_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: lv, capacity: 150.5}, expect: {its_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: lv, capacity: 231}, expect: {its_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: lv, capacity: 231.5}, expect: {its_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: lv, capacity: 90}, expect: {its_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: lv, capacity: 90.5}, expect: {its_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: lv, capacity: 150}, expect: {its_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: lv, capacity: 150.5}, expect: {its_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: lv, capacity: 250}, expect: {its_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: lv, capacity: 250.5}, expect: {its_band: "4"}}
  - {name: On limit 1, on: 2026-03-31, given: {band_group: hv, capacity: 422}, expect: {its_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: hv, capacity: 422.5}, expect: {its_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: hv, capacity: 1000}, expect: {its_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: hv, capacity: 1000.5}, expect: {its_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: hv, capacity: 1800}, expect: {its_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: hv, capacity: 1800.5}, expect: {its_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: hv, capacity: 500}, expect: {its_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: hv, capacity: 500.5}, expect: {its_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: hv, capacity: 1100}, expect: {its_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: hv, capacity: 1100.5}, expect: {its_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: hv, capacity: 2000}, expect: {its_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: hv, capacity: 2000.5}, expect: {its_band: "4"}}
  - {name: On limit 1, on: 2026-03-31, given: {band_group: ehv, capacity: 5000}, expect: {its_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: ehv, capacity: 5000.5}, expect: {its_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: ehv, capacity: 12000}, expect: {its_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: ehv, capacity: 12000.5}, expect: {its_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: ehv, capacity: 21500}, expect: {its_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: ehv, capacity: 21500.5}, expect: {its_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: ehv, capacity: 3500}, expect: {its_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: ehv, capacity: 3500.5}, expect: {its_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: ehv, capacity: 11000}, expect: {its_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: ehv, capacity: 11000.5}, expect: {its_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: ehv, capacity: 20000}, expect: {its_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: ehv, capacity: 20000.5}, expect: {its_band: "4"}}
  - {name: Zero is Band 1, on: 2022-04-01, given: {band_group: lv, capacity: 0}, expect: {its_band: "1"}}

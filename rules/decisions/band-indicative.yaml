# The limits are in ../parameters.yaml.
question: Which band does the current figure point to?
decides: [indicative_band]
applies_when: {decidable: yes, band_group: given}

rules:
  - id: indicative.no-mic-1
    says: For an LV site with no MIC, consumption up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: no_mic, figure.kwh: {at_most: no_mic_band_1_limit}}
    then: {indicative_band: "1"}

  - id: indicative.no-mic-2
    says: For an LV site with no MIC, consumption between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: no_mic, figure.kwh: {above: no_mic_band_1_limit, at_most: no_mic_band_2_limit}}
    then: {indicative_band: "2"}

  - id: indicative.no-mic-3
    says: For an LV site with no MIC, consumption between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: no_mic, figure.kwh: {above: no_mic_band_2_limit, at_most: no_mic_band_3_limit}}
    then: {indicative_band: "3"}

  - id: indicative.no-mic-4
    says: For an LV site with no MIC, consumption above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: no_mic, figure.kwh: {above: no_mic_band_3_limit}}
    then: {indicative_band: "4"}

  - id: indicative.lv-1
    says: For an LV site, capacity up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: lv, figure.kva: {at_most: lv_band_1_limit}}
    then: {indicative_band: "1"}

  - id: indicative.lv-2
    says: For an LV site, capacity between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: lv, figure.kva: {above: lv_band_1_limit, at_most: lv_band_2_limit}}
    then: {indicative_band: "2"}

  - id: indicative.lv-3
    says: For an LV site, capacity between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: lv, figure.kva: {above: lv_band_2_limit, at_most: lv_band_3_limit}}
    then: {indicative_band: "3"}

  - id: indicative.lv-4
    says: For an LV site, capacity above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: lv, figure.kva: {above: lv_band_3_limit}}
    then: {indicative_band: "4"}

  - id: indicative.hv-1
    says: For an HV site, capacity up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: hv, figure.kva: {at_most: hv_band_1_limit}}
    then: {indicative_band: "1"}

  - id: indicative.hv-2
    says: For an HV site, capacity between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: hv, figure.kva: {above: hv_band_1_limit, at_most: hv_band_2_limit}}
    then: {indicative_band: "2"}

  - id: indicative.hv-3
    says: For an HV site, capacity between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: hv, figure.kva: {above: hv_band_2_limit, at_most: hv_band_3_limit}}
    then: {indicative_band: "3"}

  - id: indicative.hv-4
    says: For an HV site, capacity above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: hv, figure.kva: {above: hv_band_3_limit}}
    then: {indicative_band: "4"}

  - id: indicative.ehv-1
    says: For an EHV site, capacity up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: ehv, figure.kva: {at_most: ehv_band_1_limit}}
    then: {indicative_band: "1"}

  - id: indicative.ehv-2
    says: For an EHV site, capacity between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: ehv, figure.kva: {above: ehv_band_1_limit, at_most: ehv_band_2_limit}}
    then: {indicative_band: "2"}

  - id: indicative.ehv-3
    says: For an EHV site, capacity between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: ehv, figure.kva: {above: ehv_band_2_limit, at_most: ehv_band_3_limit}}
    then: {indicative_band: "3"}

  - id: indicative.ehv-4
    says: For an EHV site, capacity above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: ehv, figure.kva: {above: ehv_band_3_limit}}
    then: {indicative_band: "4"}

examples_given: {decidable: yes}
examples:
  - {name: On limit 1, on: 2026-03-31, given: {band_group: no_mic, figure.kwh: 3571}, expect: {indicative_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: no_mic, figure.kwh: 3572}, expect: {indicative_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: no_mic, figure.kwh: 12553}, expect: {indicative_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: no_mic, figure.kwh: 12554}, expect: {indicative_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: no_mic, figure.kwh: 25279}, expect: {indicative_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: no_mic, figure.kwh: 25280}, expect: {indicative_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: no_mic, figure.kwh: 3986}, expect: {indicative_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: no_mic, figure.kwh: 3987}, expect: {indicative_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: no_mic, figure.kwh: 13677}, expect: {indicative_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: no_mic, figure.kwh: 13678}, expect: {indicative_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: no_mic, figure.kwh: 27543}, expect: {indicative_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: no_mic, figure.kwh: 27544}, expect: {indicative_band: "4"}}
  - {name: On limit 1, on: 2026-03-31, given: {band_group: lv, figure.kva: 80}, expect: {indicative_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: lv, figure.kva: 80.5}, expect: {indicative_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: lv, figure.kva: 150}, expect: {indicative_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: lv, figure.kva: 150.5}, expect: {indicative_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: lv, figure.kva: 231}, expect: {indicative_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: lv, figure.kva: 231.5}, expect: {indicative_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: lv, figure.kva: 90}, expect: {indicative_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: lv, figure.kva: 90.5}, expect: {indicative_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: lv, figure.kva: 150}, expect: {indicative_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: lv, figure.kva: 150.5}, expect: {indicative_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: lv, figure.kva: 250}, expect: {indicative_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: lv, figure.kva: 250.5}, expect: {indicative_band: "4"}}
  - {name: On limit 1, on: 2026-03-31, given: {band_group: hv, figure.kva: 422}, expect: {indicative_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: hv, figure.kva: 422.5}, expect: {indicative_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: hv, figure.kva: 1000}, expect: {indicative_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: hv, figure.kva: 1000.5}, expect: {indicative_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: hv, figure.kva: 1800}, expect: {indicative_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: hv, figure.kva: 1800.5}, expect: {indicative_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: hv, figure.kva: 500}, expect: {indicative_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: hv, figure.kva: 500.5}, expect: {indicative_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: hv, figure.kva: 1100}, expect: {indicative_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: hv, figure.kva: 1100.5}, expect: {indicative_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: hv, figure.kva: 2000}, expect: {indicative_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: hv, figure.kva: 2000.5}, expect: {indicative_band: "4"}}
  - {name: On limit 1, on: 2026-03-31, given: {band_group: ehv, figure.kva: 5000}, expect: {indicative_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: ehv, figure.kva: 5000.5}, expect: {indicative_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: ehv, figure.kva: 12000}, expect: {indicative_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: ehv, figure.kva: 12000.5}, expect: {indicative_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: ehv, figure.kva: 21500}, expect: {indicative_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: ehv, figure.kva: 21500.5}, expect: {indicative_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: ehv, figure.kva: 3500}, expect: {indicative_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: ehv, figure.kva: 3500.5}, expect: {indicative_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: ehv, figure.kva: 11000}, expect: {indicative_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: ehv, figure.kva: 11000.5}, expect: {indicative_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: ehv, figure.kva: 20000}, expect: {indicative_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: ehv, figure.kva: 20000.5}, expect: {indicative_band: "4"}}
  - {name: Zero is Band 1, on: 2022-04-01, given: {band_group: lv, figure.kva: 0}, expect: {indicative_band: "1"}}
  - {name: No figure, given: {band_group: lv}, expect: {indicative_band: undecided}}

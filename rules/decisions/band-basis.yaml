# The limits are in ../parameters.yaml.
question: Which band is the figure that the site was banded on in?
decides: [basis_band]
applies_when: {decidable: yes, band_group: given, basis_holds: yes}

rules:
  - id: basis.no-mic-1
    says: For an LV site with no MIC, consumption up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: no_mic, band_basis_kwh: {at_most: no_mic_band_1_limit}}
    then: {basis_band: "1"}

  - id: basis.no-mic-2
    says: For an LV site with no MIC, consumption between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: no_mic, band_basis_kwh: {above: no_mic_band_1_limit, at_most: no_mic_band_2_limit}}
    then: {basis_band: "2"}

  - id: basis.no-mic-3
    says: For an LV site with no MIC, consumption between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: no_mic, band_basis_kwh: {above: no_mic_band_2_limit, at_most: no_mic_band_3_limit}}
    then: {basis_band: "3"}

  - id: basis.no-mic-4
    says: For an LV site with no MIC, consumption above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: no_mic, band_basis_kwh: {above: no_mic_band_3_limit}}
    then: {basis_band: "4"}

  - id: basis.lv-1
    says: For an LV site, capacity up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: lv, band_basis_kva: {at_most: lv_band_1_limit}}
    then: {basis_band: "1"}

  - id: basis.lv-2
    says: For an LV site, capacity between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: lv, band_basis_kva: {above: lv_band_1_limit, at_most: lv_band_2_limit}}
    then: {basis_band: "2"}

  - id: basis.lv-3
    says: For an LV site, capacity between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: lv, band_basis_kva: {above: lv_band_2_limit, at_most: lv_band_3_limit}}
    then: {basis_band: "3"}

  - id: basis.lv-4
    says: For an LV site, capacity above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: lv, band_basis_kva: {above: lv_band_3_limit}}
    then: {basis_band: "4"}

  - id: basis.hv-1
    says: For an HV site, capacity up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: hv, band_basis_kva: {at_most: hv_band_1_limit}}
    then: {basis_band: "1"}

  - id: basis.hv-2
    says: For an HV site, capacity between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: hv, band_basis_kva: {above: hv_band_1_limit, at_most: hv_band_2_limit}}
    then: {basis_band: "2"}

  - id: basis.hv-3
    says: For an HV site, capacity between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: hv, band_basis_kva: {above: hv_band_2_limit, at_most: hv_band_3_limit}}
    then: {basis_band: "3"}

  - id: basis.hv-4
    says: For an HV site, capacity above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: hv, band_basis_kva: {above: hv_band_3_limit}}
    then: {basis_band: "4"}

  - id: basis.ehv-1
    says: For an EHV site, capacity up to the first limit is Band 1.
    source: shepd-2025#2.32
    when: {band_group: ehv, band_basis_kva: {at_most: ehv_band_1_limit}}
    then: {basis_band: "1"}

  - id: basis.ehv-2
    says: For an EHV site, capacity between the first and second limits is Band 2.
    source: shepd-2025#2.32
    when: {band_group: ehv, band_basis_kva: {above: ehv_band_1_limit, at_most: ehv_band_2_limit}}
    then: {basis_band: "2"}

  - id: basis.ehv-3
    says: For an EHV site, capacity between the second and third limits is Band 3.
    source: shepd-2025#2.32
    when: {band_group: ehv, band_basis_kva: {above: ehv_band_2_limit, at_most: ehv_band_3_limit}}
    then: {basis_band: "3"}

  - id: basis.ehv-4
    says: For an EHV site, capacity above the third limit is Band 4.
    source: shepd-2025#2.32
    when: {band_group: ehv, band_basis_kva: {above: ehv_band_3_limit}}
    then: {basis_band: "4"}

  - id: basis.no-consumption
    says: A site banded on consumption has no basis without that figure.
    source: duos
    when: {band_group: no_mic, band_basis_kwh: blank}
    then: {basis_band: blank}

  - id: basis.no-capacity
    says: A site banded on capacity has no basis without that figure.
    source: duos
    when: {band_group: [lv, hv, ehv], band_basis_kva: blank}
    then: {basis_band: blank}

examples_given: {decidable: yes, basis_holds: yes}
examples:
  - {name: On limit 1, on: 2026-03-31, given: {band_group: no_mic, band_basis_kwh: 3571}, expect: {basis_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: no_mic, band_basis_kwh: 3572}, expect: {basis_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: no_mic, band_basis_kwh: 12553}, expect: {basis_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: no_mic, band_basis_kwh: 12554}, expect: {basis_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: no_mic, band_basis_kwh: 25279}, expect: {basis_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: no_mic, band_basis_kwh: 25280}, expect: {basis_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: no_mic, band_basis_kwh: 3986}, expect: {basis_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: no_mic, band_basis_kwh: 3987}, expect: {basis_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: no_mic, band_basis_kwh: 13677}, expect: {basis_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: no_mic, band_basis_kwh: 13678}, expect: {basis_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: no_mic, band_basis_kwh: 27543}, expect: {basis_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: no_mic, band_basis_kwh: 27544}, expect: {basis_band: "4"}}
  - {name: On limit 1, on: 2026-03-31, given: {band_group: lv, band_basis_kva: 80}, expect: {basis_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: lv, band_basis_kva: 80.5}, expect: {basis_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: lv, band_basis_kva: 150}, expect: {basis_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: lv, band_basis_kva: 150.5}, expect: {basis_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: lv, band_basis_kva: 231}, expect: {basis_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: lv, band_basis_kva: 231.5}, expect: {basis_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: lv, band_basis_kva: 90}, expect: {basis_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: lv, band_basis_kva: 90.5}, expect: {basis_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: lv, band_basis_kva: 150}, expect: {basis_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: lv, band_basis_kva: 150.5}, expect: {basis_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: lv, band_basis_kva: 250}, expect: {basis_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: lv, band_basis_kva: 250.5}, expect: {basis_band: "4"}}
  - {name: On limit 1, on: 2026-03-31, given: {band_group: hv, band_basis_kva: 422}, expect: {basis_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: hv, band_basis_kva: 422.5}, expect: {basis_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: hv, band_basis_kva: 1000}, expect: {basis_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: hv, band_basis_kva: 1000.5}, expect: {basis_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: hv, band_basis_kva: 1800}, expect: {basis_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: hv, band_basis_kva: 1800.5}, expect: {basis_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: hv, band_basis_kva: 500}, expect: {basis_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: hv, band_basis_kva: 500.5}, expect: {basis_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: hv, band_basis_kva: 1100}, expect: {basis_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: hv, band_basis_kva: 1100.5}, expect: {basis_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: hv, band_basis_kva: 2000}, expect: {basis_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: hv, band_basis_kva: 2000.5}, expect: {basis_band: "4"}}
  - {name: On limit 1, on: 2026-03-31, given: {band_group: ehv, band_basis_kva: 5000}, expect: {basis_band: "1"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: ehv, band_basis_kva: 5000.5}, expect: {basis_band: "2"}}
  - {name: On limit 2, on: 2026-03-31, given: {band_group: ehv, band_basis_kva: 12000}, expect: {basis_band: "2"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: ehv, band_basis_kva: 12000.5}, expect: {basis_band: "3"}}
  - {name: On limit 3, on: 2026-03-31, given: {band_group: ehv, band_basis_kva: 21500}, expect: {basis_band: "3"}}
  - {name: Just above it, on: 2026-03-31, given: {band_group: ehv, band_basis_kva: 21500.5}, expect: {basis_band: "4"}}
  - {name: On new limit 1, on: 2026-04-01, given: {band_group: ehv, band_basis_kva: 3500}, expect: {basis_band: "1"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: ehv, band_basis_kva: 3500.5}, expect: {basis_band: "2"}}
  - {name: On new limit 2, on: 2026-04-01, given: {band_group: ehv, band_basis_kva: 11000}, expect: {basis_band: "2"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: ehv, band_basis_kva: 11000.5}, expect: {basis_band: "3"}}
  - {name: On new limit 3, on: 2026-04-01, given: {band_group: ehv, band_basis_kva: 20000}, expect: {basis_band: "3"}}
  - {name: Just above it, on: 2026-04-01, given: {band_group: ehv, band_basis_kva: 20000.5}, expect: {basis_band: "4"}}
  - {name: Zero is Band 1, on: 2022-04-01, given: {band_group: lv, band_basis_kva: 0}, expect: {basis_band: "1"}}
  - name: A capacity is no basis with no MIC
    given: {band_group: no_mic, band_basis_kva: 100}
    expect: {basis_band: blank}
  - {name: Nor is consumption with one, given: {band_group: hv, band_basis_kwh: 100}, expect: {basis_band: blank}}

question: Which of a banded kind's five tariffs applies?
decides: [tariff_band]
applies_when: {decidable: yes, band_group: [no_mic, lv, hv]}

rules:
  - id: tariff-band.banded
    says: A banded site takes its band's tariff.
    source: shepd-2025#2.28
    then: {tariff_band: {same_as: band}}

  - id: tariff-band.no-residual
    says: A site that pays no residual takes the No Residual tariff.
    source: [shepd-2025#2.26, shepd-2025#2.27]
    overrides: tariff-band.banded
    when: {residual: [non_final_demand, backup, unevidenced]}
    then: {tariff_band: "0"}

examples_given: {decidable: yes, band_group: lv}
examples:
  - {name: Band 2, given: {residual: banded, band: "2"}, expect: {tariff_band: "2"}}
  - {name: Back-up, given: {residual: backup}, expect: {tariff_band: "0"}}

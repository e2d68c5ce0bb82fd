# The bands are in ../tables/bands.yaml.
question: For a site that was banded on an estimate, which band does its first year of readings give?
decides: [first_year_band]
applies_when:
  decidable: yes
  band_group: given
  basis_band: blank
  history.kwh_from: {not: [carried, mean]}
  days_since_first_year: {above: 0}

uses:
  table: bands
  ids: first-year
  facts: {capacity: figure.kva, consumption: history.first_year_kwh, its_band: first_year_band}

examples_given: {decidable: yes, history.first_year_ended: 2022-03-31}
examples:
  - {name: The year ends today, given: {band_group: no_mic, history.first_year_kwh: 100, history.first_year_ended: 2025-06-01}}
  - {name: It ended yesterday, given: {band_group: no_mic, history.first_year_kwh: 100, history.first_year_ended: 2025-05-31}, expect: {first_year_band: "1"}}
  - {name: Banded on readings, given: {band_group: no_mic, history.first_year_kwh: 100, history.kwh_from: mean}}

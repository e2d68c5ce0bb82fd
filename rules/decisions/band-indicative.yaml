# The bands are in ../tables/bands.yaml.
question: Which band does the current figure point to?
decides: [indicative_band]
applies_when: {decidable: yes, band_group: given}

uses:
  table: bands
  ids: indicative
  facts: {capacity: figure.kva, consumption: figure.kwh, its_band: indicative_band}

examples_given: {decidable: yes}
examples:
  - {name: No figure, given: {band_group: lv}, expect: {indicative_band: undecided}}

# The bands are in ../tables/bands.yaml.
question: What is the lowest band that the site's history gives?
decides: [lowest_band]
applies_when: {decidable: yes, band_group: given, history_from: given}

uses:
  table: bands
  ids: lowest
  facts: {capacity: history.kva_low, consumption: history.kwh_low, its_band: lowest_band}

examples_given: {decidable: yes, history_from: mean}
examples:
  - {name: No history, given: {band_group: lv, history_from: blank}}

# The bands are in ../tables/bands.yaml.
question: What is the highest band that the site's history gives?
decides: [highest_band]
applies_when: {decidable: yes, band_group: given, history_from: given}

uses:
  table: bands
  ids: highest
  facts: {capacity: history.kva_high, consumption: history.kwh_high, its_band: highest_band}

examples_given: {decidable: yes, history_from: mean}
examples:
  - {name: No history, given: {band_group: lv, history_from: blank}}

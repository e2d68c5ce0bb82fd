# The bands are in ../tables/bands.yaml.
question: Which band is the figure that the site was banded on in?
decides: [basis_band]
applies_when: {decidable: yes, band_group: given, basis_holds: yes}

uses:
  table: bands
  ids: basis
  facts: {capacity: band_basis_kva, consumption: band_basis_kwh, its_band: basis_band}

rules:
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
  - name: A capacity is no basis with no MIC
    given: {band_group: no_mic, band_basis_kva: 100}
    expect: {basis_band: blank}
  - {name: Nor is consumption with one, given: {band_group: hv, band_basis_kwh: 100}, expect: {basis_band: blank}}

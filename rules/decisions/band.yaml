# The distributor bands a site once, and a later change of capacity or consumption does not move it.
question: Which residual band is the site in?
decides: [band, band_source]
applies_when: {decidable: yes, residual: banded}

rules:
  - id: band.indicative
    says: With nothing firmer, the current figure gives an indicative band.
    source: shepd-2025#2.59
    then: {band: {same_as: indicative_band}, band_source: indicative}

  - id: band.registered
    says: A band that the distributor has given stands, if it is in the right band group.
    source: shepd-2025#2.31
    basis: reading
    overrides: band.indicative
    when: {same_band_group: yes, registered.band: ["1", "2", "3", "4"]}
    then: {band: {same_as: registered.band}, band_source: registered}

  - id: band.basis
    says: The figure that the site was banded on settles its band.
    source: shepd-2025#2.59
    overrides: band.registered
    when: {basis_band: given}
    then: {band: {same_as: basis_band}, band_source: basis}

  - id: band.published
    says: A listed EHV site is in the band that Annex 2 prints.
    source: shepd-2025#Annex 2
    overrides: band.basis
    when: {ehv.band: ["1", "2", "3", "4"]}
    then: {band: {same_as: ehv.band}, band_source: published}

examples_given: {decidable: yes, residual: banded, indicative_band: "3"}
examples:
  - {name: Only a current figure, expect: {band: "3", band_source: indicative}}
  - {name: A registered band, given: {same_band_group: yes, registered.band: "2"}, expect: {band: "2", band_source: registered}}
  - {name: A band of another group, given: {same_band_group: no, registered.band: "2"}, expect: {band: "3", band_source: indicative}}
  - {name: A banding figure, given: {basis_band: "1", same_band_group: yes, registered.band: "2"}, expect: {band: "1", band_source: basis}}
  - {name: A published band, given: {ehv.band: "4", basis_band: "1"}, expect: {band: "4", band_source: published}}

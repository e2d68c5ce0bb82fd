question: Was the band tested against a capacity or a consumption?
decides: [tested.band]
applies_when: {checking: yes, decidable: yes, registered.state: [open, closed, described], residual: banded}

rules:
  - id: tested-band.not
    says: A band that was taken from the LLFC or from Annex 2, with no figure beside it, has not been tested.
    source: duos
    then: {tested.band: no}

  - id: tested-band.current
    says: The current figure tests the registered band.
    source: duos
    overrides: tested-band.not
    when: {band_source: registered, indicative_band: given}
    then: {tested.band: yes}

  - id: tested-band.published
    says: The figure that an EHV site was banded on tests the band that Annex 2 prints.
    source: duos
    overrides: tested-band.current
    when: {band_source: published, basis_band: given}
    then: {tested.band: yes}

  - id: tested-band.basis
    says: The figure that the site was banded on tests the registered band.
    source: duos
    overrides: tested-band.published
    when: {band_source: basis, same_band_group: yes}
    then: {tested.band: yes}

examples_given: {checking: yes, decidable: yes, registered.state: open, residual: banded}
examples:
  - {name: No figure, given: {band_source: registered}, expect: {tested.band: no}}
  - {name: An agreed capacity, given: {band_source: registered, indicative_band: "2"}, expect: {tested.band: yes}}
  - {name: A listed site's banding figure, given: {band_source: published, basis_band: "2"}, expect: {tested.band: yes}}
  - {name: A banding figure, given: {band_source: basis, band_group: lv, registered.band_group: lv}, expect: {tested.band: yes}}
  - {name: A code of another band group, given: {band_source: basis, band_group: lv, registered.band_group: hv}, expect: {tested.band: no}}

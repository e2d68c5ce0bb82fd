# The distributor bands a site once, and a later change of capacity or consumption does not move it.
question: Which residual band is the site in?
decides: [band, band_source]
applies_when: {decidable: yes, residual: banded}

rules:
  - id: band.indicative
    says: With nothing firmer, the current figure gives an indicative band.
    source: shepd-2025#2.59
    then: {band: {same_as: indicative_band}, band_source: indicative}

  - id: band.held
    says: A site keeps the band of its earlier figure when a later one points to another.
    source: dcp-358
    basis: reading
    overrides: band.indicative
    when: {history_from: [estimates, change, first, earliest], history_as_current: no}
    then: &history {band: {same_as: history_band}, band_source: history}

  - id: band.history
    says: A site is banded on the mean of its monthly figures over the banding window.
    source: [dcusa-residual, db-group]
    basis: unverified
    overrides: band.held
    when: {history_from: mean}
    then: *history

  - id: band.window-matters
    says: Where the possible windows give different bands, the band cannot be told without the window's dates.
    source: duos
    overrides: band.history
    when: {windows_agree: no}
    needs: [window_to]

  - id: band.registered
    says: A band that the distributor has given stands, if it is in the right band group.
    source: shepd-2025#2.31
    basis: reading
    overrides: band.window-matters
    when: {same_band_group: yes, registered.band: ["1", "2", "3", "4"]}
    then: {band: {same_as: registered.band}, band_source: registered}

  - id: band.settled-by-history
    says: Where the history shows the very figure that the site was banded on, that settles its band.
    source: shepd-2025#2.59
    basis: reading
    overrides: band.registered
    when: {band_settled_by: history}
    then: {band: {same_as: history_band}, band_source: basis}

  - id: band.new-registration
    says: A new connection has no history, so it is banded on its first agreed capacity.
    source: shepd-2025#2.59
    basis: reading
    overrides: band.settled-by-history
    when: {band_settled_by: registration}
    then: {band: {same_as: indicative_band}, band_source: basis}

  - id: band.basis
    says: The figure that the site was banded on settles its band.
    source: shepd-2025#2.59
    overrides: band.new-registration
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
  - {name: An earlier figure in another band, given: {history_from: earliest, history_band: "2"}, expect: {band: "2", band_source: history}}
  - {name: An earlier figure in the same band, given: {history_from: earliest, history_band: "3"}, expect: {band: "3", band_source: indicative}}
  - {name: A mean, given: {history_from: mean, history_band: "1"}, expect: {band: "1", band_source: history}}
  - {name: The window matters, given: {history_from: mean, lowest_band: "1", highest_band: "2"}, expect: {band: undecided, band_source: undecided}}
  - {name: A registered band and a mean, given: {history_from: mean, history_band: "1", same_band_group: yes, registered.band: "2"}, expect: {band: "2", band_source: registered}}
  - {name: A first capacity, given: {band_settled_by: history, history_band: "1", same_band_group: yes, registered.band: "2"}, expect: {band: "1", band_source: basis}}
  - {name: A new registration, given: {band_settled_by: registration, same_band_group: yes, registered.band: "2"}, expect: {band: "3", band_source: basis}}

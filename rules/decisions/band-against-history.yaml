question: What does the site's history say of its registered band?
decides: [history_shows]
applies_when: {decidable: yes, band_source: registered, history_from: given}

rules:
  - id: against-history.nothing
    says: A history that does not reach the banding window, or depends on its dates, proves nothing against a band.
    source: duos
    then: {history_shows: blank}

  - id: against-history.same
    says: A history that gives the registered band bears it out, whatever the current figure is.
    source: dcp-358
    basis: reading
    overrides: against-history.nothing
    when: {history_as_registered: yes}
    then: {history_shows: same_band}

  - id: against-history.other
    says: A mean in another band casts doubt on the registered one.
    source: [dcusa-residual, db-group]
    basis: unverified
    overrides: against-history.nothing
    when: {history_from: mean, history_as_registered: no}
    then: &other {history_shows: other_band}

  - id: against-history.never-band-1
    says: A registration in Band 1 is in doubt if every possible window gives a higher band.
    source: [dcusa-residual, db-group]
    basis: unverified
    overrides: against-history.nothing
    when: {history_from: mean, history_as_registered: blank, registered.band: "1", lowest_band: ["2", "3", "4"]}
    then: *other

  - id: against-history.never-band-2
    says: A registration in Band 2 is in doubt if every possible window gives a higher band.
    source: [dcusa-residual, db-group]
    basis: unverified
    overrides: against-history.nothing
    when: {history_from: mean, history_as_registered: blank, registered.band: "2", lowest_band: ["3", "4"]}
    then: *other

  - id: against-history.never-band-3
    says: A registration in Band 3 is in doubt if every possible window gives a lower band.
    source: [dcusa-residual, db-group]
    basis: unverified
    overrides: against-history.nothing
    when: {history_from: mean, history_as_registered: blank, registered.band: "3", highest_band: ["1", "2"]}
    then: *other

  - id: against-history.never-band-4
    says: A registration in Band 4 is in doubt if every possible window gives a lower band.
    source: [dcusa-residual, db-group]
    basis: unverified
    overrides: against-history.nothing
    when: {history_from: mean, history_as_registered: blank, registered.band: "4", highest_band: ["1", "2", "3"]}
    then: *other

examples_given: {decidable: yes, band_source: registered, history_from: mean, registered.band: "2"}
examples:
  - {name: The mean agrees, given: {history_band: "2"}, expect: {history_shows: same_band}}
  - {name: The mean differs, given: {history_band: "3"}, expect: {history_shows: other_band}}
  - {name: Only a later figure differs, given: {history_from: earliest, history_band: "3"}}
  - {name: Some window gives it, given: {lowest_band: "1", highest_band: "3"}}
  - {name: Never Band 1, given: {registered.band: "1", lowest_band: "2", highest_band: "3"}, expect: {history_shows: other_band}}
  - {name: Never Band 2, given: {lowest_band: "3", highest_band: "4"}, expect: {history_shows: other_band}}
  - {name: Never Band 3, given: {registered.band: "3", lowest_band: "1", highest_band: "2"}, expect: {history_shows: other_band}}
  - {name: Never Band 4, given: {registered.band: "4", lowest_band: "1", highest_band: "3"}, expect: {history_shows: other_band}}

question: What does the site's history show about its band?
collects: findings
applies_when: {decidable: yes, residual: banded}

rules:
  - id: history.other-band
    says: A mean in another band does not move the site, but may show that its band is wrong.
    source: [dcusa-residual, db-group]
    basis: unverified
    when: {history_shows: other_band, history_band: given}
    finding:
      code: BAND_REVIEW
      level: review
      owner: distributor
      problem: The registered band is {band}, but the site's mean over the banding window is in Band {history_band}.
      remedy: Ask the distributor for the figure that the site was banded on, and give it as band_basis_kva or band_basis_kwh.
      asks: [band_basis_kva, band_basis_kwh]

  - id: history.other-bands
    says: A registered band that no possible window gives may be wrong.
    source: [dcusa-residual, db-group]
    basis: unverified
    when: {history_shows: other_band, history_band: blank}
    finding:
      code: BAND_REVIEW
      level: review
      owner: distributor
      problem: The registered band is {band}, but every possible banding window gives Band {lowest_band} to Band {highest_band}.
      remedy: Ask the distributor for the figure that the site was banded on, and give it as band_basis_kva or band_basis_kwh.
      asks: [band_basis_kva, band_basis_kwh]

  - id: history.doubt-unverified
    says: A doubt that comes from a mean says that the method rests on a secondary source.
    source: db-group
    basis: unverified
    when: {history_shows: other_band, banding_confirmed: no}
    finding:
      code: BAND_FROM_HISTORY
      level: info
      owner: nobody
      problem: Banding on a mean is from a secondary source, and is not verified against DCUSA Schedule 32.
      remedy: Run duos bands for the figure and its months.

  - id: history.doubt-confirmed
    says: A doubt that comes from a mean says so, even where the method is confirmed.
    source: duos
    when: {history_shows: other_band, banding_confirmed: yes}
    finding:
      code: BAND_FROM_HISTORY
      level: info
      owner: nobody
      problem: The doubt comes from the site's history, which lacks some months or the window's dates.
      remedy: Run duos bands for the figure and its months.

  - id: history.bears-out
    says: A registered band that the history bears out is not in doubt because the current figure has moved.
    source: dcp-358
    basis: reading
    when: {history_shows: same_band, same_indicative_band: no}
    finding:
      code: BAND_FROM_HISTORY
      level: info
      owner: nobody
      problem: The current figure points to Band {indicative_band}, but on our reading {history_from in words} bears out Band {band}.
      remedy: A later change does not move a band until the next round.

  - id: history.secondary-source
    says: A band that differs from the current figure's because of a mean rests on a secondary source.
    source: db-group
    basis: unverified
    when: {band_source: history, history_from: [mean, estimates], history_as_current: no, banding_confirmed: no}
    finding: &secondary
      code: BAND_FROM_HISTORY
      level: review
      owner: distributor
      problem: Band {band} is from {history_from in words}. That method is from a secondary source, and is not verified against DCUSA Schedule 32.
      remedy: Ask the distributor to confirm the band. Run duos bands for the figure and its months.

  - id: history.only-capacities
    says: A band that rests on a mean capacity alone rests on a secondary source.
    source: db-group
    basis: unverified
    overrides: history.secondary-source
    when: {band_source: history, history_from: mean, band_group: [lv, hv, ehv], mic_kva: blank, banding_confirmed: no}
    finding: *secondary

  - id: history.only-readings
    says: A band that rests on a mean consumption alone rests on a secondary source.
    source: db-group
    basis: unverified
    overrides: history.secondary-source
    when: {band_source: history, history_from: mean, band_group: no_mic, annual_kwh: blank, banding_confirmed: no}
    finding: *secondary

  - id: history.held
    says: A band that is held from an earlier figure says so.
    source: dcp-358
    basis: reading
    when: {band_source: history, history_from: [change, first, earliest]}
    finding:
      code: BAND_FROM_HISTORY
      level: info
      owner: nobody
      problem: The current figure points to Band {indicative_band}, but on our reading the site keeps Band {band}, from {history_from in words}.
      remedy: A later change does not move a band until the next round.

  - id: history.window-unknown
    says: The window's dates are asked for only where the band depends on them.
    source: duos
    when: {figure_source: history, windows_agree: no}
    finding:
      code: BAND_WINDOW_UNKNOWN
      level: info
      owner: you
      problem: The site's history gives from Band {lowest_band} to Band {highest_band}, depending on when the banding window ended.
      remedy: Ask the distributor for the window's last day, and give it with --window-to, or as band_window_to in the rule pack.

  - id: history.reband
    says: A large change makes a site a candidate for the exceptions process, and does not itself move it.
    source: cornwall-insight
    basis: unverified
    when: {reband_possible: yes, banding_confirmed: no}
    finding:
      code: REBAND_POSSIBLE
      level: review
      owner: customer
      problem: The figure has changed so much since banding that the site might move from Band {band} to Band {indicative_band}. The test is from a secondary source, and may have changed.
      remedy: Ask the distributor whether the site can be re-banded.

  - id: history.reband-confirmed
    says: Where the test has been confirmed, a large change still only makes a site a candidate.
    source: dcusa-32
    basis: reading
    when: {reband_possible: yes, banding_confirmed: yes}
    finding:
      code: REBAND_POSSIBLE
      level: review
      owner: customer
      problem: The figure has changed so much since banding that the site might move from Band {band} to Band {indicative_band}.
      remedy: Ask the distributor whether the site can be re-banded.

  - id: history.estimate-due
    says: A site that was banded on an estimate is due for review once it has a year of readings.
    source: dcusa-32
    basis: unverified
    when: {band_group: no_mic, first_year_band: given}
    finding:
      code: ESTIMATE_REVIEW
      level: review
      owner: distributor
      problem: On our reading the site was banded on an estimate, as the banding window has too few readings. Its first year of readings is in Band {first_year_band}.
      remedy: Ask the distributor whether its Annual Allocation Review covers the site.

examples_given: {decidable: yes, residual: banded, band_group: lv, mic_kva: 80, banding_confirmed: no}
examples:
  - {name: The mean is in another band, given: {history_shows: other_band, history_band: "3"}, raises: [history.other-band, history.doubt-unverified]}
  - {name: No window gives the band, given: {history_shows: other_band, banding_confirmed: yes}, raises: [history.other-bands, history.doubt-confirmed]}
  - {name: The history explains it, given: {history_shows: same_band, registered.band: "2", indicative_band: "1"}, raises: history.bears-out}
  - {name: All agree, given: {history_shows: same_band, registered.band: "2", indicative_band: "2"}}
  - {name: The mean matters, given: {band_source: history, history_from: mean, history_band: "3", indicative_band: "1"}, raises: history.secondary-source}
  - {name: A steady site, given: {band_source: history, history_from: mean, history_band: "1", indicative_band: "1"}}
  - {name: A confirmed method, given: {band_source: history, history_from: mean, history_band: "3", indicative_band: "1", banding_confirmed: yes}}
  - {name: Past capacities alone, given: {band_source: history, history_from: mean, mic_kva: blank}, raises: history.only-capacities}
  - {name: Readings alone, given: {band_source: history, history_from: mean, band_group: no_mic}, raises: history.only-readings}
  - {name: A later change, given: {band_source: history, history_from: earliest}, raises: history.held}
  - {name: The window matters, given: {figure_source: history, lowest_band: "1", highest_band: "3"}, raises: history.window-unknown}
  - {name: A large change, given: {reband_possible: yes}, raises: history.reband}
  - {name: A confirmed test, given: {reband_possible: yes, banding_confirmed: yes}, raises: history.reband-confirmed}
  - {name: A year of readings, given: {band_group: no_mic, first_year_band: "2"}, raises: history.estimate-due}

question: Against which band is a doubt about the site's band priced?
decides: [review_band]
applies_when: {decidable: yes, band_group: given}

rules:
  - id: review-band.none
    says: A band that is not in doubt has nothing to be priced against.
    source: duos
    then: {review_band: blank}

  - id: review-band.registered
    says: A band that only the registration speaks for is priced against that of the current figure.
    source: duos
    overrides: review-band.none
    when: {band_source: registered}
    then: &current {review_band: {same_as: indicative_band}}

  - id: review-band.history
    says: Where the history speaks for or against a registered band, it is priced against the history's.
    source: duos
    overrides: review-band.registered
    when: {history_shows: given}
    then: {review_band: {same_as: history_band}}

  - id: review-band.estimate
    says: A band that rests on an estimate is priced against that of the first year's readings.
    source: duos
    overrides: review-band.history
    when: {residual: banded, band_group: no_mic, first_year_band: given}
    then: {review_band: {same_as: first_year_band}}

  - id: review-band.reband
    says: A re-banding is worth the difference from the band of the current figure.
    source: duos
    overrides: review-band.estimate
    when: {reband_possible: yes}
    then: *current

  - id: review-band.unevidenced
    says: A site that pays no residual without evidence is priced against the band of its current figure.
    source: duos
    overrides: review-band.reband
    when: {residual: unevidenced}
    then: *current

examples_given: {decidable: yes, band_group: no_mic, residual: banded, indicative_band: "1", history_band: "2"}
examples:
  - {name: A settled band, given: {band_source: basis}}
  - {name: A first year that bands nothing, given: {band_group: lv, band_source: basis, first_year_band: "3"}}
  - {name: A registered band, given: {band_source: registered}, expect: {review_band: "1"}}
  - {name: A history, given: {band_source: registered, history_shows: other_band}, expect: {review_band: "2"}}
  - {name: A first year, given: {band_source: registered, first_year_band: "3"}, expect: {review_band: "3"}}
  - {name: A candidate, given: {band_source: basis, reband_possible: yes}, expect: {review_band: "1"}}
  - {name: No evidence, given: {residual: unevidenced}, expect: {review_band: "1"}}

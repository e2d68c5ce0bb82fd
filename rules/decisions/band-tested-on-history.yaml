question: With no current figure, was the band tested against the site's history?
decides: [tested.history]
applies_when: {checking: yes, decidable: yes, history_shows: given}

rules:
  - id: tested-history.not
    says: Where there is a current figure, the history counts as part of the test of the band.
    source: duos
    then: {tested.history: no}

  - id: tested-history.capacity
    says: Past capacities test the registered band of a site with no current one.
    source: duos
    overrides: tested-history.not
    when: {band_group: [lv, hv, ehv], mic_kva: blank}
    then: {tested.history: yes}

  - id: tested-history.consumption
    says: Past consumption tests the registered band of a site with no yearly figure.
    source: duos
    overrides: tested-history.not
    when: {band_group: no_mic, annual_kwh: blank}
    then: {tested.history: yes}

examples_given: {checking: yes, decidable: yes, history_shows: same_band}
examples:
  - {name: A current capacity, given: {band_group: lv, mic_kva: 100}, expect: {tested.history: no}}
  - {name: A table of capacities alone, given: {band_group: lv}, expect: {tested.history: yes}}
  - {name: Readings alone, given: {band_group: no_mic}, expect: {tested.history: yes}}

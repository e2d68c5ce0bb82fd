# The limit is reband_change in ../parameters.yaml.
question: Has the site's figure changed enough for it to be re-banded?
decides: [reband_possible]
applies_when: {decidable: yes, residual: banded, figure_source: [basis, history]}

rules:
  - id: reband.no
    says: Between rounds a site moves only in exceptional circumstances, or by dispute.
    source: dcp-358
    then: {reband_possible: no}

  - id: reband.capacity-from-basis
    says: A site is a candidate if its capacity is in another band, and far from the one that it was banded on.
    source: cornwall-insight
    basis: unverified
    overrides: reband.no
    when: {figure_source: basis, band_group: [lv, hv, ehv], moved.kva_from_basis: yes, band_as_current: no}
    then: {reband_possible: yes}

  - id: reband.consumption-from-basis
    says: A site is a candidate if its consumption is in another band, and far from the one that it was banded on.
    source: cornwall-insight
    basis: unverified
    overrides: reband.no
    when: {figure_source: basis, band_group: no_mic, moved.kwh_from_basis: yes, band_as_current: no}
    then: {reband_possible: yes}

  - id: reband.capacity-from-history
    says: A site is a candidate if its capacity is in another band, and far from the one that its history gives.
    source: cornwall-insight
    basis: unverified
    overrides: reband.no
    when: {figure_source: history, band_group: [lv, hv, ehv], moved.kva_from_history: yes, band_as_current: no}
    then: {reband_possible: yes}

  - id: reband.consumption-from-history
    says: A site is a candidate if its consumption is in another band, and far from the one that its history gives.
    source: cornwall-insight
    basis: unverified
    overrides: reband.no
    when: {figure_source: history, band_group: no_mic, moved.kwh_from_history: yes, band_as_current: no}
    then: {reband_possible: yes}

examples_given: {decidable: yes, residual: banded, band: "4", indicative_band: "2"}
examples:
  - {name: A smaller change, given: {figure_source: basis, band_group: lv, moved.kva_from_basis: no}, expect: {reband_possible: no}}
  - {name: A large change within a band, given: {figure_source: basis, band_group: lv, moved.kva_from_basis: yes, indicative_band: "4"}, expect: {reband_possible: no}}
  - {name: The capacity is far from the basis, given: {figure_source: basis, band_group: lv, moved.kva_from_basis: yes}, expect: {reband_possible: yes}}
  - {name: The consumption is far from the basis, given: {figure_source: basis, band_group: no_mic, moved.kwh_from_basis: yes}, expect: {reband_possible: yes}}
  - {name: The capacity is far from the history, given: {figure_source: history, band_group: lv, moved.kva_from_history: yes}, expect: {reband_possible: yes}}
  - {name: The consumption is far from the history, given: {figure_source: history, band_group: no_mic, moved.kwh_from_history: yes}, expect: {reband_possible: yes}}

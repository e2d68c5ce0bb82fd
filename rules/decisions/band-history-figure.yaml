question: Which of the site's histories counts?
decides: [history_from, history_months]
applies_when: {decidable: yes, band_group: given}

rules:
  - id: history.capacity
    says: A site with an agreed capacity is banded on the history of that capacity.
    source: shepd-2025#2.59
    basis: reading
    when: {band_group: [lv, hv, ehv]}
    then: {history_from: {same_as: history.kva_from}, history_months: {same_as: history.kva_months}}

  - id: history.consumption
    says: A site with no agreed capacity is banded on the history of its consumption.
    source: shepd-2025#2.59
    basis: reading
    when: {band_group: no_mic}
    then: {history_from: {same_as: history.kwh_from}, history_months: {same_as: history.kwh_months}}

examples_given: {decidable: yes, history.kva_from: mean, history.kva_months: 24, history.kwh_from: estimates, history.kwh_months: 12}
examples:
  - {name: An HV site, given: {band_group: hv}, expect: {history_from: mean, history_months: 24}}
  - {name: A shop, given: {band_group: no_mic}, expect: {history_from: estimates, history_months: 12}}

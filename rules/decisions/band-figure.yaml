question: Which current figure gives the indicative band?
decides: [figure.kva, figure.kwh]
applies_when: {decidable: yes, band_group: given}

rules:
  - id: figure.own
    says: An MPAN is banded on its own capacity or consumption.
    source: shepd-2025#2.59
    then: {figure.kva: {same_as: mic_kva}, figure.kwh: {same_as: annual_kwh}}

  - id: figure.site
    says: MPANs that share a site are banded on the site's total.
    source: dcusa-32
    basis: unverified
    overrides: figure.own
    when: {site.mpans: {above: 1}}
    then: {figure.kva: {same_as: site.mic_kva}, figure.kwh: {same_as: site.annual_kwh}}

examples_given: {decidable: yes, band_group: lv, mic_kva: 60, annual_kwh: 100, site.mic_kva: 120, site.annual_kwh: 300}
examples:
  - {name: Alone on its site, given: {site.mpans: 1}, expect: {figure.kva: 60, figure.kwh: 100}}
  - {name: One of two, given: {site.mpans: 2}, expect: {figure.kva: 120, figure.kwh: 300}}

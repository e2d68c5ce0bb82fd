question: Is a site-specific import under transitional protection?
decides: [supply.transitional, assumed.transitional]
applies_when: {decidable: yes, statement.structure: [banded, unbanded], billing: site_specific, supply.direction: import, supply.domestic: no}

rules:
  - id: transitional.not
    says: With nothing to go by, a site has no transitional protection.
    source: duos
    then: {supply.transitional: no}

  - id: transitional.from-aggregated-llfc
    says: A site-specific MPAN on a non-domestic aggregated LLFC is taken to be protected.
    source: duos
    overrides: transitional.not
    when: {implied.kind: non_domestic}
    then: {supply.transitional: yes, assumed.transitional: yes}

  - id: transitional.from-site-specific-llfc
    says: An MPAN on a site-specific LLFC is taken not to be protected.
    source: duos
    overrides: transitional.not
    when: {implied.kind: [lv, lv_sub, hv]}
    then: {supply.transitional: no, assumed.transitional: yes}

  - id: transitional.stated
    says: The file says whether the site is protected.
    source: shepd-2025#2.19
    overrides: [transitional.from-aggregated-llfc, transitional.from-site-specific-llfc]
    when: {transitional: given}
    then: {supply.transitional: {same_as: transitional}}

  - id: transitional.not-yet
    says: No site had transitional protection in 2021/22.
    source: duos
    basis: unverified
    overrides: transitional.stated
    when: {statement.structure: unbanded}
    then: {supply.transitional: no}

examples_given: {decidable: yes, statement.structure: banded, billing: site_specific, supply.direction: import, supply.domestic: no}
examples:
  - {name: Nothing to go by, expect: {supply.transitional: no}}
  - {name: An aggregated LLFC, given: {implied.kind: non_domestic}, expect: {supply.transitional: yes, assumed.transitional: yes}}
  - {name: A site-specific LLFC, given: {implied.kind: lv}, expect: {supply.transitional: no, assumed.transitional: yes}}
  - {name: Stated against the LLFC, given: {transitional: yes, implied.kind: lv}, expect: {supply.transitional: yes}}
  - {name: Stated against an aggregated LLFC, given: {transitional: no, implied.kind: non_domestic}, expect: {supply.transitional: no}}
  - {name: Before it existed, given: {statement.structure: unbanded, transitional: yes}, expect: {supply.transitional: no}}

question: Would the correction make the site start to pay a residual?
decides: [starts_residual]
applies_when: {sides.compared: yes}

rules:
  - id: sides.no-new-residual
    says: A site that already pays a residual, or should pay none, does not start to pay one.
    source: duos
    then: {starts_residual: no}

  - id: sides.leaves-no-residual
    says: A site on a No Residual LLFC starts to pay a residual if the true facts put it in a band.
    source: duos
    overrides: sides.no-new-residual
    when: {was.band: "0", now.residual: banded}
    then: {starts_residual: yes}

  - id: sides.leaves-published-none
    says: An EHV site for which Annex 2 prints no residual starts to pay one if the true facts put it in a band.
    source: duos
    overrides: sides.leaves-no-residual
    when: {was.published_band: "0", now.residual: banded}
    then: {starts_residual: yes}

examples_given: {sides.compared: yes, now.residual: banded}
examples:
  - {name: From one band to another, given: {was.band: "2"}, expect: {starts_residual: no}}
  - {name: From No Residual to a band, given: {was.band: "0"}, expect: {starts_residual: yes}}
  - {name: An EHV site, given: {was.published_band: "0"}, expect: {starts_residual: yes}}
  - {name: A certificate in force, given: {was.band: "0", now.residual: non_final_demand}, expect: {starts_residual: no}}

question: Was the residual tested against a certificate or evidence?
decides: [tested.residual]
applies_when: {checking: yes, decidable: yes, registered.state: [open, closed, described], band_group: given}

rules:
  - id: tested-residual.claimed
    says: A certificate or Back-up evidence, in force or not, tests whether a residual is due.
    source: duos
    then: {tested.residual: yes}

  - id: tested-residual.unstated
    says: Nothing can be tested against a band that cannot be read in Annex 2.
    source: duos
    overrides: tested-residual.claimed
    when: {band_group: ehv, ehv.band: blank}
    then: {tested.residual: no}

  - id: tested-residual.not
    says: A file that shows no certificate and no evidence does not test the residual.
    source: duos
    overrides: tested-residual.unstated
    when: {nfd: blank, backup: blank}
    then: {tested.residual: no}

examples_given: {checking: yes, decidable: yes, registered.state: open, band_group: lv}
examples:
  - {name: Nothing on file, expect: {tested.residual: no}}
  - {name: A certificate, given: {nfd: in_force}, expect: {tested.residual: yes}}
  - {name: An EHV site with no band, given: {band_group: ehv, nfd: in_force}, expect: {tested.residual: no}}

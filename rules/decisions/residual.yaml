question: Does the site pay a residual charge?
decides: [residual]
applies_when: {decidable: yes, kind: given}

rules:
  - id: residual.none
    says: Exports, related MPANs, unmetered supplies and tariffs from before April 2022 have no residual band.
    source: shepd-2025#Annex 1
    when: {band_group: blank, kind: {not: domestic}}
    then: {residual: none}

  - id: residual.domestic
    says: All domestic customers share one band.
    source: shepd-2025#2.28
    when: {band_group: blank, kind: domestic}
    then: {residual: domestic}

  - id: residual.domestic-before-bands
    says: The domestic tariff of 2021/22 came before residual bands.
    source: duos
    basis: unverified
    overrides: residual.domestic
    when: {band_group: blank, kind: domestic, statement.structure: unbanded}
    then: {residual: none}

  - id: residual.banded
    says: A non-domestic Final Demand Site pays the residual of one of four bands.
    source: shepd-2025#2.30
    when: {band_group: given}
    then: {residual: banded}

  - id: residual.unevidenced
    says: A No Residual LLFC is left in place where the file shows no certificate or evidence either way.
    source: shepd-2025#10.7
    basis: reading
    overrides: residual.banded
    when: {band_group: [no_mic, lv, hv], registered.band: "0", nfd: blank, backup: blank}
    then: {residual: unevidenced}

  - id: residual.published-none
    says: An EHV site for which Annex 2 prints a 0, a dash or no band pays no residual.
    source: shepd-2025#Annex 2
    basis: reading
    overrides: residual.banded
    when: {band_group: ehv, ehv.band: "0", nfd: [blank, pending], backup: [blank, pending]}
    then: {residual: published_none}

  - id: residual.unstated
    says: Where a listed site's band cannot be read from Annex 2, it is not ours to guess.
    source: shepd-2025#Annex 2
    basis: reading
    overrides: residual.banded
    when: {band_group: ehv, ehv.listed: yes, ehv.band: blank}
    then: {residual: unstated}

  - id: residual.backup
    says: A Back-up Connection pays no residual.
    source: shepd-2025#2.27
    overrides: residual.unstated
    when: {band_group: given, backup: in_force}
    then: {residual: backup}

  - id: residual.non-final-demand
    says: A Non-Final Demand Site pays no residual.
    source: shepd-2025#2.26
    overrides: residual.backup
    when: {band_group: given, nfd: in_force}
    then: {residual: non_final_demand}

examples_given: {decidable: yes, kind: lv, band_group: lv, ehv.listed: no}
examples:
  - {name: An export, given: {kind: lv_export, band_group: blank, nfd: in_force}, expect: {residual: none}}
  - {name: A home, given: {kind: domestic, band_group: blank}, expect: {residual: domestic}}
  - {name: A home in 2021/22, given: {kind: domestic, band_group: blank, statement.structure: unbanded}, expect: {residual: none}}
  - {name: A business, expect: {residual: banded}}
  - {name: No Residual with nothing on file, given: {registered.band: "0"}, expect: {residual: unevidenced}}
  - {name: No Residual after the criteria ended, given: {registered.band: "0", nfd: ended}, expect: {residual: banded}}
  - {name: No Residual before the evidence counts, given: {registered.band: "0", backup: pending}, expect: {residual: banded}}
  - {name: Annex 2 prints band 0, given: {kind: ehv, band_group: ehv, ehv.listed: yes, ehv.band: "0"}, expect: {residual: published_none}}
  - {name: The same after a certificate ended, given: {kind: ehv, band_group: ehv, ehv.listed: yes, ehv.band: "0", nfd: ended}, expect: {residual: banded}}
  - {name: Annex 2's band cannot be read, given: {kind: ehv, band_group: ehv, ehv.listed: yes}, expect: {residual: unstated}}
  - {name: Back-up, given: {backup: in_force}, expect: {residual: backup}}
  - {name: Both at once, given: {backup: in_force, nfd: in_force}, expect: {residual: non_final_demand}}

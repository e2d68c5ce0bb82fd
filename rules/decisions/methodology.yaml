question: Is the site charged under the CDCM or the EDCM?
decides: [methodology]
applies_when: {decidable: yes}

rules:
  - id: methodology.common
    says: LV and HV sites are charged under the common methodology.
    source: shepd-2025#2.22
    when: {supply.voltage: [LV, HV]}
    then: {methodology: CDCM}

  - id: methodology.ehv
    says: A site connected at EHV is charged under the EHV methodology.
    source: shepd-2025#2.23
    when: {supply.voltage: EHV}
    then: {methodology: EDCM}

  - id: methodology.hv-substation
    says: An HV site that is metered at the substation is charged under the EHV methodology, unless the statement has an HV Sub tariff.
    source: shepd-2025#Appendix 2 1.22
    overrides: methodology.common
    when: {supply.voltage: HV, supply.substation: yes, statement.hv_sub_tariff: {not: yes}}
    then: {methodology: EDCM}

  - id: methodology.kept-out-of-cdcm
    says: Where there is an HV Sub tariff, an HV site on an EHV LLFC is taken to be one that was left out of the CDCM.
    source: shepd-2010#2.8
    basis: reading
    overrides: methodology.common
    when: {supply.voltage: HV, statement.hv_sub_tariff: yes, implied.voltage: EHV, supply.substation: yes}
    then: {methodology: EDCM}

  - id: methodology.listed
    says: A site that Annex 2 lists is charged under the EHV methodology.
    source: shepd-2025#2.23
    overrides: [methodology.ehv, methodology.hv-substation, methodology.kept-out-of-cdcm]
    when: {listed.direction: given}
    then: {methodology: EDCM}

examples_given: {decidable: yes, supply.voltage: HV, supply.substation: no}
examples:
  - {name: HV, expect: {methodology: CDCM}}
  - {name: LV Sub, given: {supply.voltage: LV, supply.substation: yes}, expect: {methodology: CDCM}}
  - {name: EHV, given: {supply.voltage: EHV}, expect: {methodology: EDCM}}
  - {name: HV at the substation, given: {supply.substation: yes}, expect: {methodology: EDCM}}
  - {name: HV at the substation in 2010, given: {supply.substation: yes, statement.hv_sub_tariff: yes}, expect: {methodology: CDCM}}
  - {name: A listed HV site, given: {listed.direction: import}, expect: {methodology: EDCM}}
  - name: HV on an EHV LLFC in 2010
    given: {supply.substation: yes, statement.hv_sub_tariff: yes, implied.voltage: EHV}
    expect: {methodology: EDCM}

# Asked only by `duos dispute --start`.
question: Which ground fits a finding?
decides: [suggested_ground]
applies_when: {finding.code: given}

rules:
  - id: suggest.nothing
    says: A finding about the file or the code, and not about the charge, gives no ground for a request.
    source: duos
    then: {suggested_ground: blank}

  - id: suggest.metering-data
    says: The settlement details, and whether premises are domestic, are the supplier's metering information.
    source: shepd-2025#2.60
    basis: reading
    overrides: suggest.nothing
    when: {finding.code: [TARIFF_WRONG, TARIFF_REVIEW, COMBINATION_INVALID]}
    then: {suggested_ground: metering_data}

  - id: suggest.direction
    says: A tariff for the other direction is a matter of import or export details.
    source: shepd-2025#2.62
    overrides: suggest.metering-data
    when: {finding.code: [TARIFF_WRONG, TARIFF_REVIEW], finding.differs: direction}
    then: {suggested_ground: import_export}

  - id: suggest.voltage
    says: A tariff for another voltage is a matter of the voltage of connection.
    source: shepd-2025#2.62
    overrides: suggest.metering-data
    when: {finding.code: [TARIFF_WRONG, TARIFF_REVIEW], finding.differs: voltage}
    then: {suggested_ground: voltage}

  - id: suggest.location
    says: A substation tariff for a site metered elsewhere is a matter of the metering location.
    source: shepd-2025#2.62
    overrides: suggest.metering-data
    when: {finding.code: [TARIFF_WRONG, TARIFF_REVIEW], finding.differs: substation}
    then: {suggested_ground: metering_location}

  - id: suggest.lv-sub
    says: A site metered at the substation may be eligible for an LV Sub tariff.
    source: shepd-2025#2.62
    overrides: suggest.location
    when: {finding.code: [TARIFF_WRONG, TARIFF_REVIEW], finding.differs: substation, finding.at_substation: yes}
    then: {suggested_ground: lv_substation}

  - id: suggest.band
    says: A wrong or doubtful band is a matter of the residual charging band.
    source: shepd-2025#2.62
    overrides: suggest.nothing
    when: {finding.code: [BAND_WRONG, BAND_REVIEW]}
    then: {suggested_ground: band}

  - id: suggest.non-final-demand
    says: A residual charge that disagrees with a certificate is a matter of Non-Final Demand.
    source: shepd-2025#10.9
    overrides: suggest.nothing
    when: {finding.code: [RESIDUAL_WRONG, NO_RESIDUAL_UNEVIDENCED]}
    then: {suggested_ground: non_final_demand}

  - id: suggest.backup
    says: A residual charge that disagrees with Back-up evidence is a matter of Back-up.
    source: shepd-2025#11.8
    overrides: suggest.non-final-demand
    when: {finding.code: RESIDUAL_WRONG, finding.backup: yes}
    then: {suggested_ground: backup}

examples_given: {finding.code: TARIFF_WRONG}
examples:
  - {name: A closed code, given: {finding.code: LLFC_CLOSED}}
  - {name: A business on a domestic tariff, given: {finding.differs: other}, expect: {suggested_ground: metering_data}}
  - {name: An export on an import tariff, given: {finding.differs: direction}, expect: {suggested_ground: import_export}}
  - {name: LV on an HV tariff, given: {finding.differs: voltage}, expect: {suggested_ground: voltage}}
  - {name: On LV Sub but metered elsewhere, given: {finding.differs: substation}, expect: {suggested_ground: metering_location}}
  - {name: Metered at the substation, given: {finding.differs: substation, finding.at_substation: yes}, expect: {suggested_ground: lv_substation}}
  - {name: A wrong band, given: {finding.code: BAND_WRONG}, expect: {suggested_ground: band}}
  - {name: A certificate, given: {finding.code: RESIDUAL_WRONG}, expect: {suggested_ground: non_final_demand}}
  - {name: Back-up evidence, given: {finding.code: RESIDUAL_WRONG, finding.backup: yes}, expect: {suggested_ground: backup}}

question: Does the supply meet the conditions of its tariff, and what was assumed about it?
collects: findings
applies_when: {decidable: yes}

rules:
  - id: supply.no-tariff
    says: Facts for which no tariff is published cannot all be right.
    source: shepd-2025#Annex 1
    basis: reading
    when: {kind: blank}
    finding:
      code: FACTS_CONFLICT
      level: error
      owner: distributor
      problem: "No tariff is published for these facts: {supply.unmetered in words} {supply.direction} at {supply.voltage}, with {billing in words} billing."
      remedy: Check them with the distributor, and the settlement details with the supplier.

  - id: supply.assumed
    says: A fact taken from the registered LLFC cannot be used to check it.
    source: duos
    when: {assumed.facts: given}
    finding:
      code: FACT_ASSUMED
      level: info
      owner: you
      problem: "Taken from the LLFC, and so not checked: {assumed.facts}."
      remedy: State them to have them checked.

  - id: supply.protection-assumed
    says: A site-specific MPAN on an aggregated LLFC is either protected or on the wrong tariff.
    source: shepd-2025#2.19
    basis: reading
    overrides: supply.assumed
    when: {assumed.facts: given, assumed.transitional: yes, supply.transitional: yes}
    finding:
      code: FACT_ASSUMED
      level: review
      owner: supplier
      problem: "Taken from the LLFC, and so not checked: {assumed.facts}. Without transitional protection the tariff is wrong."
      remedy: Ask the supplier whether the site is protected, and state transitional.

  - id: supply.primary-unknown
    says: A related MPAN's charge supplements that of a primary MPAN.
    source: shepd-2025#2.13
    when: {kind: [domestic_related, non_domestic_related, domestic_off_peak, small_off_peak], primary_mpan: blank}
    finding:
      code: PRIMARY_UNKNOWN
      level: review
      owner: supplier
      problem: No primary MPAN is given for this related MPAN.
      remedy: Ask the supplier for it, and add primary_mpan.
      asks: [primary_mpan]

  - id: supply.off-peak-closed
    says: Where the statement says so, off-peak terms are only for MPANs that are already on them.
    source: shepd-2025#Additional Notes
    when:
      registration: yes
      statement.own: yes
      statement.off_peak_closed: yes
      kind: [domestic_related, non_domestic_related, domestic_off_peak, small_off_peak]
    finding:
      code: OFF_PEAK_CLOSED
      level: error
      owner: supplier
      problem: "{statement.name} closes off-peak terms to MPANs that are not already on them."
      remedy: The supplier must register a new MPAN as an ordinary one.

  - id: supply.related-not-aggregated
    says: Only aggregated imports have a related tariff.
    source: shepd-2025#2.13
    basis: reading
    when: {related: yes, billing: site_specific, supply.direction: import}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The MPAN is marked as related, but a site-specific MPAN has no related tariff.
      remedy: Ask the supplier to confirm how it is settled.

  - id: supply.related-without-tariff
    says: Before April 2022, only profile classes 1 to 4 have a related tariff.
    source: spd-2017#2.17
    basis: reading
    when: {related: yes, kind: [lv_medium, lv_sub_medium, hv_medium, network_domestic, network_non_domestic]}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The MPAN is marked as related, but {tariff.kind} has no related tariff.
      remedy: Ask the supplier to confirm how it is settled.

  - id: supply.primary-of-unrelated
    says: Only a related MPAN has a primary.
    source: shepd-2025#2.13
    basis: reading
    when: {billing: aggregated, supply.direction: import, supply.unmetered: no, primary_mpan: given, assumed.related: yes, supply.related: no}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: A primary MPAN is given, but the LLFC is not one for a related MPAN.
      remedy: Ask the supplier whether the MPAN is a related one, and state related.

  - id: supply.half-hourly-profile
    says: Profile class 0 is for half-hourly settlement, which classes A and B are not in.
    source: shepd-2025#Appendix 2 1.9
    when: {supply.class: [A, B], profile_class: "00"}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: Profile class 00 is half-hourly, but measurement class {supply.class} is not.
      remedy: Ask the supplier to correct the one that is wrong, or state migrated if the MPAN has moved.

  - id: supply.domestic-on-business-profile
    says: Profile classes 3 to 8 are for non-domestic premises.
    source: shepd-2025#Appendix 2 1.9
    when: {supply.class: A, supply.direction: import, domestic: yes, profile_class: ["03", "04", "05", "06", "07", "08"]}
    finding: &profile_and_use
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: Profile class {profile_class} is not for {domestic in words} premises.
      remedy: Ask the supplier to correct the one that is wrong.

  - id: supply.business-on-domestic-profile
    says: Profile classes 1 and 2 are for domestic premises.
    source: shepd-2025#Appendix 2 1.9
    when: {supply.class: A, supply.direction: import, domestic: no, profile_class: ["01", "02"]}
    finding: *profile_and_use

  - id: supply.lv-tariff-above-lv
    says: The domestic, aggregated and unmetered tariffs are for LV connections.
    source: shepd-2025#2.29
    basis: reading
    when:
      kind: [
        domestic, domestic_related, non_domestic, non_domestic_related, unmetered, domestic_unrestricted,
        domestic_two_rate, domestic_off_peak, small_unrestricted, small_two_rate, small_off_peak, network_domestic,
        network_non_domestic, ums, ums_a, ums_b, ums_c, ums_d, ums_hh]
      supply.voltage: HV
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: distributor
      problem: "{tariff.kind} is meant for LV, but the site is at HV."
      remedy: Ask the distributor to confirm the voltage and the tariff.

  - id: supply.listed-at-lv
    says: A site that Annex 2 lists is seldom connected at LV.
    source: shepd-2025#2.23
    basis: reading
    when: {listed.direction: given, supply.voltage: LV}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: distributor
      problem: The schedule lists this as a Designated EHV site, but its voltage is given as LV.
      remedy: Ask the distributor to confirm the voltage.

  - id: supply.listed-as-import
    says: An MPAN that Annex 2 lists only as an import should not be an export.
    source: shepd-2025#Annex 2
    basis: reading
    when: {listed.direction: import, direction: export}
    finding: &listed_otherwise
      code: FACT_DOUBTFUL
      level: review
      owner: distributor
      problem: The schedule lists this EHV site's MPAN or MSID for {listed.direction}, but its direction is given as {direction}.
      remedy: Check the direction, then ask the distributor to confirm it.

  - id: supply.listed-as-export
    says: An MPAN that Annex 2 lists only as an export should not be an import.
    source: shepd-2025#Annex 2
    basis: reading
    when: {listed.direction: export, direction: import}
    finding: *listed_otherwise

  - id: supply.ct-before-evidence
    says: The schedules show CT sites on the aggregated tariffs only from April 2025.
    source: shepd-2025#Annex 1
    basis: reading
    when: {kind: [domestic, non_domestic], billing: site_specific, on: {below: ct_on_aggregated_tariffs_from}}
    finding:
      code: TARIFF_REVIEW
      level: review
      owner: distributor
      problem: We put this site-specific MPAN on {tariff.kind}, but that year's schedules do not show that it could be.
      remedy: Ask the distributor to confirm the tariff.

  - id: supply.several-residences
    says: A supply to several residences is generally domestic only up to a maximum demand.
    source: shepd-2025#Additional Notes
    when: {statement.limits_residences: yes, supply.domestic: yes, residences: {above: 1}, max_demand_kw: {above: several_residences_limit}}
    finding:
      code: RESIDENCES_OVER_LIMIT
      level: review
      owner: distributor
      problem: The supply serves several residences, and its maximum demand is above the limit for a domestic tariff.
      remedy: Ask the distributor whether a non-domestic tariff applies.

  - id: supply.residences-demand-unknown
    says: Whether a supply to several residences is domestic cannot be checked without its maximum demand.
    source: shepd-2025#Additional Notes
    when: {statement.limits_residences: yes, supply.domestic: yes, residences: {above: 1}, max_demand_kw: blank}
    finding:
      code: RESIDENCES_NOT_CHECKED
      level: review
      owner: you
      problem: The supply serves several residences, so it is domestic only up to a maximum demand.
      remedy: Give max_demand_kw.
      asks: [max_demand_kw]

  - id: supply.b-to-d
    says: Where the statement says so, a supply moves from class B to class D only on 1 April.
    source: spd-2017#2.30
    when: {statement.unmetered_change_in_april: yes, previous_measurement_class: B, measurement_class: D, start_day_of_charging_year: {above: 1}}
    finding: &class_change
      code: CLASS_CHANGE_DATE
      level: error
      owner: supplier
      problem: The change from class {previous_measurement_class} to {measurement_class} does not start on 1 April.
      remedy: The supplier must agree it with the distributor from a 1 April.

  - id: supply.d-to-b
    says: Where the statement says so, a supply moves from class D to class B only on 1 April.
    source: spd-2017#2.30
    when: {statement.unmetered_change_in_april: yes, previous_measurement_class: D, measurement_class: B, start_day_of_charging_year: {above: 1}}
    finding: *class_change

  - id: supply.private-network-unstated
    says: Where the statement is silent on a private network arrangement, who is charged must be agreed.
    source: duos
    when: {charged_to: unstated}
    finding:
      code: PRIVATE_NETWORK_UNSTATED
      level: review
      owner: distributor
      problem: "{statement.name} does not say who is charged under this private network arrangement."
      remedy: Ask the distributor.

  - id: supply.private-network-not-half-hourly
    says: Under difference or shared metering, a customer inside the network needs a half-hourly meter.
    source: [shepd-2025#2.85, shepd-2025#2.86]
    when: {statement.private_networks: yes, private_network: [difference, shared], private_network_role: embedded, supply.class: [A, B]}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: Under {private_network in words}, this MPAN needs a half-hourly meter, but it is in class {supply.class}.
      remedy: Ask the supplier to confirm the metering.

  - id: supply.full-settlement-boundary
    says: Under full settlement metering, the boundary has no settlement meter.
    source: shepd-2025#2.83
    when: {statement.private_networks: yes, private_network: full_settlement, private_network_role: boundary}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: distributor
      problem: The MPAN is marked as a private network's boundary, but full settlement metering has no boundary MPAN.
      remedy: Ask the distributor how the network is metered.

  - id: supply.exempt-in-part
    says: An exempt site that has raised its export capacity may be charged for the increase.
    source: shepd-2025#2.69
    when: {exemption: exempt, exempt_mec_kva: given}
    finding:
      code: EXEMPT_IN_PART
      level: info
      owner: nobody
      problem: The generation exemption covers only the exempt export capacity.
      remedy: Expect charges on any capacity above that.

  - id: supply.two-codes
    says: An MPAN that has not migrated should not have a DUoS Tariff ID that differs from its LLFC.
    source: registration-extracts
    basis: reading
    when: {same_codes: no, supply.migrated: {not: yes}}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: you
      problem: The LLFC and the DUoS Tariff ID differ. The LLFC was used, as the row does not show migration.
      remedy: If the MPAN has migrated, give migrated or market_segment.
      asks: [migrated, market_segment]

  - id: supply.segment-not-migrated
    says: An MPAN that has not migrated should have no market segment.
    source: registration-extracts
    basis: reading
    when: {supply.migrated: no, market_segment: given}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The MPAN is marked as not migrated, but has a market segment.
      remedy: Ask the supplier whether it has migrated.

  - id: supply.smart-on-site-specific
    says: An MPAN in the Smart market segment is seldom billed site by site.
    source: registration-extracts
    basis: reading
    when: {market_segment: smart, assumed.billing: yes, billing: site_specific, supply.unmetered: no}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The MPAN is in the Smart market segment, but its DUoS Tariff ID is for a site with current transformers.
      remedy: Ask the supplier for the connection type, and give connection_type.
      asks: [connection_type]

  - id: supply.metered-segment-on-unmetered
    says: An MPAN in the Smart or Advanced market segment has a meter.
    source: registration-extracts
    basis: reading
    when: {market_segment: [smart, advanced], supply.unmetered: yes}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The MPAN is in the {market_segment in words} market segment, but is otherwise shown as unmetered.
      remedy: Ask the supplier for the connection type, and give connection_type.
      asks: [connection_type]

  - id: supply.stays-on-substation
    says: A customer that is already on a substation tariff stays on it.
    source: [shepd-2010#Table 3, shepd-2010#Table 4]
    when: {keeps_location: yes, implied.substation: yes}
    finding:
      code: SUBSTATION_KEPT
      level: info
      owner: nobody
      problem: The site is not metered at the substation, but as an existing customer it keeps its substation tariff.
      remedy: Nothing need be done.

  - id: supply.may-request-substation
    says: An existing customer that is metered at the substation moves to a substation tariff only on request.
    source: [shepd-2010#Table 3, shepd-2010#Table 4]
    when: {keeps_location: yes, implied.substation: no}
    finding:
      code: SUBSTATION_KEPT
      level: review
      owner: customer
      problem: The site is metered at the substation, but as an existing customer it moves to a substation tariff only on request.
      remedy: Ask the distributor for the move, or give substation_requested if it has been agreed.
      asks: [substation_requested]

  - id: supply.existing-customer-assumed
    says: Only a customer from before April 2010 keeps a tariff that does not match where it is metered.
    source: [shepd-2010#Table 3, shepd-2010#Table 4]
    overrides: [supply.stays-on-substation, supply.may-request-substation]
    when: {keeps_location: yes, first_connected: blank}
    finding:
      code: SUBSTATION_KEPT
      level: review
      owner: you
      problem: The tariff does not match where the site is metered, which is right only for a customer from before April 2010.
      remedy: Give first_connected.
      asks: [first_connected]

  - id: supply.whole-current-on-other
    says: An LLFC that is not for aggregated, metered supplies is in doubt on a whole-current connection.
    source: duos
    when: {assumed.billing: yes, connection_type: W, billing: site_specific}
    finding: &type_and_llfc
      code: TARIFF_REVIEW
      level: review
      owner: supplier
      problem: The LLFC is seldom right for a connection of {connection_type in words}.
      remedy: Ask the supplier for the measurement class, and give measurement_class.
      asks: [measurement_class]

  - id: supply.transformers-on-other
    says: An LLFC for aggregated, non-domestic supplies is in doubt on a connection with current transformers.
    source: duos
    when: {assumed.billing: yes, connection_type: [L, H, E], billing: aggregated, kind: {not: domestic}}
    finding: *type_and_llfc

  - id: supply.meter-on-unmetered
    says: An unmetered LLFC is in doubt on a connection with a meter.
    source: duos
    when: {assumed.billing: yes, connection_type: [W, L, H, E], supply.unmetered: yes}
    finding: *type_and_llfc

  - id: supply.no-meter-on-metered
    says: A metered LLFC is in doubt on an unmetered connection.
    source: duos
    when: {assumed.billing: yes, connection_type: U, supply.unmetered: no}
    finding: *type_and_llfc

  - id: supply.business-on-class-f
    says: An LLFC for class F is in doubt at non-domestic premises.
    source: duos
    when: {assumed.billing: yes, supply.class: F, domestic: no}
    finding: &use_and_llfc
      code: TARIFF_REVIEW
      level: review
      owner: supplier
      problem: The LLFC is not for {domestic in words} premises.
      remedy: Ask the supplier for the measurement class, and give measurement_class.
      asks: [measurement_class]

  - id: supply.home-on-class-g
    says: An LLFC for class G is in doubt at domestic premises.
    source: duos
    when: {assumed.billing: yes, supply.class: G, domestic: yes}
    finding: *use_and_llfc

examples_given: {decidable: yes, kind: domestic, billing: aggregated, supply.direction: import, supply.voltage: LV}
examples:
  - {name: An ordinary home, given: {supply.class: A, domestic: yes, profile_class: "01", registration: yes}}
  - {name: No tariff fits, given: {kind: blank}, raises: supply.no-tariff}
  - {name: No protection assumed, given: {assumed.facts: transitional, assumed.transitional: yes, supply.transitional: no}, raises: supply.assumed}
  - {name: Protection assumed, given: {assumed.facts: transitional, assumed.transitional: yes, supply.transitional: yes}, raises: supply.protection-assumed}
  - {name: Related with no primary, given: {kind: domestic_related}, raises: supply.primary-unknown}
  - {name: Already on off-peak terms, given: {kind: domestic_related, primary_mpan: "1700000000014", statement.own: yes, statement.off_peak_closed: yes}}
  - name: New to off-peak terms
    given: {kind: domestic_related, primary_mpan: "1700000000014", statement.own: yes, statement.off_peak_closed: yes, registration: yes}
    raises: supply.off-peak-closed
  - {name: Related but site-specific, given: {kind: lv, billing: site_specific, related: yes}, raises: supply.related-not-aggregated}
  - {name: A home on profile class 3, given: {supply.class: A, domestic: yes, profile_class: "03"}, raises: supply.domestic-on-business-profile}
  - {name: A shop on profile class 1, given: {supply.class: A, domestic: no, profile_class: "01"}, raises: supply.business-on-domestic-profile}
  - {name: A home at HV, given: {supply.voltage: HV}, raises: supply.lv-tariff-above-lv}
  - {name: A listed site at LV, given: {kind: ehv, listed.direction: import}, raises: supply.listed-at-lv}
  - {name: A domestic CT site in March 2025, on: 2025-03-31, given: {billing: site_specific}, raises: supply.ct-before-evidence}
  - {name: A domestic CT site in April 2025, on: 2025-04-01, given: {billing: site_specific}}
  - {name: One large residence, given: {statement.limits_residences: yes, supply.domestic: yes, residences: 1, max_demand_kw: 26}}
  - {name: One residence of unknown demand, given: {statement.limits_residences: yes, supply.domestic: yes, residences: 1}}
  - {name: Two residences at 25 kW, given: {statement.limits_residences: yes, supply.domestic: yes, residences: 2, max_demand_kw: 25}}
  - {name: Two residences at 26 kW, given: {statement.limits_residences: yes, supply.domestic: yes, residences: 2, max_demand_kw: 26}, raises: supply.several-residences}
  - {name: Two residences of unknown demand, given: {statement.limits_residences: yes, supply.domestic: yes, residences: 2}, raises: supply.residences-demand-unknown}
  - {name: B to D on 1 April, given: {statement.unmetered_change_in_april: yes, previous_measurement_class: B, measurement_class: D, effective_from: 2017-04-01}}
  - {name: B to D on 2 April, given: {statement.unmetered_change_in_april: yes, previous_measurement_class: B, measurement_class: D, effective_from: 2017-04-02}, raises: supply.b-to-d}
  - {name: D to B on 1 April, given: {statement.unmetered_change_in_april: yes, previous_measurement_class: D, measurement_class: B, effective_from: 2017-04-01}}
  - {name: D to B on 2 April, given: {statement.unmetered_change_in_april: yes, previous_measurement_class: D, measurement_class: B, effective_from: 2017-04-02}, raises: supply.d-to-b}
  - {name: The statement is silent, given: {charged_to: unstated}, raises: supply.private-network-unstated}
  - {name: An exempt site has grown, given: {exemption: exempt, exempt_mec_kva: 5000}, raises: supply.exempt-in-part}
  - {name: An unrestricted home at HV, given: {kind: domestic_unrestricted, supply.voltage: HV}, raises: supply.lv-tariff-above-lv}
  - {name: Related on profile class 5 in 2017, given: {kind: lv_medium, related: yes}, raises: supply.related-without-tariff}
  - name: A primary is named on an ordinary LLFC
    given: {supply.unmetered: no, primary_mpan: "1700000000014", assumed.related: yes, supply.related: no}
    raises: supply.primary-of-unrelated
  - {name: Class A on profile class 0, given: {supply.class: A, profile_class: "00"}, raises: supply.half-hourly-profile}
  - {name: A listed import marked as export, given: {supply.voltage: EHV, listed.direction: import, direction: export}, raises: supply.listed-as-import}
  - {name: A listed export marked as import, given: {supply.voltage: EHV, listed.direction: export, direction: import}, raises: supply.listed-as-export}
  - name: Class A under difference metering
    given: {statement.private_networks: yes, private_network: difference, private_network_role: embedded, supply.class: A}
    raises: supply.private-network-not-half-hourly
  - name: A boundary under full settlement
    given: {statement.private_networks: yes, private_network: full_settlement, private_network_role: boundary}
    raises: supply.full-settlement-boundary
  - {name: Two codes and no sign of migration, given: {llfc: N13, duos_tariff_id: L02}, raises: supply.two-codes}
  - {name: Two codes after migration, given: {llfc: N13, duos_tariff_id: L02, supply.migrated: yes}}
  - {name: A segment before migration, given: {supply.migrated: no, market_segment: smart}, raises: supply.segment-not-migrated}
  - name: The Smart segment on a site-specific code
    given: {kind: lv, market_segment: smart, assumed.billing: yes, billing: site_specific, supply.unmetered: no}
    raises: supply.smart-on-site-specific
  - {name: The Advanced segment on an unmetered code, given: {market_segment: advanced, supply.unmetered: yes}, raises: supply.metered-segment-on-unmetered}
  - {name: An old site on LV Sub, given: {keeps_location: yes, implied.substation: yes, first_connected: 2001-01-01}, raises: supply.stays-on-substation}
  - {name: An old site that could be, given: {keeps_location: yes, implied.substation: no, first_connected: 2001-01-01}, raises: supply.may-request-substation}
  - {name: A site of unknown age, given: {keeps_location: yes, implied.substation: no}, raises: supply.existing-customer-assumed}
  - {name: Whole current on a site-specific code, given: {kind: lv, assumed.billing: yes, connection_type: W, billing: site_specific}, raises: supply.whole-current-on-other}
  - {name: Transformers on an aggregated code, given: {kind: non_domestic, assumed.billing: yes, connection_type: L}, raises: supply.transformers-on-other}
  - {name: A meter on an unmetered code, given: {assumed.billing: yes, connection_type: W, supply.unmetered: yes}, raises: supply.meter-on-unmetered}
  - {name: No meter on a metered code, given: {assumed.billing: yes, connection_type: U, supply.unmetered: no}, raises: supply.no-meter-on-metered}
  - {name: A shop on a class F code, given: {assumed.billing: yes, supply.class: F, domestic: no}, raises: supply.business-on-class-f}
  - {name: A home on a class G code, given: {assumed.billing: yes, supply.class: G, domestic: yes}, raises: supply.home-on-class-g}

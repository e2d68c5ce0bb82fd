question: Is the MPAN billed on aggregated or site-specific data, and is it unmetered?
decides: [billing, supply.unmetered, supply.class, assumed.billing]
applies_when: {decidable: yes, settled_by: given}

rules:
  - id: billing.aggregated-class
    says: Measurement classes A, F and G are billed on aggregated data.
    source: [shepd-2025#2.3, shepd-2010#3.1, shepd-2010#3.3, shepd-2010#3.5]
    when: {settled_by: class, measurement_class: [A, F, G]}
    then: {billing: aggregated, supply.unmetered: no, supply.class: {same_as: measurement_class}}

  - id: billing.class-b
    says: Measurement class B is unmetered and billed on aggregated data.
    source: [shepd-2025#2.3, shepd-2010#3.9]
    when: {settled_by: class, measurement_class: B}
    then: {billing: aggregated, supply.unmetered: yes, supply.class: B}

  - id: billing.site-specific-class
    says: Measurement classes C and E are billed site by site.
    source: shepd-2025#2.4
    when: {settled_by: class, measurement_class: [C, E]}
    then: {billing: site_specific, supply.unmetered: no, supply.class: {same_as: measurement_class}}

  - id: billing.class-d
    says: Measurement class D is unmetered and billed site by site.
    source: [shepd-2025#2.4, shepd-2010#3.9]
    when: {settled_by: class, measurement_class: D}
    then: {billing: site_specific, supply.unmetered: yes, supply.class: D}

  - id: billing.whole-current
    says: Connection type W is billed on aggregated data.
    source: sepd-embedded-2025#2.3
    when: {settled_by: type, connection_type: W}
    then: {billing: aggregated, supply.unmetered: no}

  - id: billing.current-transformer
    says: Connection types L, H and E are billed site by site.
    source: sepd-embedded-2025#2.4
    when: {settled_by: type, connection_type: [L, H, E]}
    then: {billing: site_specific, supply.unmetered: no}

  - id: billing.type-u
    says: Connection type U is unmetered and billed site by site.
    source: sepd-embedded-2025#2.4
    when: {settled_by: type, connection_type: U}
    then: {billing: site_specific, supply.unmetered: yes}

  - id: billing.type-unknown
    says: A migrated MPAN cannot be placed without its connection type, or a DUoS Tariff ID whose meaning is known.
    source: sepd-embedded-2025#2.4
    when: {settled_by: type, connection_type: blank}
    needs: [connection_type]

  - id: billing.profile-class
    says: With no class given, profile classes 1 to 8 mean class A.
    source: shepd-2025#Appendix 2 1.9
    basis: reading
    when:
      settled_by: class
      measurement_class: blank
      profile_class: {not: ["00", blank]}
      connection_type: {not: U}
      implied.unmetered: {not: yes}
    then: {billing: aggregated, supply.unmetered: no, supply.class: A}

  - id: billing.profile-class-unmetered-llfc
    says: With no class given, profile classes 1 to 8 on an unmetered LLFC mean class B.
    source: shepd-2025#Appendix 2 1.10
    basis: reading
    when:
      settled_by: class
      measurement_class: blank
      profile_class: {not: ["00", blank]}
      connection_type: {not: U}
      implied.unmetered: yes
    then: {billing: aggregated, supply.unmetered: yes, supply.class: B, assumed.billing: yes}

  - id: billing.profile-class-unmetered-type
    says: With no class given, profile classes 1 to 8 on an unmetered connection mean class B.
    source: shepd-2025#Appendix 2 1.10
    basis: reading
    when: {settled_by: class, measurement_class: blank, profile_class: {not: ["00", blank]}, connection_type: U}
    then: {billing: aggregated, supply.unmetered: yes, supply.class: B}

  - id: billing.unmetered-ssc
    says: With no class given, profile classes 1 to 8 with an unmetered SSC mean class B.
    source: workbooks#SSC unit rate lookup
    basis: reading
    overrides: [billing.profile-class, billing.profile-class-unmetered-llfc, billing.profile-class-unmetered-type]
    when: {settled_by: class, measurement_class: blank, profile_class: {not: ["00", blank]}, ssc.decode: unmetered}
    then: {billing: aggregated, supply.unmetered: yes, supply.class: B}

  - id: billing.metered-ssc
    says: With no class given, profile classes 1 to 8 with an SSC that is not an unmetered one mean class A.
    source: workbooks#SSC unit rate lookup
    basis: reading
    overrides: [billing.profile-class, billing.profile-class-unmetered-llfc]
    when:
      settled_by: class
      measurement_class: blank
      profile_class: {not: ["00", blank]}
      connection_type: {not: U}
      ssc.decode: [ordinary, off_peak, generation]
    then: {billing: aggregated, supply.unmetered: no, supply.class: A}

  - id: billing.class-unknown
    says: A half-hourly MPAN may be billed either way, so it cannot be placed without its class, or an LLFC whose meaning is known.
    source: shepd-2025#2.2
    when: {settled_by: class, measurement_class: blank, profile_class: ["00", blank]}
    needs: [measurement_class]

  - id: billing.class-from-llfc
    says: With no class or connection type, the billing approach is taken from the registered LLFC.
    source: duos
    overrides: billing.class-unknown
    when: {settled_by: class, measurement_class: blank, profile_class: ["00", blank], suggested.billing: given}
    then:
      billing: {same_as: suggested.billing}
      supply.unmetered: {same_as: suggested.unmetered}
      supply.class: {same_as: implied.class}
      assumed.billing: yes

  - id: billing.smart-segment
    says: With nothing else to go by, an MPAN in the Smart market segment is taken to be whole current.
    source: registration-extracts
    basis: reading
    overrides: billing.type-unknown
    when: {settled_by: type, connection_type: blank, market_segment: smart}
    then: {billing: aggregated, supply.unmetered: no}

  - id: billing.type-from-llfc
    says: With no connection type, a migrated MPAN's billing approach is taken from its DUoS Tariff ID.
    source: duos
    overrides: billing.smart-segment
    when: {settled_by: type, connection_type: blank, suggested.billing: given}
    then: {billing: {same_as: suggested.billing}, supply.unmetered: {same_as: suggested.unmetered}, assumed.billing: yes}

  - id: billing.unmetered-segment
    says: An MPAN in the Unmetered market segment is of connection type U, and is billed site by site.
    source: [sepd-embedded-2025#2.4, registration-extracts]
    basis: reading
    overrides: billing.type-from-llfc
    when: {settled_by: type, connection_type: blank, market_segment: unmetered}
    then: {billing: site_specific, supply.unmetered: yes}

  - id: billing.cva
    says: A CVA site has no measurement class, and is billed site by site as class C is.
    source: [shepd-2025#2.16, spd-2017#2.24]
    overrides: billing.class-from-llfc
    when: {settled_by: class, measurement_class: blank, profile_class: ["00", blank], msid: given}
    then: {billing: site_specific, supply.unmetered: no, supply.class: C}

  - id: billing.ehv
    says: A site at EHV has only site-specific charges, so its class does not matter.
    source: shepd-2025#2.23
    basis: reading
    overrides: billing.cva
    when: {settled_by: class, measurement_class: blank, profile_class: ["00", blank], voltage: {not: [LV, HV, blank]}}
    then: {billing: site_specific, supply.unmetered: no}

  - id: billing.listed-site
    says: A site that Annex 2 lists is billed site by site.
    source: shepd-2025#2.23
    overrides: billing.ehv
    when: {settled_by: class, measurement_class: blank, profile_class: ["00", blank], listed.direction: given}
    then: {billing: site_specific, supply.unmetered: no}

  - id: billing.migrated-listed-site
    says: A migrated site that Annex 2 lists is billed site by site, so its connection type does not matter.
    source: shepd-2025#2.23
    overrides: billing.unmetered-segment
    when: {settled_by: type, connection_type: blank, listed.direction: given}
    then: {billing: site_specific, supply.unmetered: no}

examples_given: {decidable: yes, settled_by: class, implied.class: F}
examples:
  - {name: Class G, given: {measurement_class: G}, expect: {billing: aggregated, supply.unmetered: no, supply.class: G}}
  - {name: Class B, given: {measurement_class: B}, expect: {billing: aggregated, supply.unmetered: yes, supply.class: B}}
  - {name: Class E, given: {measurement_class: E}, expect: {billing: site_specific, supply.unmetered: no, supply.class: E}}
  - {name: Class D, given: {measurement_class: D}, expect: {billing: site_specific, supply.unmetered: yes, supply.class: D}}
  - {name: Type W, given: {settled_by: type, connection_type: W}, expect: {billing: aggregated, supply.unmetered: no}}
  - {name: Type H, given: {settled_by: type, connection_type: H}, expect: {billing: site_specific, supply.unmetered: no}}
  - {name: Type U, given: {settled_by: type, connection_type: U}, expect: {billing: site_specific, supply.unmetered: yes}}
  - name: Migrated with only a stale class
    given: {settled_by: type, measurement_class: G}
    expect: &undecided {billing: undecided, supply.unmetered: undecided, supply.class: undecided, assumed.billing: undecided}
  - {name: Profile class 3 alone, given: {profile_class: "03"}, expect: {billing: aggregated, supply.unmetered: no, supply.class: A}}
  - name: Profile class 8 on an unmetered LLFC
    given: {profile_class: "08", implied.unmetered: yes}
    expect: {billing: aggregated, supply.unmetered: yes, supply.class: B, assumed.billing: yes}
  - name: Profile class 1 on an unmetered connection
    given: {profile_class: "01", connection_type: U}
    expect: {billing: aggregated, supply.unmetered: yes, supply.class: B}
  - {name: A listed site, given: {listed.direction: import}, expect: {billing: site_specific, supply.unmetered: no}}
  - {name: Profile class 0 alone, given: {profile_class: "00"}, expect: *undecided}
  - name: Type W leaves its old class behind
    given: {settled_by: type, connection_type: W, measurement_class: G}
    expect: {billing: aggregated, supply.unmetered: no}
  - name: Type L leaves its old class behind
    given: {settled_by: type, connection_type: L, measurement_class: E}
    expect: {billing: site_specific, supply.unmetered: no}
  - name: Type U leaves its old class behind
    given: {settled_by: type, connection_type: U, measurement_class: B}
    expect: {billing: site_specific, supply.unmetered: yes}
  - {name: A CVA site, given: {msid: "1234", voltage: HV}, expect: {billing: site_specific, supply.unmetered: no, supply.class: C}}
  - {name: At EHV with no class, given: {voltage: EHV}, expect: {billing: site_specific, supply.unmetered: no}}
  - name: A listed site that has migrated
    given: {settled_by: type, measurement_class: C, listed.direction: import}
    expect: {billing: site_specific, supply.unmetered: no}
  - name: A bill's top line
    given: {profile_class: "00", implied.class: blank, suggested.billing: site_specific, suggested.unmetered: no}
    expect: {billing: site_specific, supply.unmetered: no, assumed.billing: yes}
  - name: An unmetered top line of 2017
    given: {suggested.billing: aggregated, suggested.unmetered: yes, implied.class: B}
    expect: {billing: aggregated, supply.unmetered: yes, supply.class: B, assumed.billing: yes}
  - {name: The Smart segment alone, given: {settled_by: type, measurement_class: A, market_segment: smart}, expect: {billing: aggregated, supply.unmetered: no}}
  - name: A migrated MPAN of an extract
    given: {settled_by: type, measurement_class: A, market_segment: advanced, suggested.billing: site_specific, suggested.unmetered: no}
    expect: {billing: site_specific, supply.unmetered: no, assumed.billing: yes}
  - name: The Unmetered segment on a metered code
    given: {settled_by: type, measurement_class: A, market_segment: unmetered, suggested.billing: aggregated, suggested.unmetered: no}
    expect: {billing: site_specific, supply.unmetered: yes}
  - name: An unmetered SSC on a metered LLFC
    given: {profile_class: "01", ssc.decode: unmetered}
    expect: {billing: aggregated, supply.unmetered: yes, supply.class: B}
  - name: A migrated MPAN on an unmetered code
    given: {settled_by: type, suggested.billing: aggregated, suggested.unmetered: yes}
    expect: {billing: aggregated, supply.unmetered: yes, assumed.billing: yes}
  - name: A metered SSC on an unmetered LLFC
    given: {profile_class: "01", ssc.decode: ordinary, implied.unmetered: yes}
    expect: {billing: aggregated, supply.unmetered: no, supply.class: A}

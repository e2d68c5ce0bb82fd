question: Are the premises domestic?
decides: [supply.domestic, assumed.domestic]
applies_when: {decidable: yes, supply.direction: import, supply.unmetered: no}

rules:
  - id: domestic.unknown
    says: A whole-current MPAN's tariff depends on the use of the premises.
    source: shepd-2025#2.3
    needs: [domestic]

  - id: domestic.site-specific
    says: With nothing to go by, a site-specific MPAN is non-domestic.
    source: duos
    overrides: domestic.unknown
    when: {billing: site_specific}
    then: {supply.domestic: no}

  - id: domestic.from-llfc
    says: A blank use of the premises is taken from the registered LLFC, unless that is an EHV site's, which holds for any use.
    source: duos
    overrides: domestic.site-specific
    when: {implied.domestic: given, implied.kind: {not: ehv}}
    then: {supply.domestic: {same_as: implied.domestic}, assumed.domestic: yes}

  - id: domestic.profile-1-2
    says: Profile classes 1 and 2 are domestic.
    source: shepd-2025#Appendix 2 1.9
    overrides: domestic.from-llfc
    when: {profile_class: ["01", "02"]}
    then: {supply.domestic: yes}

  - id: domestic.profile-3-8
    says: Profile classes 3 to 8 are non-domestic.
    source: shepd-2025#Appendix 2 1.9
    overrides: domestic.from-llfc
    when: {profile_class: {not: ["00", "01", "02", blank]}}
    then: {supply.domestic: no}

  - id: domestic.class-f
    says: Measurement class F is domestic.
    source: [shepd-2025#2.3, spd-2017#Glossary]
    overrides: [domestic.profile-1-2, domestic.profile-3-8]
    when: {measurement_class: F}
    then: {supply.domestic: yes}

  - id: domestic.class-g
    says: Measurement class G is non-domestic.
    source: [shepd-2025#2.3, spd-2017#Glossary]
    overrides: [domestic.profile-1-2, domestic.profile-3-8]
    when: {measurement_class: G}
    then: {supply.domestic: no}

  - id: domestic.migrated
    says: A migrated MPAN's old class and profile class may be stale, so its DUoS Tariff ID outranks them.
    source: registration-extracts
    basis: reading
    overrides: [domestic.class-f, domestic.class-g]
    when: {supply.migrated: yes, implied.domestic: given, implied.kind: {not: ehv}}
    then: {supply.domestic: {same_as: implied.domestic}, assumed.domestic: yes}

  - id: domestic.stated
    says: The use of the premises in the file is used.
    source: duos
    overrides: domestic.migrated
    when: {domestic: given}
    then: {supply.domestic: {same_as: domestic}}

examples_given: {decidable: yes, supply.direction: import, supply.unmetered: no, billing: aggregated}
examples:
  - {name: Whole current with nothing to go by, expect: {supply.domestic: undecided, assumed.domestic: undecided}}
  - {name: Site-specific with nothing to go by, given: {billing: site_specific}, expect: {supply.domestic: no}}
  - {name: A domestic LLFC, given: {implied.domestic: yes}, expect: {supply.domestic: yes, assumed.domestic: yes}}
  - {name: Profile class 2, given: {profile_class: "02"}, expect: {supply.domestic: yes}}
  - {name: Profile class 3 on a domestic LLFC, given: {profile_class: "03", implied.domestic: yes}, expect: {supply.domestic: no}}
  - {name: Class F, given: {measurement_class: F}, expect: {supply.domestic: yes}}
  - {name: Class G with a stale profile class, given: {measurement_class: G, profile_class: "01"}, expect: {supply.domestic: no}}
  - {name: A stated use, given: {domestic: yes, implied.domestic: no}, expect: {supply.domestic: yes}}
  - {name: A non-domestic LLFC, given: {implied.domestic: no}, expect: {supply.domestic: no, assumed.domestic: yes}}
  - {name: A stated business on a domestic LLFC, given: {domestic: no, implied.domestic: yes}, expect: {supply.domestic: no}}
  - name: An EHV LLFC says nothing of the use
    given: {billing: site_specific, implied.kind: ehv, implied.domestic: no}
    expect: {supply.domestic: no}
  - name: A migrated business with a stale profile class
    given: {supply.migrated: yes, profile_class: "01", implied.domestic: no}
    expect: {supply.domestic: no, assumed.domestic: yes}
  - name: A migrated home with a stale class
    given: {supply.migrated: yes, measurement_class: G, implied.domestic: yes}
    expect: {supply.domestic: yes, assumed.domestic: yes}

# A fact is a test only if another value of it would have called for another tariff.
question: Was the kind of tariff tested against a fact that did not come from the LLFC?
decides: [tested.kind]
applies_when: {checking: yes, decidable: yes, registered.state: [open, closed, described], kind: given}

rules:
  - id: tested-kind.not
    says: A tariff that was worked out from the LLFC alone has not been tested. Profile class 00 tests nothing.
    source: duos
    then: {tested.kind: no}

  - id: tested-kind.reactive
    says: Stated terms for reactive power test an export's tariff.
    source: duos
    overrides: tested-kind.not
    when: {no_reactive_charge: given, implied.no_reactive_charge: given}
    then: {tested.kind: yes}

  - id: tested-kind.related
    says: Stating whether the MPAN is a related one tests an aggregated tariff.
    source: duos
    overrides: tested-kind.reactive
    when: {related: given, implied.related: given}
    then: {tested.kind: yes}

  - id: tested-kind.substation
    says: A stated metering location tests a tariff that depends on it.
    source: duos
    overrides: tested-kind.related
    when: {substation: given, implied.substation: given}
    then: {tested.kind: yes}

  - id: tested-kind.use
    says: A stated use of the premises tests a domestic or non-domestic tariff.
    source: duos
    overrides: tested-kind.substation
    when: {statement.structure: {not: by_profile}, domestic: given, implied.domestic: given, kind: {not: ehv}}
    then: {tested.kind: yes}

  - id: tested-kind.direction
    says: A stated direction tests whether the tariff is for import or export.
    source: duos
    overrides: tested-kind.use
    when: {direction: given}
    then: {tested.kind: yes}

  - id: tested-kind.voltage
    says: A stated voltage tests the tariff's voltage.
    source: duos
    overrides: tested-kind.direction
    when: {voltage: given}
    then: {tested.kind: yes}

  - id: tested-kind.listed
    says: Annex 2 lists the MPAN beside its LLFC, which tests the code.
    source: duos
    overrides: tested-kind.voltage
    when: {listed.direction: given}
    then: {tested.kind: yes}

  - id: tested-kind.profile
    says: Profile classes 1 to 8 test how a metered MPAN is billed and whether it is domestic.
    source: duos
    overrides: tested-kind.listed
    when: {settled_by: class, profile_class: {not: ["00", blank]}, implied.unmetered: {not: yes}}
    then: {tested.kind: yes}

  - id: tested-kind.ssc
    says: An SSC that the schedule decodes tests whether the MPAN is unmetered, an export or a related one.
    source: duos
    overrides: tested-kind.profile
    when: {supply.class: [A, B], ssc.decode: given}
    then: {tested.kind: yes}

  - id: tested-kind.type
    says: A stated connection type tests the billing approach and the voltage.
    source: duos
    overrides: tested-kind.ssc
    when: {connection_type: given}
    then: {tested.kind: yes}

  - id: tested-kind.class
    says: A stated measurement class tests the billing approach.
    source: duos
    overrides: tested-kind.type
    when: {settled_by: class, measurement_class: given}
    then: {tested.kind: yes}

  - id: tested-kind.protection
    says: Stating whether a site-specific import is under transitional protection tests its tariff.
    source: duos
    overrides: tested-kind.class
    when: {transitional: given, billing: site_specific, implied.kind: [non_domestic, lv, lv_sub, hv]}
    then: {tested.kind: yes}

  - id: tested-kind.differs
    says: An LLFC of another kind than the facts call for has been tested, and has failed.
    source: duos
    overrides: tested-kind.protection
    when: {same_kind: no}
    then: {tested.kind: yes}

examples_given: {checking: yes, decidable: yes, registered.state: open, kind: lv, settled_by: class, statement.structure: banded}
examples:
  - {name: A half-hourly top line, given: {profile_class: "00"}, expect: {tested.kind: no}}
  - {name: Reactive terms, given: {no_reactive_charge: no, implied.no_reactive_charge: no}, expect: {tested.kind: yes}}
  - {name: Not related, given: {related: no, implied.related: no}, expect: {tested.kind: yes}}
  - {name: Not at a substation, given: {substation: no, implied.substation: no}, expect: {tested.kind: yes}}
  - {name: A location that the tariff ignores, given: {substation: no}, expect: {tested.kind: no}}
  - {name: A business, given: {domestic: no, implied.domestic: no}, expect: {tested.kind: yes}}
  - {name: A business at EHV, given: {kind: ehv, domestic: no, implied.domestic: no}, expect: {tested.kind: no}}
  - {name: An import, given: {direction: import}, expect: {tested.kind: yes}}
  - {name: A voltage, given: {voltage: LV}, expect: {tested.kind: yes}}
  - {name: A listed site, given: {listed.direction: import}, expect: {tested.kind: yes}}
  - {name: Profile class 3, given: {profile_class: "03"}, expect: {tested.kind: yes}}
  - {name: A migrated MPAN's old class and profile, given: {settled_by: type, measurement_class: A, profile_class: "03"}, expect: {tested.kind: no}}
  - {name: A connection type, given: {connection_type: L}, expect: {tested.kind: yes}}
  - {name: A measurement class, given: {measurement_class: C}, expect: {tested.kind: yes}}
  - {name: Any profile class fits an unmetered LLFC, given: {profile_class: "01", implied.unmetered: yes}, expect: {tested.kind: no}}
  - {name: An unmetered SSC, given: {supply.class: B, ssc.decode: unmetered}, expect: {tested.kind: yes}}
  - {name: No protection, given: {transitional: no, billing: site_specific, implied.kind: lv}, expect: {tested.kind: yes}}
  - {name: Another kind, given: {registered.kind: hv}, expect: {tested.kind: yes}}

# Used only where the row gives no measurement class, connection type or profile class from 1 to 8.
question: Which billing approach does the registered LLFC suggest?
decides: [suggested.billing, suggested.unmetered]
applies_when: {decidable: yes}

rules:
  - id: suggested.nothing
    says: An LLFC that is blank, of unknown meaning, or printed on both kinds of tariff suggests no billing approach.
    source: duos
    then: {suggested.billing: blank}

  - id: suggested.by-tariff
    says: Most tariffs are for one billing approach only.
    source: shepd-2025#Annex 1
    overrides: suggested.nothing
    when: {implied.billing: given}
    then: {suggested.billing: {same_as: implied.billing}, suggested.unmetered: no}

  - id: suggested.aggregated-or-ct
    says: An MPAN on an "Aggregated or CT" tariff is taken to be billed on aggregated data, as nearly all are.
    source: duos
    overrides: suggested.by-tariff
    when: {implied.kind: [domestic, non_domestic]}
    then: {suggested.billing: aggregated, suggested.unmetered: no}

  - id: suggested.protected
    says: Transitional protection is for sites that are billed site by site.
    source: shepd-2025#2.19
    overrides: suggested.aggregated-or-ct
    when: {implied.kind: non_domestic, transitional: {not: [no, blank]}}
    then: {suggested.billing: site_specific, suggested.unmetered: no}

  - id: suggested.at-hv
    says: A site at HV is taken to be billed site by site, unless it is registered as a related MPAN.
    source: sepd-embedded-2025#2.4
    basis: reading
    overrides: suggested.protected
    when: {statement.structure: [banded, unbanded], implied.kind: given, implied.related: {not: yes}, voltage: {not: [LV, EHV, blank]}}
    then: {suggested.billing: site_specific, suggested.unmetered: no}

  - id: suggested.unmetered
    says: An MPAN on the one unmetered tariff, with no profile class from 1 to 8, is taken to be billed site by site.
    source: shepd-2025#2.4
    basis: reading
    overrides: suggested.at-hv
    when: {implied.unmetered: yes}
    then: {suggested.billing: site_specific, suggested.unmetered: yes}

  - id: suggested.unmetered-by-tariff
    says: Before April 2022, each unmetered tariff is for one billing approach.
    source: spd-2017#Annex 1
    overrides: suggested.unmetered
    when: {implied.unmetered: yes, implied.billing: given}
    then: {suggested.billing: {same_as: implied.billing}, suggested.unmetered: yes}

examples_given: {decidable: yes, statement.structure: banded}
examples:
  - {name: No LLFC}
  - name: An LV Site Specific code
    given: {implied.kind: lv, implied.billing: site_specific}
    expect: &site_specific {suggested.billing: site_specific, suggested.unmetered: no}
  - name: An aggregated export code
    given: {implied.kind: lv_export_aggregated, implied.billing: aggregated}
    expect: &aggregated {suggested.billing: aggregated, suggested.unmetered: no}
  - {name: A domestic code, given: {implied.kind: domestic}, expect: *aggregated}
  - {name: A protected site, given: {implied.kind: non_domestic, transitional: yes}, expect: *site_specific}
  - {name: An aggregated code at HV, given: {implied.kind: non_domestic, voltage: HV}, expect: *site_specific}
  - {name: The unmetered code, given: {implied.unmetered: yes}, expect: {suggested.billing: site_specific, suggested.unmetered: yes}}
  - name: An earlier unmetered code
    given: {implied.unmetered: yes, implied.billing: aggregated}
    expect: {suggested.billing: aggregated, suggested.unmetered: yes}
  - name: An earlier half-hourly unmetered code
    given: {implied.unmetered: yes, implied.billing: site_specific}
    expect: {suggested.billing: site_specific, suggested.unmetered: yes}

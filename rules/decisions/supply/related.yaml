question: Is it a related (off-peak) MPAN?
decides: [supply.related, assumed.related]
applies_when: {decidable: yes, supply.direction: import, supply.unmetered: no, billing: aggregated}

rules:
  - id: related.not
    says: With nothing to go by, an MPAN is not a related one.
    source: duos
    then: {supply.related: no}

  - id: related.has-primary
    says: An MPAN that names a primary is a related one.
    source: shepd-2025#2.13
    basis: reading
    overrides: related.not
    when: {primary_mpan: given}
    then: {supply.related: yes}

  - id: related.from-llfc
    says: Where the file does not say whether the MPAN is a related one, that is taken from the registered LLFC.
    source: duos
    overrides: related.has-primary
    when: {implied.related: given}
    then: {supply.related: {same_as: implied.related}, assumed.related: yes}

  - id: related.other-profile
    says: Only profile classes 2 and 4 have related MPANs.
    source: workbooks#SSC unit rate lookup
    overrides: related.from-llfc
    when: {statement.structure: [banded, unbanded], supply.class: A, primary_mpan: blank, profile_class: {not: ["00", "02", "04", blank]}}
    then: {supply.related: no}

  - id: related.other-ssc
    says: An MPAN is not a related one unless it has an off-peak SSC on profile class 2 or 4.
    source: workbooks#SSC unit rate lookup
    overrides: related.other-profile
    when: {supply.class: A, ssc.decode: [ordinary, off_peak], profile_class: {not: ["00", blank]}}
    then: {supply.related: no}

  - id: related.off-peak-ssc
    says: An MPAN with an off-peak SSC on profile class 2 or 4 is a related one.
    source: workbooks#SSC unit rate lookup
    overrides: related.other-ssc
    when: {supply.class: A, ssc.decode: off_peak, profile_class: ["02", "04"]}
    then: {supply.related: yes}

  - id: related.stated
    says: The file says whether the MPAN is a related one.
    source: shepd-2025#2.13
    overrides: related.off-peak-ssc
    when: {related: given}
    then: {supply.related: {same_as: related}}

examples_given: {decidable: yes, supply.direction: import, supply.unmetered: no, billing: aggregated}
examples:
  - {name: Nothing to go by, expect: {supply.related: no}}
  - {name: Taken from the LLFC, given: {implied.related: yes}, expect: {supply.related: yes, assumed.related: yes}}
  - {name: Stated against the LLFC, given: {related: yes, implied.related: no}, expect: {supply.related: yes}}
  - {name: A primary is named, given: {primary_mpan: "1700000000014"}, expect: {supply.related: yes}}
  - name: A primary does not outrank the LLFC
    given: {primary_mpan: "1700000000014", implied.related: no}
    expect: {supply.related: no, assumed.related: yes}
  - {name: Nor the file, given: {primary_mpan: "1700000000014", related: no}, expect: {supply.related: no}}
  - {name: An off-peak SSC on profile class 2, given: {supply.class: A, ssc.decode: off_peak, profile_class: "02"}, expect: {supply.related: yes}}
  - {name: The same on profile class 1, given: {supply.class: A, ssc.decode: off_peak, profile_class: "01"}, expect: {supply.related: no}}
  - {name: Another SSC on a related LLFC, given: {supply.class: A, ssc.decode: ordinary, profile_class: "02", implied.related: yes}, expect: {supply.related: no}}
  - name: Profile class 1 on a related LLFC
    given: {statement.structure: banded, supply.class: A, profile_class: "01", implied.related: yes}
    expect: {supply.related: no}

# Some LLFCs are for one SSC, which sets the switching times in a load managed area.
question: For choosing an LLFC, is the MPAN without an SSC?
decides: [supply.ssc]
applies_when: {decidable: yes, ssc: blank}

rules:
  - id: no-ssc.not-known
    says: A blank SSC is not known.
    source: duos
    then: {supply.ssc: blank}

  - id: no-ssc.half-hourly
    says: An MPAN of a half-hourly measurement class has no SSC.
    source: mdd
    basis: reading
    overrides: no-ssc.not-known
    when: {settled_by: class, supply.class: [C, D, E, F, G]}
    then: {supply.ssc: "0000"}

  - id: no-ssc.migrated
    says: A migrated MPAN with no SSC given is taken to have none, unless it is said to be in a load managed area.
    source: duos
    overrides: no-ssc.not-known
    when: {settled_by: type, load_managed_area: [no, blank]}
    then: {supply.ssc: "0000"}

examples_given: {decidable: yes, settled_by: class}
examples:
  - {name: Class A, given: {supply.class: A}}
  - {name: Class G, given: {supply.class: G}, expect: {supply.ssc: "0000"}}
  - {name: Migrated, given: {settled_by: type}, expect: {supply.ssc: "0000"}}
  - {name: Migrated in a load managed area, given: {settled_by: type, load_managed_area: yes}}

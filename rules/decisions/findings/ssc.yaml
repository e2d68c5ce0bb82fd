question: Does the SSC agree with what else is known of the supply?
collects: findings
applies_when: {decidable: yes, supply.class: [A, B]}

rules:
  - id: ssc.generation-on-import
    says: A generation SSC is for an export.
    source: workbooks#SSC unit rate lookup
    when: {ssc.decode: generation, supply.direction: import}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The SSC is for generation, but the MPAN is shown as an import.
      remedy: Ask the supplier to correct the one that is wrong.

  - id: ssc.export-on-import
    says: An SSC that Market Domain Data marks for export is not for an import.
    source: mdd
    basis: reading
    when: {ssc.decode: {not: generation}, ssc.direction: export, supply.direction: import}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The SSC is for export, but the MPAN is shown as an import.
      remedy: Ask the supplier to correct the one that is wrong.

  - id: ssc.import-on-export
    says: An SSC that Market Domain Data marks for import is not for an export.
    source: mdd
    basis: reading
    when: {ssc.direction: import, supply.direction: export}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The SSC is for import, but the MPAN is shown as an export.
      remedy: Ask the supplier to correct the one that is wrong.

  - id: ssc.unmetered-on-metered
    says: An unmetered SSC is for an unmetered supply.
    source: workbooks#SSC unit rate lookup
    when: {ssc.decode: unmetered, supply.class: A}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The SSC is for an unmetered supply, but the MPAN is shown as metered.
      remedy: Ask the supplier to correct the one that is wrong.

  - id: ssc.metered-on-unmetered
    says: An unmetered supply takes an unmetered SSC.
    source: workbooks#SSC unit rate lookup
    when: {ssc.decode: [ordinary, off_peak], supply.class: B}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The SSC is for a metered supply, but the MPAN is shown as unmetered.
      remedy: Ask the supplier to correct the one that is wrong.

  - id: ssc.off-peak-not-related
    says: An off-peak SSC on profile class 2 or 4 is for a related MPAN.
    source: workbooks#SSC unit rate lookup
    when: {ssc.decode: off_peak, profile_class: ["02", "04"], supply.related: no}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The SSC and profile class are for a related MPAN, but the MPAN is marked as not related.
      remedy: Ask the supplier to correct the one that is wrong.

  - id: ssc.ordinary-related
    says: A related MPAN takes an off-peak SSC.
    source: workbooks#SSC unit rate lookup
    when: {ssc.decode: ordinary, supply.related: yes}
    finding:
      code: FACT_DOUBTFUL
      level: review
      owner: supplier
      problem: The MPAN is shown as related, but its SSC is not an off-peak one.
      remedy: Ask the supplier to correct the one that is wrong.

examples_given: {decidable: yes, supply.class: A, supply.direction: import, profile_class: "02"}
examples:
  - {name: An ordinary home, given: {ssc.decode: ordinary, ssc.direction: import, supply.related: no}}
  - {name: A generation SSC on an import, given: {ssc.decode: generation, ssc.direction: export}, raises: ssc.generation-on-import}
  - {name: An export SSC with no decode, given: {ssc.direction: export}, raises: ssc.export-on-import}
  - {name: An import SSC on an export, given: {ssc.direction: import, supply.direction: export}, raises: ssc.import-on-export}
  - {name: An unmetered SSC in class A, given: {ssc.decode: unmetered}, raises: ssc.unmetered-on-metered}
  - {name: A metered SSC in class B, given: {ssc.decode: ordinary, supply.class: B}, raises: ssc.metered-on-unmetered}
  - {name: An off-peak SSC marked as not related, given: {ssc.decode: off_peak, supply.related: no}, raises: ssc.off-peak-not-related}
  - {name: An ordinary SSC marked as related, given: {ssc.decode: ordinary, supply.related: yes}, raises: ssc.ordinary-related}

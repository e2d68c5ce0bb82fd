question: For choosing an LLFC, does the meter have current transformers?
decides: [supply.ct_metered]
applies_when: {decidable: yes, ct_metered: blank, supply.unmetered: no}

rules:
  - id: metering.aggregated
    says: With nothing else to go by, an MPAN that is billed in aggregate is taken to have a whole-current meter.
    source: duos
    when: {billing: aggregated}
    then: {supply.ct_metered: no}

  - id: metering.site-specific
    says: A metered MPAN that is billed site by site has current transformers.
    source: sepd-embedded-2025#2.4
    basis: reading
    when: {billing: {not: aggregated}}
    then: {supply.ct_metered: yes}

  - id: metering.by-type
    says: Connection types L, H and E have current transformers.
    source: sepd-embedded-2025#2.4
    overrides: metering.aggregated
    when: {billing: aggregated, connection_type: [L, H, E]}
    then: {supply.ct_metered: yes}

examples_given: {decidable: yes, supply.unmetered: no, billing: aggregated}
examples:
  - {name: A shop, expect: {supply.ct_metered: no}}
  - {name: Billed site by site, given: {billing: site_specific}, expect: {supply.ct_metered: yes}}
  - {name: Type L before it migrates, given: {connection_type: L}, expect: {supply.ct_metered: yes}}
  - {name: A stated fact needs no rule, given: {ct_metered: yes}}

question: Does the site count as Non-Final Demand on the day?
decides: [nfd]
applies_when: {decidable: yes, statement.structure: banded}

rules:
  - id: nfd.no-certificate
    says: With no certificate, a site is a Final Demand Site.
    source: shepd-2025#10.1
    when: {days_since_nfd_received: blank}
    then: {nfd: blank}

  - id: nfd.not-yet-received
    says: A certificate counts for nothing before the day that it is received.
    source: shepd-2025#10.5
    when: {days_since_nfd_received: {below: 0}}
    then: {nfd: pending}

  - id: nfd.received
    says: A site qualifies from the day that the distributor receives a valid certificate.
    source: shepd-2025#10.5
    when: {days_since_nfd_received: {at_least: 0}}
    then: {nfd: in_force}

  - id: nfd.ended
    says: A Non-Final Demand Site stops qualifying on the day that the criteria no longer hold.
    source: shepd-2025#10.8
    overrides: [nfd.no-certificate, nfd.not-yet-received, nfd.received]
    when: {days_since_nfd_ended: {at_least: 0}}
    then: {nfd: ended}

  - id: nfd.mpan-not-certified-by-supplier
    says: For an MPAN, only a supplier can give the certificate.
    source: shepd-2025#Appendix 3
    overrides: nfd.ended
    when: {msid: blank, nfd_certified_by: [customer, cva_registrant, other]}
    then: {nfd: invalid}

  - id: nfd.msid-not-certified-by-customer
    says: For a CVA site, only the customer or its registrant can give the certificate.
    source: shepd-2025#Appendix 3
    overrides: nfd.ended
    when: {msid: given, nfd_certified_by: [supplier, other]}
    then: {nfd: invalid}

  - id: nfd.other-load-metered
    says: The meters must measure only the generation or storage and the import that serves it.
    source: shepd-2025#Appendix 3
    overrides: [nfd.mpan-not-certified-by-supplier, nfd.msid-not-certified-by-customer]
    when: {nfd_dedicated_metering: no}
    then: {nfd: invalid}

  - id: nfd.one-direction
    says: The site must have both an import and an export MPAN.
    source: shepd-2025#Appendix 3
    overrides: nfd.other-load-metered
    when: {nfd_import_and_export: no}
    then: {nfd: invalid}

  - id: nfd.no-generation-or-storage
    says: Electricity must be generated or stored at the site.
    source: shepd-2025#Appendix 3
    overrides: nfd.one-direction
    when: {nfd_generates_or_stores: no}
    then: {nfd: invalid}

  - id: nfd.several-sites
    says: The property must be a single site.
    source: shepd-2025#Appendix 3
    overrides: nfd.no-generation-or-storage
    when: {nfd_single_site: no}
    then: {nfd: invalid}

  - id: nfd.rejected
    says: A certificate that the distributor has rejected does not qualify the site.
    source: [shepd-2025#10.4, shepd-2025#10.7]
    overrides: nfd.several-sites
    when: {nfd_rejected: yes}
    then: {nfd: invalid}

examples_given: {decidable: yes, statement.structure: banded, nfd_received: 2025-06-01}
examples:
  - {name: No certificate, given: {nfd_received: blank}}
  - {name: The day before receipt, on: 2025-05-31, expect: {nfd: pending}}
  - {name: The day of receipt, given: {nfd_certified_by: supplier, nfd_single_site: yes}, expect: {nfd: in_force}}
  - {name: The last day of the criteria, on: 2025-08-31, given: {nfd_ended: 2025-09-01}, expect: {nfd: in_force}}
  - {name: The day that they end, on: 2025-09-01, given: {nfd_ended: 2025-09-01}, expect: {nfd: ended}}
  - {name: A customer certifies an MPAN, given: {nfd_certified_by: customer}, expect: {nfd: invalid}}
  - {name: A customer certifies a CVA site, given: {msid: "8707", nfd_certified_by: customer}, expect: {nfd: in_force}}
  - {name: A supplier certifies a CVA site, given: {msid: "8707", nfd_certified_by: supplier}, expect: {nfd: invalid}}
  - {name: A factory shares the meter, given: {nfd_dedicated_metering: no}, expect: {nfd: invalid}}
  - {name: No export MPAN, given: {nfd_import_and_export: no}, expect: {nfd: invalid}}
  - {name: Nothing generated or stored, given: {nfd_generates_or_stores: no}, expect: {nfd: invalid}}
  - {name: Two sites, given: {nfd_single_site: no}, expect: {nfd: invalid}}
  - {name: A rejected certificate, given: {nfd_rejected: yes}, expect: {nfd: invalid}}

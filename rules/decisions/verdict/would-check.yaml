question: What one thing would let the row be checked?
decides: [would_check]
applies_when: {verdict: unchecked}

rules:
  - id: would-check.class
    says: The measurement class tests the kind of tariff.
    source: duos
    then: {would_check: measurement_class}

  - id: would-check.type
    says: The connection type tests a migrated MPAN's kind of tariff.
    source: duos
    overrides: would-check.class
    when: {settled_by: type}
    then: {would_check: connection_type}

  - id: would-check.use
    says: The use of the premises tests a domestic tariff.
    source: duos
    overrides: would-check.type
    when: {implied.domestic: yes}
    then: {would_check: domestic}

  - id: would-check.consumption
    says: The yearly consumption tests the band of a site with no agreed capacity.
    source: duos
    overrides: would-check.use
    when: {band_group: no_mic}
    then: {would_check: annual_kwh}

  - id: would-check.capacity
    says: The agreed capacity tests the band of an LV or HV site.
    source: duos
    overrides: would-check.consumption
    when: {band_group: [lv, hv]}
    then: {would_check: mic_kva}

  - id: would-check.blank
    says: A row that waits on a blank needs that fact.
    source: duos
    overrides: would-check.capacity
    when: {missing.first: given}
    then: {would_check: {same_as: missing.first}}

  - id: would-check.meaning
    says: An LLFC of unknown meaning needs the distributor's schedule.
    source: duos
    overrides: would-check.blank
    when: {registered.state: unchecked, missing.first: {not: gsp_group}}
    then: {would_check: schedule}

  - id: would-check.code
    says: A row with no registered LLFC needs one.
    source: duos
    overrides: would-check.meaning
    when: {registered.state: blank}
    then: {would_check: llfc}

  - id: would-check.no-tariff
    says: A row whose facts fit no tariff must be corrected.
    source: duos
    overrides: would-check.code
    when: {found.unchecked: yes, missing.first: blank}
    then: {would_check: correction}

  - id: would-check.not-in-force
    says: Nothing will check a row that is not in force on the day.
    source: duos
    overrides: would-check.no-tariff
    when: {decidable: no, found.unchecked: {not: yes}}
    then: {would_check: blank}

  - id: would-check.no-rules
    says: Nothing in the row will check it on a day for which no rules are held.
    source: duos
    overrides: would-check.not-in-force
    when: {row.state: ok, network.name: given, statement.structure: blank}
    then: {would_check: blank}

examples_given: {verdict: unchecked, decidable: yes, row.state: ok, network.name: SHEPD, statement.structure: banded, registered.state: open}
examples:
  - {name: An export, expect: {would_check: measurement_class}}
  - {name: A migrated export, given: {settled_by: type}, expect: {would_check: connection_type}}
  - {name: A home, given: {implied.domestic: yes}, expect: {would_check: domestic}}
  - {name: A shop, given: {band_group: no_mic}, expect: {would_check: annual_kwh}}
  - {name: An LV site, given: {band_group: lv}, expect: {would_check: mic_kva}}
  - {name: No voltage, given: {found.unchecked: yes, missing.first: voltage}, expect: {would_check: voltage}}
  - {name: No schedule, given: {registered.state: unchecked, missing.first: voltage}, expect: {would_check: schedule}}
  - {name: No LLFC, given: {registered.state: blank, missing.first: voltage}, expect: {would_check: llfc}}
  - {name: A bad cell, given: {decidable: no, found.unchecked: yes}, expect: {would_check: correction}}
  - {name: A supply that has ended, given: {decidable: no, missing.first: voltage}}
  - {name: A year with no statement, given: {decidable: no, found.unchecked: yes, statement.structure: blank, missing.first: voltage}}

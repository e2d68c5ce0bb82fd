question: What follows if the band is not settled?
decides: [escalation]
applies_when: {statement.band_ground: yes, ground: band}

rules:
  - id: escalation.schedule-32
    says: A band that cannot be resolved with the distributor goes to the process in DCUSA Schedule 32.
    source: shepd-2025#2.63
    then: {escalation: schedule_32}

examples_given: {statement.band_ground: yes}
examples:
  - {name: A band, given: {ground: band}, expect: {escalation: schedule_32}}
  - {name: A voltage, given: {ground: voltage}}

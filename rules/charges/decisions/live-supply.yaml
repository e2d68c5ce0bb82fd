# Asked before any rate is looked for, so days that are not charged need no schedule.
question: Is anything charged for the day?
decides: [uncharged_because, use_effect]

rules:
  - id: live.supplied
    says: An energised MPAN is charged for every day up to and including its last day of supply.
    source: duos
    then: {uncharged_because: blank}

  - id: live.de-energised
    says: A de-energised site pays no use of system charges.
    source: dcp-440
    basis: reading
    overrides: live.supplied
    when: {energised: no}
    then: {uncharged_because: de_energised, use_effect: note}

  - id: live.de-energised-unless-used
    says: >-
      A de-energised site pays no use of system charges, but from 1 April 2027 a migrated one that is found to be using
      electricity pays from the day that this is detected.
    source: dcp-440
    basis: reading
    overrides: live.de-energised
    when: {energised: no, migrated: {not: no}, on: {at_least: de_energised_use_charged_from}}
    then: {uncharged_because: de_energised, use_effect: incomplete}

  - id: live.ended
    says: Nothing is charged after the last day of supply.
    source: duos
    overrides: live.de-energised-unless-used
    when: {supply_ended: yes}
    then: {uncharged_because: supply_ended, use_effect: note}

examples:
  - {name: An ordinary day, expect: {uncharged_because: blank}}
  - {name: An energised site, given: {energised: yes}, expect: {uncharged_because: blank}}
  - {name: After the supply has ended, given: {supply_ended: yes}, expect: {uncharged_because: supply_ended, use_effect: note}}
  - name: De-energised on the last day of the old rule
    on: 2027-03-31
    given: {energised: no, migrated: yes}
    expect: {uncharged_because: de_energised, use_effect: note}
  - name: De-energised on the first day of the new rule
    on: 2027-04-01
    given: {energised: no, migrated: yes}
    expect: {uncharged_because: de_energised, use_effect: incomplete}
  - {name: One that has not migrated, on: 2027-04-01, given: {energised: no, migrated: no}, expect: {uncharged_because: de_energised, use_effect: note}}
  - {name: Ended and de-energised, on: 2027-04-01, given: {energised: no, supply_ended: yes}, expect: {uncharged_because: supply_ended, use_effect: note}}

question: Must a new LLFC be chosen?
decides: [needs_llfc]
applies_when: {decidable: yes, kind: given}

rules:
  - id: keep.not
    says: An MPAN with no LLFC, or the wrong one, needs one for its tariff.
    source: shepd-2025#2.10
    then: {needs_llfc: yes}

  - id: keep.open
    says: An open LLFC of the correct tariff is kept.
    source: shepd-2025#2.10
    overrides: keep.not
    when: {registered.fits: yes, registered.state: open}
    then: {needs_llfc: no}

  - id: keep.closed
    says: A closed LLFC of the correct tariff may stay, but is not for a new registration.
    source: shepd-2025#3.5
    overrides: keep.not
    when: {registered.fits: yes, registered.state: closed, registration: {not: yes}}
    then: {needs_llfc: no}

  - id: keep.newer
    says: An LLFC that the schedule lacks is kept if Market Domain Data has it in use and describes it as the correct tariff.
    source: mdd
    basis: reading
    overrides: keep.not
    when: {registered.fits: yes, registered.state: described, registered.not_in_schedule: yes}
    then: {needs_llfc: no}

examples_given: {decidable: yes, kind: lv, registered.fits: yes}
examples:
  - {name: The wrong tariff, given: {registered.fits: no, registered.state: open}, expect: {needs_llfc: yes}}
  - {name: A right open code, given: {registered.state: open, registration: yes}, expect: {needs_llfc: no}}
  - {name: A right closed code, given: {registered.state: closed}, expect: {needs_llfc: no}}
  - {name: A closed code on a new registration, given: {registered.state: closed, registration: yes}, expect: {needs_llfc: yes}}
  - {name: A right code that is newer than the schedule, given: {registered.state: described, registered.not_in_schedule: yes}, expect: {needs_llfc: no}}
  - {name: A description and no schedule, given: {registered.state: described}, expect: {needs_llfc: yes}}

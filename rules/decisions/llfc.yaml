question: Which LLFC should the MPAN have?
decides: [llfc_status, correct_llfc]
applies_when: {decidable: yes, kind: given}

rules:
  - id: llfc.ambiguous
    says: Where several LLFCs fit, the choice is the distributor's and we do not guess it.
    source: shepd-2025#2.7
    then: {llfc_status: ambiguous}

  - id: llfc.narrowed
    says: Where the descriptions in Market Domain Data leave one LLFC, that is the one.
    source: mdd
    basis: reading
    overrides: llfc.ambiguous
    when: {offer.fitting: 1}
    then: {llfc_status: unique, correct_llfc: {same_as: offer.first_fitting}}

  - id: llfc.ruled-out
    says: The facts rule out every open LLFC of the tariff.
    source: mdd
    basis: reading
    overrides: llfc.ambiguous
    when: {offer.fitting: 0}
    then: {llfc_status: conflict}

  - id: llfc.same-family
    says: When only the band changes, the MPAN stays in its family of LLFCs.
    source: shepd-2025#Annex 1
    basis: reading
    overrides: [llfc.narrowed, llfc.ruled-out]
    when: {offer.family: given}
    then: {llfc_status: unique, correct_llfc: {same_as: offer.family}}

  - id: llfc.only-code
    says: A tariff's only open LLFC is the answer.
    source: shepd-2025#2.10
    overrides: llfc.same-family
    when: {offer.open: 1, offer.usable: 1}
    then: {llfc_status: unique, correct_llfc: {same_as: offer.first_usable}}

  - id: llfc.no-data
    says: With no schedule, or one that prints no open LLFC for the tariff or site, none can be given.
    source: duos
    overrides: llfc.only-code
    when: {offer.open: [0, blank]}
    then: {llfc_status: no_data}

  - id: llfc.kept
    says: The registered LLFC is right, so it stays.
    source: shepd-2025#2.10
    overrides: llfc.no-data
    when: {needs_llfc: no}
    then: {llfc_status: kept, correct_llfc: {same_as: registered_llfc}}

examples_given: {decidable: yes, kind: lv, needs_llfc: yes, registered_llfc: R51, offer.open: 3, offer.usable: 3, offer.fitting: 3}
examples:
  - {name: Two fit, given: {offer.fitting: 2}, expect: {llfc_status: ambiguous}}
  - {name: One fits, given: {offer.fitting: 1, offer.first_fitting: "013"}, expect: {llfc_status: unique, correct_llfc: "013"}}
  - {name: None fits, given: {offer.fitting: 0}, expect: {llfc_status: conflict}}
  - {name: A change of band, given: {offer.family: R53}, expect: {llfc_status: unique, correct_llfc: R53}}
  - name: The only code, whatever its description
    given: {offer.open: 1, offer.usable: 1, offer.fitting: 0, offer.first_usable: P82}
    expect: {llfc_status: unique, correct_llfc: P82}
  - {name: The only code has ended, given: {offer.open: 1, offer.usable: 0, offer.fitting: 0}, expect: {llfc_status: conflict}}
  - {name: No open code, given: {offer.open: 0, offer.usable: 0, offer.fitting: 0}, expect: {llfc_status: no_data}}
  - {name: A right code, given: {needs_llfc: no}, expect: {llfc_status: kept, correct_llfc: R51}}
  - name: The first of several that fit is not taken
    given: {offer.first_fitting: "013", offer.first_usable: "012"}
    expect: {llfc_status: ambiguous}
  - name: Nor is a code that the facts rule out
    given: {offer.fitting: 0, offer.first_fitting: "013", offer.first_usable: "012"}
    expect: {llfc_status: conflict}
  - name: With no open code, nothing else is offered
    given: {offer.open: 0, offer.family: R53, offer.first_fitting: "013", offer.first_usable: "012"}
    expect: {llfc_status: no_data}

# The rules run from the weakest answer to the firmest: where two apply, the lower one overrides the other.
# A tariff's open LLFCs are those that the schedule prints. The usable ones are those of them that Market Domain Data
# allows, and the fitting ones are those of the usable whose descriptions agree with the facts.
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
    when: {fitting_llfcs: 1}
    then: {llfc_status: unique, correct_llfc: {same_as: only_fitting_llfc}}

  - id: llfc.ruled-out
    says: The facts rule out every open LLFC of the tariff.
    source: mdd
    basis: reading
    overrides: llfc.ambiguous
    when: {fitting_llfcs: 0}
    then: {llfc_status: conflict}

  - id: llfc.same-family
    says: When only the band changes, the MPAN stays in its family of LLFCs.
    source: shepd-2025#Annex 1
    basis: reading
    overrides: [llfc.narrowed, llfc.ruled-out]
    when: {family_llfc: given}
    then: {llfc_status: unique, correct_llfc: {same_as: family_llfc}}

  - id: llfc.by-policy
    says: The choice among a tariff's LLFCs is the distributor's, so its own policy settles it.
    source: shepd-2025#2.7
    basis: reading
    overrides: llfc.same-family
    when: {policy.llfc: given, policy.row: given}
    then: {llfc_status: unique, correct_llfc: {same_as: policy.llfc}}

  - id: llfc.only-code
    says: A tariff's only open LLFC is the answer.
    source: shepd-2025#2.10
    overrides: llfc.by-policy
    when: {open_llfcs: 1, usable_llfcs: 1}
    then: {llfc_status: unique, correct_llfc: {same_as: only_usable_llfc}}

  - id: llfc.no-data
    says: With no schedule, or one that prints no open LLFC for the tariff or site, none can be given.
    source: duos
    overrides: llfc.only-code
    when: {open_llfcs: [0, blank]}
    then: {llfc_status: no_data}

  - id: llfc.kept
    says: The registered LLFC is right, so it stays.
    source: shepd-2025#2.10
    overrides: llfc.no-data
    when: {needs_llfc: no}
    then: {llfc_status: kept, correct_llfc: {same_as: registered_llfc}}

examples_given: {decidable: yes, kind: lv, needs_llfc: yes, registered_llfc: R51, open_llfcs: 3, usable_llfcs: 3, fitting_llfcs: 3}
examples:
  - {name: A right code, given: {needs_llfc: no}, expect: {llfc_status: kept, correct_llfc: R51}}
  - {name: No open code, given: {open_llfcs: 0, usable_llfcs: 0, fitting_llfcs: 0}, expect: {llfc_status: no_data}}
  - name: The only code, whatever its description
    given: {open_llfcs: 1, usable_llfcs: 1, fitting_llfcs: 0, only_usable_llfc: P82}
    expect: {llfc_status: unique, correct_llfc: P82}
  - {name: The only code has ended, given: {open_llfcs: 1, usable_llfcs: 0, fitting_llfcs: 0}, expect: {llfc_status: conflict}}
  - {name: A change of band, given: {family_llfc: R53}, expect: {llfc_status: unique, correct_llfc: R53}}
  - name: The policy outranks the family and the descriptions
    given: {policy.llfc: R58, policy.row: row 2, family_llfc: R53, fitting_llfcs: 1, only_fitting_llfc: R53}
    expect: {llfc_status: unique, correct_llfc: R58}
  - {name: A right code stays whatever the policy, given: {needs_llfc: no, policy.llfc: R58, policy.row: row 2}, expect: {llfc_status: kept, correct_llfc: R51}}
  - {name: One fits, given: {fitting_llfcs: 1, only_fitting_llfc: "013"}, expect: {llfc_status: unique, correct_llfc: "013"}}
  - {name: None fits, given: {fitting_llfcs: 0}, expect: {llfc_status: conflict}}
  - {name: Two fit, given: {fitting_llfcs: 2}, expect: {llfc_status: ambiguous}}
  - name: No code is picked while several fit
    given: {only_fitting_llfc: "013", only_usable_llfc: "012", policy.llfc: R58}
    expect: {llfc_status: ambiguous}
  - name: A code that the facts rule out is not picked
    given: {fitting_llfcs: 0, only_fitting_llfc: "013", only_usable_llfc: "012", policy.llfc: R58}
    expect: {llfc_status: conflict}
  - name: With no open code, nothing else is offered
    given: {open_llfcs: 0, family_llfc: R53, only_fitting_llfc: "013", only_usable_llfc: "012", policy.llfc: R58}
    expect: {llfc_status: no_data}

question: Is the settlement combination valid?
decides: [combination]
applies_when: {decidable: yes, combination_applies: yes}

rules:
  - id: combination.not-checked
    says: A combination that the data held cannot settle is not checked, which is not the same as invalid.
    source: duos
    then: {combination: not_checked}

  - id: combination.listed
    says: A combination that Market Domain Data lists is valid, and a preserved one stays valid for existing sites.
    source: shepd-2025#2.11
    overrides: combination.not-checked
    when: {combination.mdd: [valid, preserved]}
    then: {combination: valid}

  - id: combination.unlisted
    says: A combination that Market Domain Data rules out is invalid.
    source: shepd-2025#2.11
    overrides: combination.not-checked
    when: {combination.mdd: invalid}
    then: {combination: invalid}

  - id: combination.wrong-profile
    says: A combination is invalid if the schedule does not print its profile class for the registered LLFC.
    source: shepd-2025#Annex 1
    basis: reading
    overrides: [combination.listed, combination.unlisted]
    when: {combination.profile_allowed: no}
    then: {combination: invalid}

examples_given: {decidable: yes, combination_applies: yes, combination.profile_allowed: yes}
examples:
  - {name: No table held, given: {combination.mdd: not_checked}, expect: {combination: not_checked}}
  - {name: A preserved combination, given: {combination.mdd: preserved}, expect: {combination: valid}}
  - {name: Ruled out by the tables, given: {combination.mdd: invalid}, expect: {combination: invalid}}
  - {name: Profile class 3 on a domestic LLFC, given: {combination.profile_allowed: no}, expect: {combination: invalid}}

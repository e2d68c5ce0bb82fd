question: Which category is a class B supply in?
decides: [supply.unmetered_category, assumed.unmetered_category]
applies_when: {decidable: yes, statement.unmetered_categories: yes, supply.class: B}

rules:
  - id: category.unknown
    says: Each category of unmetered supply has its own tariff.
    source: spd-2017#Annex 1
    needs: [unmetered_category]

  - id: category.from-llfc
    says: A blank unmetered category is taken from the registered LLFC.
    source: duos
    overrides: category.unknown
    when: {implied.unmetered_category: given, profile_class: [blank, "00", "01", "02", "03", "04", "05", "06", "07"]}
    then: {supply.unmetered_category: {same_as: implied.unmetered_category}, assumed.unmetered_category: yes}

  - id: category.profile-8
    says: Only category A is settled on profile class 8.
    source: spd-2017#Annex 1
    overrides: category.from-llfc
    when: {profile_class: "08", unmetered_category: blank}
    then: {supply.unmetered_category: A}

  - id: category.stated
    says: The category in the file is used.
    source: spd-2017#Annex 1
    overrides: category.from-llfc
    when: {unmetered_category: given}
    then: {supply.unmetered_category: {same_as: unmetered_category}}

examples_on: 2017-09-01
examples_given: {decidable: yes, statement.unmetered_categories: yes, supply.class: B, profile_class: "01"}
examples:
  - {name: Profile class 1 alone, expect: {supply.unmetered_category: undecided, assumed.unmetered_category: undecided}}
  - {name: Taken from the LLFC, given: {implied.unmetered_category: C}, expect: {supply.unmetered_category: C, assumed.unmetered_category: yes}}
  - {name: Profile class 8, given: {profile_class: "08"}, expect: {supply.unmetered_category: A}}
  - {name: A stated category, given: {unmetered_category: D}, expect: {supply.unmetered_category: D}}

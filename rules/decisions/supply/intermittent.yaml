question: Is the generation intermittent?
decides: [supply.intermittent, assumed.intermittent]
applies_when: {decidable: yes, statement.structure: by_profile, supply.direction: export, billing: site_specific}

rules:
  - id: intermittent.stated
    says: Before April 2021, a half-hourly export's tariff depends on whether its generation is intermittent.
    source: spd-2017#2.56
    then: {supply.intermittent: {same_as: intermittent}}

  - id: intermittent.from-llfc
    says: Where the file does not say whether the generation is intermittent, that is taken from the registered LLFC.
    source: duos
    overrides: intermittent.stated
    when: {intermittent: blank, implied.intermittent: given}
    then: {supply.intermittent: {same_as: implied.intermittent}, assumed.intermittent: yes}

examples_given: {decidable: yes, statement.structure: by_profile, supply.direction: export, billing: site_specific}
examples:
  - {name: Nothing to go by, expect: {supply.intermittent: undecided}}
  - {name: Stated against the LLFC, given: {intermittent: no, implied.intermittent: yes}, expect: {supply.intermittent: no}}
  - {name: Taken from the LLFC, given: {implied.intermittent: yes}, expect: {supply.intermittent: yes, assumed.intermittent: yes}}

question: Which GSP group is the MPAN in?
decides: [group]

rules:
  - id: group.stated
    says: The group in the file is used.
    source: duos
    when: {gsp_group: given}
    then: {group: {same_as: gsp_group}}

  - id: group.listed
    says: An EHV site is in the group of the schedule that lists it.
    source: shepd-2025#Annex 2
    when: {gsp_group: blank, listed.group: given}
    then: {group: {same_as: listed.group}}

  - id: group.of-llfc
    says: With no group given, it is the one that the registered LLFC belongs to.
    source: duos
    when: {gsp_group: blank, listed.group: blank, llfc_home.group: given}
    then: {group: {same_as: llfc_home.group}}

  - id: group.home
    says: With nothing else to go by, a DNO's MPAN is in its own area.
    source: duos
    overrides: group.unknown
    when: {gsp_group: blank, listed.group: blank, llfc_home.group: blank, llfc_home.several: {not: yes}, network.home: given}
    then: {group: {same_as: network.home}}

  - id: group.unknown
    says: An embedded network's MPAN could be in any group.
    source: duos
    when: {gsp_group: blank, listed.group: blank, llfc_home.group: blank}
    needs: [gsp_group]

examples:
  - {name: A stated group outranks the LLFC's, given: {gsp_group: _C, llfc_home.group: _A}, expect: {group: _C}}
  - {name: A listed site, given: {listed.group: _B, llfc_home.group: _A, network.home: _H}, expect: {group: _B}}
  - {name: An out-of-area LLFC, given: {llfc_home.group: _A, network.home: _H}, expect: {group: _A}}
  - {name: A DNO's own area, given: {network.home: _P}, expect: {group: _P}}
  - {name: An LLFC of several other areas, given: {network.home: _H, llfc_home.several: yes}, expect: {group: undecided}}
  - {name: An independent network, expect: {group: undecided}}

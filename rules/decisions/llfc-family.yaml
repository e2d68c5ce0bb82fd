# A distributor often has one LLFC in each band for the same sort of supply. We call those a family. Every sign that is
# switched on here, and that points to any code, must agree on one code. Otherwise the MPAN has no family_llfc.
question: Which signs show the registered LLFC's family in another band?
decides: [family.by_position, family.by_description, family.by_numbering, family.doubts_mixed_codes]
applies_when: {needs_llfc: yes, same_kind: yes, registered.fits: no}

rules:
  - id: family.signs
    says: >-
      An LLFC's family is shown by its place in the printed list, its description and its numbering, which must not
      disagree. A numeric code and a lettered one can line up by chance, so their descriptions must bear them out.
    source: duos
    then: {family.by_position: yes, family.by_description: yes, family.by_numbering: yes, family.doubts_mixed_codes: yes}

examples_given: {needs_llfc: yes, same_kind: yes, registered.fits: no}
examples:
  - name: Only the band is wrong
    expect: {family.by_position: yes, family.by_description: yes, family.by_numbering: yes, family.doubts_mixed_codes: yes}
  - {name: The kind of tariff is wrong, given: {same_kind: no}}

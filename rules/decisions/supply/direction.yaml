question: Does the MPAN import or export?
decides: [supply.direction, assumed.direction]
applies_when: {decidable: yes}

rules:
  - id: direction.import
    says: With nothing to go by, an MPAN imports.
    source: duos
    then: {supply.direction: import}

  - id: direction.from-llfc
    says: A blank direction is taken from the registered LLFC, unless the supply is unmetered.
    source: duos
    overrides: direction.import
    when: {implied.direction: given, supply.unmetered: no}
    then: {supply.direction: {same_as: implied.direction}, assumed.direction: yes}

  - id: direction.ssc-mark
    says: Market Domain Data marks each SSC for import or for export.
    source: mdd
    basis: reading
    overrides: direction.from-llfc
    when: {supply.class: A, ssc.direction: given}
    then: {supply.direction: {same_as: ssc.direction}}

  - id: direction.generation-ssc
    says: An MPAN with a generation SSC exports, whatever its profile class.
    source: workbooks#SSC unit rate lookup
    overrides: direction.ssc-mark
    when: {supply.class: A, ssc.decode: generation}
    then: {supply.direction: export}

  - id: direction.listed-import
    says: An MPAN in Annex 2's import column imports.
    source: shepd-2025#Annex 2
    overrides: direction.generation-ssc
    when: {listed.direction: import}
    then: {supply.direction: import}

  - id: direction.listed-export
    says: An MPAN in Annex 2's export column exports.
    source: shepd-2025#Annex 2
    overrides: direction.generation-ssc
    when: {listed.direction: export}
    then: {supply.direction: export}

  - id: direction.stated
    says: The direction in the file is used.
    source: shepd-2025#2.57
    overrides: [direction.listed-import, direction.listed-export]
    when: {direction: given}
    then: {supply.direction: {same_as: direction}}

examples_given: {decidable: yes, supply.unmetered: no}
examples:
  - {name: Nothing to go by, expect: {supply.direction: import}}
  - {name: An export LLFC, given: {implied.direction: export}, expect: {supply.direction: export, assumed.direction: yes}}
  - {name: Unmetered on an export LLFC, given: {implied.direction: export, supply.unmetered: yes}, expect: {supply.direction: import}}
  - {name: A listed import, given: {listed.direction: import, implied.direction: export}, expect: {supply.direction: import}}
  - {name: A listed export, given: {listed.direction: export}, expect: {supply.direction: export}}
  - {name: A stated direction, given: {direction: export, implied.direction: import}, expect: {supply.direction: export}}
  - {name: An import LLFC, given: {implied.direction: import}, expect: {supply.direction: import, assumed.direction: yes}}
  - {name: A stated import on an export LLFC, given: {direction: import, implied.direction: export}, expect: {supply.direction: import}}
  - {name: An export SSC on an import LLFC, given: {supply.class: A, ssc.direction: export, implied.direction: import}, expect: {supply.direction: export}}
  - {name: An import SSC on an export LLFC, given: {supply.class: A, ssc.direction: import, implied.direction: export}, expect: {supply.direction: import}}
  - {name: A generation SSC, given: {supply.class: A, ssc.decode: generation}, expect: {supply.direction: export}}
  - {name: A migrated MPAN's old SSC, given: {ssc.decode: generation, ssc.direction: export}, expect: {supply.direction: import}}

question: Is the interruptible capacity taken off the capacity that is charged?
decides: [interruptible_counts]
applies_when: {decidable: yes, interruptible_kva: given}

rules:
  - id: interruptible.not-offered
    says: Only an import that is charged under the EDCM pays less for being interruptible.
    source: shepd-2025#5.7
    then: {interruptible_counts: no}

  - id: interruptible.edcm
    says: An EHV site's capacity charge is on its MIC less the part that may be interrupted.
    source: shepd-2025#5.8
    overrides: interruptible.not-offered
    when: {methodology: EDCM, supply.direction: import, statement.omits_interruptible: {not: yes}}
    then: {interruptible_counts: yes}

examples_given: {decidable: yes, interruptible_kva: 1000, methodology: EDCM, supply.direction: import}
examples:
  - {name: An EHV import, expect: {interruptible_counts: yes}}
  - {name: An HV site, given: {methodology: CDCM}, expect: {interruptible_counts: no}}
  - {name: An EHV export, given: {supply.direction: export}, expect: {interruptible_counts: no}}
  - {name: A distributor that does not offer it, given: {statement.omits_interruptible: yes}, expect: {interruptible_counts: no}}

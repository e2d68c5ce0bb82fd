question: Which band does the site's history give?
decides: [history_band]
applies_when: {decidable: yes, windows_agree: given}

rules:
  - id: history.one-band
    says: If every possible window gives one band, the window's dates do not matter.
    source: duos
    when: {windows_agree: yes}
    then: {history_band: {same_as: lowest_band}}

  - id: history.several-bands
    says: If the possible windows give different bands, the history gives none until the window is known.
    source: duos
    when: {windows_agree: no}
    then: {history_band: blank}

examples_given: {decidable: yes, lowest_band: "2"}
examples:
  - {name: A steady site, given: {highest_band: "2"}, expect: {history_band: "2"}}
  - {name: A site that changed, given: {highest_band: "3"}}

# This is the band that `duos bands` shows. Unlike band.yaml, it takes no account of what is registered or published.
question: Which figure is the best to band the site on, and which band is it in?
decides: [figure_source, figure_band]
applies_when: {decidable: yes, residual: [banded, unevidenced, unstated]}

rules:
  - id: best-figure.current
    says: A site with no history has only its current figure.
    source: duos
    then: {figure_source: current, figure_band: {same_as: indicative_band}}

  - id: best-figure.history
    says: A site's history is better than its current figure.
    source: dcusa-residual
    overrides: best-figure.current
    when: {history_from: given}
    then: {figure_source: history, figure_band: {same_as: history_band}}

  - id: best-figure.basis
    says: The figure that the site was banded on is better than any that is worked out.
    source: duos
    overrides: best-figure.history
    when: {basis_band: given}
    then: {figure_source: basis, figure_band: {same_as: basis_band}}

examples_given: {decidable: yes, residual: banded, indicative_band: "1"}
examples:
  - {name: One undated row, expect: {figure_source: current, figure_band: "1"}}
  - {name: A history, given: {history_from: mean, history_band: "2"}, expect: {figure_source: history, figure_band: "2"}}
  - {name: A banding figure, given: {history_from: mean, history_band: "2", basis_band: "3"}, expect: {figure_source: basis, figure_band: "3"}}

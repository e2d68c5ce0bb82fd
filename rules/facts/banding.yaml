# The facts behind banding a site on its history. docs/banding.md says how the figures are worked out.
format: 1

input:
  banding_method_confirmed:
    label: distributor's confirmation of the banding method
    type: flag
    blank: none
    means: The site's distributor has confirmed that it bands sites as these rules do. Blank leaves it to the rule pack.

looked_up:
  window_to: {label: last day of the banding window, type: date, blank: none, means: "The last day of the round's window, where it is given."}
  history.kva_from:
    label: source of the banding capacity
    type: choice
    values: &kinds [carried, mean, estimates, change, first, earliest]
    labels: &kind_labels
      carried: the banding figure on an earlier row
      mean: the mean over the banding window
      estimates: the mean of the estimates over the banding window
      change: the figure when the band group changed
      first: the figure at first connection
      earliest: the earliest figure given
    blank: none
    means: How the site's history gives a capacity. Blank where it has no history.
  history.kva_low: {label: banding capacity, type: number, unit: kVA, means: The lowest capacity that any possible window gives.}
  history.kva_high: {label: highest possible banding capacity, type: number, unit: kVA, means: The highest capacity that any possible window gives.}
  history.kva_months: {label: months behind the mean capacity, type: number, unit: months, whole: yes, blank: none, means: The fewest months behind any possible window's mean capacity.}
  history.kwh_from: {label: source of the banding consumption, type: choice, values: *kinds, labels: *kind_labels, blank: none, means: How the site's history gives a consumption. Blank where it has no history.}
  history.kwh_low: {label: banding consumption, type: number, unit: kWh, means: The lowest yearly consumption that any possible window gives.}
  history.kwh_high: {label: highest possible banding consumption, type: number, unit: kWh, means: The highest yearly consumption that any possible window gives.}
  history.kwh_months: {label: months behind the mean consumption, type: number, unit: months, whole: yes, blank: none, means: The fewest months behind any possible window's mean consumption.}
  history.first_year_kwh: {label: first year's metered consumption, type: number, unit: kWh, means: The consumption in the site's first year of readings.}
  history.first_year_ended: {label: end of the first year of readings, type: date, blank: none, means: The day on which the site first had a year of readings.}
  moved.kva_from_basis: {label: large change from the banding capacity, type: flag, blank: none, means: The current capacity differs from band_basis_kva by more than reband_change.}
  moved.kwh_from_basis: {label: large change from the banding consumption, type: flag, blank: none, means: The current consumption differs from band_basis_kwh by more than reband_change.}
  moved.kva_from_history: {label: large change from the history's capacity, type: flag, blank: none, means: The current capacity differs from every window's by more than reband_change.}
  moved.kwh_from_history: {label: large change from the history's consumption, type: flag, blank: none, means: The current consumption differs from every window's by more than reband_change.}
  windows_agree: {label: one band from every window, type: flag, blank: none, same: [lowest_band, highest_band], means: Every possible window gives the same band.}
  history_as_current: {label: history in the current figure's band, type: flag, blank: none, same: [history_band, indicative_band], means: The history and the current figure give the same band.}
  history_as_registered: {label: history in the registered band, type: flag, blank: none, same: [history_band, registered.band], means: The history gives the registered band.}
  band_as_current: {label: current figure in the site's band, type: flag, blank: none, same: [band, indicative_band], means: The current figure points to the band that the site is in.}

counted:
  days_since_first_year: {label: time since the first year of readings, type: number, unit: days, blank: none, count: {unit: days, since: history.first_year_ended}, means: Days since the site first had a year of readings.}

decided:
  banding_confirmed: {label: confirmation of the banding method, type: flag, blank: none, means: The pack's owner has checked the banding rules against DCUSA Schedule 32.}
  history_from: {label: source of the history's figure, type: choice, values: *kinds, labels: *kind_labels, blank: none, means: How the history gives the figure that counts for the site's band group.}
  history_months: {label: months behind the mean, type: number, unit: months, whole: yes, blank: none, means: The months behind that figure.}
  lowest_band: {label: lowest band that the history gives, labels: &band_labels {"1": Band 1, "2": Band 2, "3": Band 3, "4": Band 4}, type: choice, values: &bands ["1", "2", "3", "4"], blank: none, means: The lowest band that any possible window gives.}
  highest_band: {label: highest band that the history gives, labels: *band_labels, type: choice, values: *bands, blank: none, means: The highest band that any possible window gives.}
  history_band: {label: band of the site's history, labels: *band_labels, type: choice, values: *bands, blank: none, means: "The band that the history gives, where every possible window agrees."}
  first_year_band: {label: band of the first year's readings, labels: *band_labels, type: choice, values: *bands, blank: none, means: "For a site banded on an estimate, the band of its first year of readings."}
  band_settled_by: {label: what settles the band, labels: {history: the site's history, registration: the capacity at registration}, type: choice, values: [history, registration], blank: none, means: "What shows the figure that the site was banded on, where no column gives it."}
  history_shows: {label: history against the registered band, labels: {same_band: it bears the band out, other_band: it gives another band}, type: choice, values: [same_band, other_band], blank: none, means: What the history says of a registered band.}
  tested.history: {label: band against the site's history, type: flag, blank: none, means: "The band was tested against the site's history, there being no current figure."}
  figure_source: {label: figure that counts for banding, labels: {basis: the figure that the site was banded on, history: the site's history, current: the current figure}, type: choice, values: [basis, history, current], blank: none, means: The best figure that is held for banding the site.}
  figure_band: {label: band of the best figure, labels: *band_labels, type: choice, values: *bands, blank: none, means: "The band of that figure, whatever is registered."}
  reband_possible: {label: candidate for re-banding, type: flag, blank: none, means: The figure has changed enough for the site to be re-banded.}
  review_band: {label: band that a review could give, labels: *band_labels, type: choice, values: *bands, blank: none, means: The band against which a doubt is priced.}

# The MPAN as it is registered, and as the true facts have it. These are put to decisions/sides/ before the request is
# judged, and the answers give the request its gains_residual, gains_lv_sub and backup_month.
format: 1

looked_up:
  sides.compared: {label: sides being compared, type: flag, blank: none, means: The registered and the correct allocation are being compared.}
  was.band: {label: registered band, type: text, blank: none, means: The band of the registered LLFC. 0 is No Residual.}
  was.published_band: {label: band in Annex 2, type: text, blank: none, means: The band that Annex 2 prints for an EHV site. 0 is No Residual.}
  was.voltage: {label: registered voltage, type: text, blank: none, means: The voltage of the registered LLFC's tariff.}
  was.substation: {label: registered on a substation tariff, type: flag, blank: none, means: The registered LLFC's tariff is for metering at the substation.}
  now.residual: {label: correct residual charge, type: text, blank: none, means: The allocation's `residual` on the true facts.}
  now.voltage: {label: correct voltage, type: text, blank: none, means: The voltage on the true facts.}
  now.substation: {label: truly metered at the substation, type: flag, blank: none, means: The true facts put the metering at the substation.}

decided:
  starts_residual: {label: correction starts a residual charge, type: flag, blank: none, means: "The site is registered as paying no residual, and on the true facts it should pay one."}
  moves_to_lv_sub: {label: correction moves the site to LV Sub, type: flag, blank: none, means: The true facts move the site from another LV tariff to an LV Sub tariff.}
  backup_wait_months: {label: wait for Back-up, type: number, unit: months, blank: none, means: Back-up starts on the first of this many months after the month in which its evidence was received.}

# Numbers and dates that the rules use. A value holds from its date until the next; before the first there is none.
# A band runs from above the limit of the band below, up to and including its own.

no_mic_band_1_limit:
  means: The upper limit of Band 1 for an LV site with no MIC.
  unit: kWh
  values:
    2022-04-01: {value: 3571, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 3986, source: workbooks#Residual Charging Bands}

no_mic_band_2_limit:
  means: The upper limit of Band 2 for an LV site with no MIC.
  unit: kWh
  values:
    2022-04-01: {value: 12553, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 13677, source: workbooks#Residual Charging Bands}

no_mic_band_3_limit:
  means: The upper limit of Band 3 for an LV site with no MIC.
  unit: kWh
  values:
    2022-04-01: {value: 25279, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 27543, source: workbooks#Residual Charging Bands}

lv_band_1_limit:
  means: The upper limit of Band 1 for an LV or LV Sub site with a MIC.
  unit: kVA
  values:
    2022-04-01: {value: 80, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 90, source: workbooks#Residual Charging Bands}

lv_band_2_limit:
  means: The upper limit of Band 2 for an LV or LV Sub site with a MIC.
  unit: kVA
  values:
    2022-04-01: {value: 150, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 150, source: workbooks#Residual Charging Bands}

lv_band_3_limit:
  means: The upper limit of Band 3 for an LV or LV Sub site with a MIC.
  unit: kVA
  values:
    2022-04-01: {value: 231, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 250, source: workbooks#Residual Charging Bands}

hv_band_1_limit:
  means: The upper limit of Band 1 for an HV site.
  unit: kVA
  values:
    2022-04-01: {value: 422, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 500, source: workbooks#Residual Charging Bands}

hv_band_2_limit:
  means: The upper limit of Band 2 for an HV site.
  unit: kVA
  values:
    2022-04-01: {value: 1000, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 1100, source: workbooks#Residual Charging Bands}

hv_band_3_limit:
  means: The upper limit of Band 3 for an HV site.
  unit: kVA
  values:
    2022-04-01: {value: 1800, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 2000, source: workbooks#Residual Charging Bands}

ehv_band_1_limit:
  means: The upper limit of Band 1 for a Designated EHV site.
  unit: kVA
  values:
    2022-04-01: {value: 5000, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 3500, source: workbooks#Residual Charging Bands}

ehv_band_2_limit:
  means: The upper limit of Band 2 for a Designated EHV site.
  unit: kVA
  values:
    2022-04-01: {value: 12000, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 11000, source: workbooks#Residual Charging Bands}

ehv_band_3_limit:
  means: The upper limit of Band 3 for a Designated EHV site.
  unit: kVA
  values:
    2022-04-01: {value: 21500, source: workbooks#Residual Charging Bands}
    2026-04-01: {value: 20000, source: workbooks#Residual Charging Bands}

band_limits_last_changed:
  means: The day that the band limits last changed. Each value starts a round of banding. The first limits replaced none, so any earlier row still counts.
  unit: date
  values:
    2022-04-01: {value: 1900-01-01, source: duos, basis: reading}
    2026-04-01: {value: 2026-04-01, source: workbooks#Residual Charging Bands}

band_window_to:
  means: The last day of the months on which the round's sites were banded. We do not know it. Put a date in place of null.
  unit: date
  values:
    2022-04-01: {value: null, source: dcusa-32, basis: unverified}
    2026-04-01: {value: null, source: dcusa-32, basis: unverified}

band_window_length:
  means: How many months a site is banded on.
  unit: months
  values:
    2022-04-01: {value: 24, source: dcusa-residual}

band_window_search:
  means: Where the window's dates are not known, how long before the round began it may have ended.
  unit: years
  values:
    2022-04-01: {value: 3, source: dcusa-residual, basis: reading}

band_consumption_months:
  means: The fewest months of consumption on which a site is banded. With fewer, its estimate stands.
  unit: months
  values:
    2022-04-01: {value: 12, source: duos, basis: reading}

band_month_coverage:
  means: How much of a month its readings must cover for it to count. They are then scaled to the whole month.
  unit: per cent
  values:
    2022-04-01: {value: 90, source: duos, basis: reading}

reband_change:
  means: A site may be re-banded if its figure has changed by more than this. It was approved in 2020, and may have changed.
  unit: per cent
  values:
    2022-04-01: {value: 50, source: cornwall-insight, basis: unverified}

ct_on_aggregated_tariffs_from:
  means: The day from which the published tariff names show that CT sites can take the aggregated tariffs.
  unit: date
  values:
    2021-04-01: {value: 2025-04-01, source: shepd-2025#Annex 1, basis: reading}

significant_time:
  means: The age at which a certificate or evidence may be called in again. The statements give no figure.
  unit: years
  values:
    2022-04-01: {value: 5, source: shepd-2025#10.7, basis: reading}

several_residences_limit:
  means: The highest maximum demand at which a supply to several residences is still domestic.
  unit: kW
  values:
    2010-04-01: {value: 25, source: shepd-2010#Table 1}

exemption_connected_before:
  means: A site connected before this day is taken to be on a pre-2005 connection charging policy.
  unit: date
  values:
    2010-04-01: {value: 2005-04-01, source: shepd-2025#2.68}

exemption_length:
  means: How long the generation exemption lasts. Charges start on the next 1 April.
  unit: years
  values:
    2010-04-01: {value: 25, source: shepd-2025#2.68}

substation_tariffs_from:
  means: The day from which SHEPD's 2010 statement puts new customers on the substation tariffs.
  unit: date
  values:
    2010-04-01: {value: 2010-04-01, source: shepd-2010#Table 4}

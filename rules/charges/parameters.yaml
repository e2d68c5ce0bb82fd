# Numbers that charging uses. A value holds from its date until the next; before the first there is none.

threshold_power_factor:
  means: Reactive energy is charged for where the power factor is below this.
  unit: power factor
  values:
    2010-04-01: {value: 0.95, source: shepd-2025#2.50}

threshold_places:
  means: The decimal places of the square root that turns that power factor into kVArh for each kWh. At most 4.
  unit: places
  values:
    2010-04-01: {value: 2, source: shepd-2025#2.52}

estimate_places:
  means: The same for the power factor that fills in missing reactive data. The statements give none, so we use the threshold's.
  unit: places
  values:
    2010-04-01: {value: 2, source: shepd-2025#2.73, basis: reading}

usual_power_factor:
  means: The power factor for missing reactive data, under a statement that gives none.
  unit: power factor
  values:
    2010-04-01: {value: 0.95, source: shepd-2025#2.73}

lv_reading_limit:
  means: The largest believable half hour at LV, which is 20 MW.
  unit: kWh
  values:
    2010-04-01: {value: 10000, source: duos, basis: reading}

hv_reading_limit:
  means: The largest believable half hour at HV or for an unmetered inventory, which is 120 MW.
  unit: kWh
  values:
    2010-04-01: {value: 60000, source: duos, basis: reading}

ehv_reading_limit:
  means: The largest believable half hour at EHV, which is 1.8 GW. No limit can be above 1000000.
  unit: kWh
  values:
    2010-04-01: {value: 900000, source: duos, basis: reading}

total_limit_half_hours:
  means: The largest believable total, for each day that it covers, in half hours at the limit. At LV it is 2.5 MW all day.
  unit: half hours
  values:
    2010-04-01: {value: 6, source: duos, basis: reading}

late_interest_margin:
  means: What is added to the base rate for interest on a late payment.
  unit: per cent a year
  values:
    2017-04-01: {value: 8, source: shepd-2025#7.3}

interest_days_in_year:
  means: Interest is simple, and each day earns this part of a year's. The statements do not say how it accrues.
  unit: days
  values:
    2017-04-01: {value: 365, source: shepd-2025#7.3, basis: reading}

middle_debt_from:
  means: The least debt that attracts the middle fee.
  unit: GBP
  values:
    2017-04-01: {value: 1000, source: shepd-2025#7.4}

large_debt_from:
  means: The least debt that attracts the largest fee.
  unit: GBP
  values:
    2017-04-01: {value: 10000, source: shepd-2025#7.4}

small_debt_fee:
  means: The late payment fee for a small debt.
  unit: GBP
  values:
    2017-04-01: {value: 40, source: shepd-2025#7.4}

middle_debt_fee:
  means: The late payment fee for a middle debt.
  unit: GBP
  values:
    2017-04-01: {value: 70, source: shepd-2025#7.4}

large_debt_fee:
  means: The late payment fee for a large debt.
  unit: GBP
  values:
    2017-04-01: {value: 100, source: shepd-2025#7.4}

rounding_difference:
  means: The largest difference from an invoice that is put down to rounding.
  unit: GBP
  values:
    1900-01-01: {value: 0.01, source: duos, basis: reading}

de_energised_use_charged_from:
  means: The first day on which a migrated, de-energised site can be charged for electricity that it is found to use.
  unit: date
  values:
    1900-01-01: {value: 2027-04-01, source: dcp-440, basis: reading}

# To apply a shorter backdating limit, add a value with the day from which requests are bound by it.

limit_in_scotland:
  means: How far back a change can go for a site in Scotland, under the Prescription and Limitation (Scotland) Act 1973.
  unit: months
  values:
    2010-04-01: {value: 60, source: shepd-2025#2.65}

limit_in_england_and_wales:
  means: How far back a change can go for a site in England or Wales, under the Limitation Act 1980.
  unit: months
  values:
    2010-04-01: {value: 72, source: sepd-embedded-2025#2.65}

time_to_decide:
  means: The time within which the distributor expects to confirm its position.
  unit: months
  values:
    2010-04-01: {value: 3, source: shepd-2025#2.67}

first_day_of_bands:
  means: The first day on which the residual was charged by band.
  unit: date
  values:
    2010-04-01: {value: 2022-04-01, source: workbooks#Residual Charging Bands}

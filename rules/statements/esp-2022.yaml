name: ESP 2022
title: ESP Electricity Ltd, Use of System Charging Statement, effective from 1 April 2022
distributor: "25"
from: 2022-04-01
to: 2023-03-31
like: esp-2023

# This statement's number for each paragraph that the rules cite from another.
paragraphs:
  shepd-2025: {10.3: 10.4, 10.4: 10.5, 10.5: 10.6, 10.6: 10.7, 10.7: 10.8, 10.8: 10.9, 10.9: 10.10}

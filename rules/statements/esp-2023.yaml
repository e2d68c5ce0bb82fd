name: ESP 2023
title: ESP Electricity Ltd, Use of System Charging Statement, effective from 1 April 2023
distributor: "25"
from: 2023-04-01
to: 2024-03-31
like: esp-2024

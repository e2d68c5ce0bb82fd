name: ESP 2025
title: ESP Electricity Ltd, Use of System Charging Statement, effective from 1 April 2025
distributor: "25"
from: 2025-04-01
to: 2026-03-31
like: esp-2026

options:
  allocation:
    default_tariff: none  # 2.12
    default_denied: none
    shared_metering: no  # not stated
    omits_backup: yes  # the glossary defines the term, but no paragraph uses it

# This statement's number for each paragraph that the rules cite from another.
paragraphs:
  shepd-2025: {
    2.27: none, 2.28: 2.27, 2.29: 2.28, 2.30: 2.29, 2.31: 2.30, 2.32: 2.31, 2.33: 2.32, 2.34: 2.33, 2.35: 2.34,
    2.36: 2.35, 2.37: 2.36, 2.38: 2.37, 2.39: 2.38, 2.40: 2.39, 2.41: 2.40, 2.42: 2.41, 2.43: 2.42, 2.44: 2.43,
    2.45: 2.44, 2.46: 2.45, 2.47: 2.46, 2.48: 2.47, 2.49: 2.48, 2.50: 2.49, 2.51: 2.50, 2.52: 2.51, 2.53: 2.52,
    2.54: 2.53, 2.55: 2.54, 2.56: 2.55, 2.57: 2.56, 2.58: 2.57, 2.59: 2.58, 2.60: 2.59, 2.61: 2.60, 2.62: 2.61,
    2.63: 2.62, 2.64: 2.63, 2.65: 2.64, 2.66: 2.65, 2.67: 2.66, 2.70: 2.69, 2.71: 2.70, 2.72: 2.71, 2.73: 2.72,
    2.74: 2.73, 2.75: 2.74, 2.76: 2.75, 2.77: 2.76, 2.78: 2.77, 2.79: 2.78, 2.80: 2.79, 2.81: 2.80, 2.82: 2.81,
    2.83: 2.82, 2.84: 2.83, 2.85: 2.84, 2.86: none, 2.87: none, 2.88: 2.85, 2.89: 2.86, 2.90: 2.87, 11.1: none,
    11.2: none, 11.3: none, 11.4: none, 11.5: none, 11.6: none, 11.7: none, 11.8: none}
  sepd-embedded-2025: {2.65: 2.64, 2.73: 2.72, 2.3: none, 2.4: none, 2.10: none, 2.11: none}
  energy-assets-2026: {2.42: 2.40, 2.63: 2.61, 2.66: 2.64, 2.92: 2.88, 2.93: 2.89}

name: ESP 2024
title: ESP Electricity Ltd, Use of System Charging Statement, effective from 1 April 2024
distributor: "25"
from: 2024-04-01
to: 2025-03-31
like: esp-2025

options:
  charges:
    sums_mpans_at_a_connection: yes  # 2.40; see the note

notes:
  sums_mpans_at_a_connection: >-
    Paragraph 2.40 sums a connection's readings for exceeded capacity. Paragraph 2.49 is silent for import reactive power,
    so summing them there too is our reading.

# This statement's number for each paragraph that the rules cite from another.
paragraphs:
  shepd-2025: {
    2.19: none, 2.20: 2.19, 2.21: 2.20, 2.22: 2.21, 2.23: 2.22, 2.24: 2.23, 2.25: 2.24, 2.26: 2.25, 2.28: 2.26,
    2.29: 2.27, 2.30: 2.28, 2.31: 2.29, 2.32: 2.30, 2.33: 2.31, 2.34: 2.32, 2.35: 2.33, 2.36: 2.34, 2.37: 2.35,
    2.38: 2.36, 2.39: 2.37, 2.40: 2.38, 2.41: 2.39, 2.42: 2.40, 2.43: 2.41, 2.44: 2.42, 2.45: 2.43, 2.46: 2.44,
    2.47: 2.45, 2.48: 2.46, 2.49: 2.47, 2.50: 2.48, 2.51: 2.49, 2.52: 2.50, 2.53: 2.51, 2.54: 2.52, 2.55: 2.53,
    2.56: 2.54, 2.57: 2.55, 2.58: 2.56, 2.59: 2.57, 2.60: 2.58, 2.61: 2.59, 2.62: 2.60, 2.63: 2.61, 2.64: 2.62,
    2.65: 2.63, 2.66: 2.64, 2.67: 2.65, 2.70: 2.68, 2.71: 2.69, 2.72: 2.70, 2.73: 2.71, 2.74: 2.72, 2.75: 2.73,
    2.76: 2.74, 2.77: 2.75, 2.78: 2.76, 2.79: 2.77, 2.80: 2.78, 2.81: 2.79, 2.82: 2.80, 2.83: 2.81, 2.84: 2.82,
    2.85: 2.83, 2.88: 2.84, 2.89: 2.85, 2.90: 2.86}
  sepd-embedded-2025: {2.65: 2.63, 2.73: 2.71}
  energy-assets-2026: {2.21: 2.20, 2.42: 2.39, 2.63: 2.60, 2.66: 2.63, 2.92: 2.87, 2.93: 2.88}

name: ESP 2026
title: ESP Electricity Ltd, Use of System Charging Statement, effective from 1 April 2026
distributor: "25"
from: 2026-04-01
to: 2027-03-31
stands_in: {from: 2026-04-01, for: own_distributor}

options:
  allocation:
    omits_interruptible: yes  # 5.7
    structure: banded
    classes_f_and_g: yes
    default_tariff: domestic  # 2.12; see the note
    default_denied: yes  # 2.12, 2.77
    limits_residences: yes  # Additional Notes
    exemption_expires: yes  # our reading: 2.68 says only that ESP has no site from before 2005
    private_networks: yes  # 2.80
    shared_metering: yes  # 2.86
    without_gross_data: net_settlement  # 2.91
  charges:
    reactive_zero_when_importing_and_exporting: no
    missing_reactive_power_factor: 0.95  # 2.73
    one_fixed_charge_for_a_connection: yes  # 2.21
    exceeded_capacity_span: billing_period  # 2.41
    sums_mpans_at_a_connection: yes  # 2.42, 2.51
    late_payment: yes  # 7.2
  disputes:
    has_procedure: yes  # 2.62
    backdates: any_ground  # 2.65
    backdates_lv_sub: yes  # 2.62, 2.65
    band_ground: yes  # 2.62
    lv_sub_ground: yes  # 2.62
    customer_needs_authority: no  # 2.62
    rejection_fee: yes  # 2.64

# Shown in an explanation that relies on the option.
notes:
  default_tariff: >-
    Paragraph 2.12 gives this default and then says that there is none, as 2.77 and ESP's earlier statements do. We
    take its first reading. To take the second, remove default_tariff from this statement's options.

# This statement's number for each paragraph that the rules cite from another.
paragraphs:
  shepd-2025: {
    2.2: 2.2, 2.3: 2.3, 2.4: 2.4, 2.5: 2.5, 2.6: 2.6, 2.7: 2.7, 2.8: 2.8, 2.9: 2.9, 2.10: 2.10, 2.11: 2.11,
    2.12: 2.12, 2.13: 2.13, 2.14: 2.14, 2.15: 2.15, 2.16: 2.16, 2.17: 2.17, 2.18: 2.18, 2.19: 2.19, 2.20: 2.20,
    2.21: 2.21, 2.22: 2.22, 2.23: 2.23, 2.24: 2.24, 2.25: 2.25, 2.26: 2.26, 2.27: 2.27, 2.28: 2.28, 2.29: 2.29,
    2.30: 2.30, 2.31: 2.31, 2.32: 2.32, 2.33: 2.33, 2.34: 2.34, 2.35: 2.35, 2.36: 2.36, 2.37: 2.37, 2.38: 2.38,
    2.39: 2.39, 2.40: 2.40, 2.41: 2.41, 2.42: 2.42, 2.43: 2.43, 2.44: 2.44, 2.45: 2.45, 2.46: 2.46, 2.47: 2.47,
    2.48: 2.48, 2.49: 2.49, 2.50: 2.50, 2.51: 2.51, 2.52: 2.52, 2.53: 2.53, 2.54: 2.54, 2.55: 2.55, 2.56: 2.56,
    2.57: 2.57, 2.58: 2.58, 2.59: 2.59, 2.60: 2.60, 2.61: 2.61, 2.62: 2.62, 2.63: 2.63, 2.64: 2.64, 2.65: 2.65,
    2.66: 2.66, 2.67: 2.67, 2.70: 2.70, 2.71: 2.71, 2.72: 2.72, 2.73: 2.73, 2.74: 2.74, 2.75: 2.75, 2.76: 2.76,
    2.77: 2.77, 2.78: 2.78, 2.79: 2.79, 2.80: 2.80, 2.81: 2.81, 2.82: 2.82, 2.83: 2.83, 2.84: 2.84, 2.85: 2.85,
    2.86: 2.86, 2.87: 2.87, 2.88: 2.88, 2.89: 2.89, 2.90: 2.90, 10.1: 10.1, 10.2: 10.2, 10.3: 10.3, 10.4: 10.4,
    10.5: 10.5, 10.6: 10.6, 10.7: 10.7, 10.8: 10.8, 10.9: 10.9, 11.1: 11.1, 11.2: 11.2, 11.3: 11.3, 11.4: 11.4,
    11.5: 11.5, 11.6: 11.6, 11.7: 11.7, 11.8: 11.8, 7.2: 7.1, 7.3: 7.2, 7.4: 7.3, 3.5: 3.5, Appendix 3: Appendix 3,
    Appendix 2 1.9: Appendix 2 1.9, Appendix 2 1.10: Appendix 2 1.10, Appendix 2 1.13: Appendix 2 1.13,
    Annex 1: Annex 1, Annex 2: Annex 2, Annex 3: Annex 3, Annex 4: Annex 4, Glossary: Glossary,
    Additional Notes: Additional Notes}
  sepd-embedded-2025: {2.65: 2.65, 2.73: 2.73, 2.3: 2.3, 2.4: 2.4, 2.10: 2.10, 2.11: 2.11}
  energy-assets-2026: {2.12: 2.12, 2.21: 2.21, 2.42: 2.41, 2.63: 2.62, 2.66: 2.65, 2.92: 2.91, 2.93: 2.92}

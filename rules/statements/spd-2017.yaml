name: SP Distribution 2017
title: SP Distribution plc, Use of System Charging Statement, effective from 1 April 2017
distributor: "18"
gsp_groups: [_N]
from: 2017-04-01
to: 2018-03-31
# The only statement held from before the residual bands that knows classes F and G. That it may speak for other
# distributors and later years is our reading.
stands_in:
  from: 2017-04-01
  to: 2022-03-31
  for: any_distributor
  # Unverified: DCP 268 replaced the tariffs by profile class, and we hold no statement of that year.
  changes:
    2021-04-01: {allocation: {structure: unbanded, default_tariff: domestic, unmetered_categories: no}}

options:
  allocation:
    structure: by_profile
    classes_f_and_g: yes  # 2.11
    unmetered_categories: yes  # Annex 1
    default_tariff: domestic_unrestricted  # 2.14
    ldno_default_boundary: LV  # 2.72
    unmetered_change_in_april: yes  # 2.30
    exemption_expires: yes  # 2.63
    private_networks: yes  # 2.75
    without_gross_data: gross_settlement  # 2.81
  charges:
    reactive_zero_when_importing_and_exporting: yes  # 2.40, 2.49
    missing_reactive_power_factor: 0.95  # 2.68
    one_fixed_charge_for_a_connection: no  # 2.26
    exceeded_capacity_span: month  # 2.39
    sums_mpans_at_a_connection: no  # not stated
    late_payment: yes  # 7.2
  disputes:
    has_procedure: yes  # 2.58
    backdates: voltage_only  # 2.60
    backdates_lv_sub: no  # not named
    band_ground: no  # 2.58
    lv_sub_ground: no  # not named
    customer_needs_authority: yes  # 2.58
    rejection_fee: no

# This statement's number for each paragraph that the rules cite from another.
paragraphs:
  shepd-2025: {
    2.2: 2.2, 2.3: 2.4, 2.4: 2.18, 2.7: 2.6, 2.8: 2.7, 2.9: 2.8, 2.10: 2.12, 2.11: 2.13, 2.12: 2.14, 2.13: 2.17,
    2.16: 2.20, 2.17: 2.21, 2.18: 2.22, 2.20: 2.23, 2.21: 2.26, 2.22: 2.27, 2.23: 2.28, 2.24: 2.29, 2.33: 2.31,
    2.34: 2.33, 2.35: 2.32, 2.36: 2.34, 2.37: 2.35, 2.38: 2.36, 2.39: 2.37, 2.40: 2.38, 2.41: 2.39, 2.42: 2.40,
    2.43: 2.41, 2.44: 2.42, 2.45: 2.43, 2.46: 2.44, 2.47: 2.45, 2.48: 2.46, 2.49: 2.47, 2.50: 2.48, 2.51: 2.49,
    2.52: 2.50, 2.53: 2.51, 2.54: 2.52, 2.55: 2.53, 2.56: 2.54, 2.57: 2.55, 2.58: 2.56, 2.60: 2.57, 2.61: 2.59,
    2.62: 2.58, 2.65: 2.60, 2.66: 2.60, 2.67: 2.62, 2.68: 2.63, 2.69: 2.64, 2.70: 2.65, 2.71: 2.66, 2.72: 2.67,
    2.73: 2.68, 2.74: 2.69, 2.75: 2.70, 2.76: 2.71, 2.77: 2.72, 2.78: 2.73, 2.79: 2.74, 2.80: 2.75, 2.81: 2.76,
    2.82: 2.77, 2.83: 2.78, 2.84: 2.79, 2.85: 2.80, 2.88: 2.82, 2.89: 2.83, 2.90: 2.84, 7.3: 7.2, 7.4: 7.3,
    3.5: 3.5, Appendix 2 1.9: Appendix 2 1.9, Appendix 2 1.10: Appendix 2 1.10, Appendix 2 1.22: Appendix 2 1.22,
    Annex 1: Annex 1, Annex 2: Annex 2, Annex 3: Annex 3, Annex 4: Annex 4}

name: SEPD embedded 2025
title: >-
  Southern Electric Power Distribution plc, Use of System Charging Statement for its Embedded Distribution Networks,
  effective from 1 April 2025
distributor: "20"
gsp_groups: [_A, _B, _C, _D, _E, _F, _G, _J, _K, _L, _M]
from: 2025-04-01
to: 2026-03-31
stands_in: {from: 2022-04-01, for: any_distributor, nation: england_and_wales}

options:
  allocation:
    structure: banded
    classes_f_and_g: yes
    default_tariff: domestic  # 2.12
    ldno_default_boundary: HV  # 2.76
    off_peak_closed: yes  # Additional Notes
    limits_residences: yes  # Additional Notes
    exemption_expires: yes  # 2.68
    private_networks: yes  # 2.79
    shared_metering: yes  # 2.85
  charges:
    reactive_zero_when_importing_and_exporting: no
    missing_reactive_power_factor: 0.95  # 2.73
    one_fixed_charge_for_a_connection: no  # 2.21
    exceeded_capacity_span: month  # 2.41
    sums_mpans_at_a_connection: yes  # 2.42, 2.51
    late_payment: yes  # 7.3
  disputes:
    has_procedure: yes  # 2.62
    backdates: any_ground  # 2.65
    backdates_lv_sub: no  # 2.65(a) leaves out 2.62(b)
    band_ground: yes  # 2.62(a)
    lv_sub_ground: yes  # 2.62(b)
    customer_needs_authority: no  # 2.62
    rejection_fee: yes  # 2.64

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
    2.66: 2.66, 2.67: 2.67, 2.68: 2.68, 2.69: 2.69, 2.70: 2.70, 2.71: 2.71, 2.72: 2.72, 2.73: 2.73, 2.75: 2.74,
    2.76: 2.75, 2.77: 2.76, 2.78: 2.77, 2.79: 2.78, 2.80: 2.79, 2.81: 2.80, 2.82: 2.81, 2.83: 2.82, 2.84: 2.83,
    2.85: 2.84, 2.86: 2.85, 2.87: 2.86, 2.88: 2.87, 2.89: 2.88, 2.90: 2.89, 5.8: 5.7, 7.2: 7.2, 7.3: 7.3, 7.4: 7.4,
    10.1: 10.1, 10.2: 10.2, 10.3: 10.3, 10.4: 10.4, 10.5: 10.5, 10.6: 10.6, 10.7: 10.7, 10.8: 10.8, 10.9: 10.9,
    11.1: 11.1, 11.2: 11.2, 11.3: 11.3, 11.4: 11.4, 11.5: 11.5, 11.6: 11.6, 11.7: 11.7, 11.8: 11.8,
    Appendix 3: Appendix 3, Appendix 2 1.9: Appendix 2 1.9, Appendix 2 1.10: Appendix 2 1.10,
    Appendix 2 1.13: Appendix 2 1.13, Appendix 2 1.22: Appendix 2 1.22, Annex 1: Annex 1, Annex 2: Annex 2,
    Annex 3: Annex 3, Annex 4: Annex 4, Glossary: Glossary, 3.5: 3.5, Additional Notes: Additional Notes}

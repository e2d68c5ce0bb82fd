name: SHEPD 2010
title: Scottish Hydro Electric Power Distribution plc, Use of System Charging Statement, effective from 1 April 2010
distributor: "17"
gsp_groups: [_P]
from: 2010-04-01
to: 2011-03-31

options:
  allocation:
    structure: by_profile
    hv_sub_tariff: yes  # Table 4
    default_tariff: domestic_unrestricted  # 2.5; see the note
    existing_customers_stay: yes  # Tables 3 and 4
    off_peak_closed: yes  # Table 1
    limits_residences: yes  # Table 1
  charges:
    reactive_zero_when_importing_and_exporting: no
    missing_reactive_power_factor: 0.95  # 2.41
    one_fixed_charge_for_a_connection: no  # Table 4
    exceeded_capacity_span: month  # 2.19
    sums_mpans_at_a_connection: no  # not stated
    late_payment: no  # 8.1
  disputes:
    has_procedure: no
  timeline:
    export_reduces_freely: yes  # 2.15 and 2.16 name only the MIC

# Shown in an explanation that relies on the option.
notes:
  default_tariff: >-
    Paragraph 2.5 gives this default, while the notes to Tables 1 to 3 say that none is used. We follow the numbered
    paragraph. To follow the notes, remove default_tariff from this statement's options.

# This statement's number for each paragraph that the rules cite from another.
paragraphs:
  shepd-2025: {
    2.3: 2.1, 2.4: 2.6, 2.7: 2.2, 2.8: 2.1, 2.9: 2.4, 2.10: 2.2, 2.11: 3.2, 2.12: 2.5, 2.13: Table 1, 2.18: 2.6, 2.20: 3.7,
    2.21: Table 4, 2.23: 2.8, 2.37: 2.12, 2.38: 2.15, 2.39: 2.16, 2.41: 2.19, 2.46: 2.18, 2.47: 2.20,
    2.48: 2.21, 2.50: 2.23, 2.51: 2.25, 2.52: 2.26, 2.53: 2.24, 2.54: 2.37, 2.55: 2.38, 2.56: 2.36, 2.68: Table 8b,
    2.73: 2.41, 2.75: 5.1, 2.76: 5.2, 2.77: Table 9, 3.5: 3.11, Additional Notes: Table 1, Appendix 2 1.22: 2.8,
    Annex 1: Tables 1 to 8, Annex 2: Table 5, Annex 4: Tables 9 to 12}
  spd-2017: {2.8: 2.4, 2.9: 3.1, 2.10: 3.9, 2.17: Table 1, 2.23: 3.7, 2.25: 3.9, 2.56: Table 8a, Annex 1: Tables 1 to 8}

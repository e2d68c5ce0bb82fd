name: SHEPD 2025
title: Scottish Hydro Electric Power Distribution plc, Use of System Charging Statement, effective from 1 April 2025
distributor: "17"
gsp_groups: [_P]
from: 2025-04-01
to: 2026-03-31
# The method is national, so this statement is cited where none in force is held.
stands_in: {from: 2022-04-01, for: any_distributor, nation: scotland}

options:
  allocation:
    structure: banded
    classes_f_and_g: yes
    default_tariff: domestic  # 2.12
    ldno_default_boundary: HV  # 2.77
    off_peak_closed: yes  # Additional Notes
    limits_residences: yes  # Additional Notes
    exemption_expires: yes  # 2.68
    private_networks: yes  # 2.80
    shared_metering: yes  # 2.86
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

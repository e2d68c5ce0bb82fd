# NESO's final rates of the Transmission Demand Residual, which is part of TNUoS. tariffs.yaml gives each tariff's band.
# A rate is in pounds a site a day, except `Unmetered`, which is in pence a kWh. Each year starts on the date given.
# `duos import` takes NESO's own table, and its final rates then replace these.

first_charged: 2023-04-01

years:
  2023-04-01:
    source: NESO's table of TDR tariffs, final rates published on 14 February 2023
    rates: {
      Domestic: 0.119264, Unmetered: 1.247483749,
      LV_NoMIC_1: 0.060904, LV_NoMIC_2: 0.277168, LV_NoMIC_3: 0.660956, LV_NoMIC_4: 2.052237,
      LV1: 3.315495, LV2: 6.087156, LV3: 9.906854, LV4: 22.316402,
      HV1: 17.268078, HV2: 55.583289, HV3: 109.135702, HV4: 276.988323,
      EHV1: 130.702271, EHV2: 642.651221, EHV3: 1295.790976, EHV4: 3528.818626}
  2024-04-01:
    source: NESO's table of TDR tariffs, final rates published on 8 February 2024
    rates: {
      Domestic: 0.104586, Unmetered: 1.188571,
      LV_NoMIC_1: 0.069796, LV_NoMIC_2: 0.253213, LV_NoMIC_3: 0.584795, LV_NoMIC_4: 1.741054,
      LV1: 3.129643, LV2: 5.323905, LV3: 8.488176, LV4: 19.793806,
      HV1: 16.455194, HV2: 49.655569, HV3: 95.286086, HV4: 243.634626,
      EHV1: 132.851337, EHV2: 668.538064, EHV3: 1255.850294, EHV4: 3520.063002}
  2025-04-01:
    source: NESO's table of TDR tariffs, final rates published on 31 January 2025
    rates: {
      Domestic: 0.135043, Unmetered: 1.571791,
      LV_NoMIC_1: 0.154829, LV_NoMIC_2: 0.366046, LV_NoMIC_3: 0.760709, LV_NoMIC_4: 2.068587,
      LV1: 3.907710, LV2: 6.529117, LV3: 10.251874, LV4: 22.739548,
      HV1: 21.830361, HV2: 62.799637, HV3: 121.795409, HV4: 317.597969,
      EHV1: 160.765059, EHV2: 741.786430, EHV3: 1576.232814, EHV4: 3882.736230}
  2026-04-01:
    source: NESO's Final TNUoS Tariffs 2026/27, Table 10
    rates: {
      Domestic: 0.222566, Unmetered: 2.568147,
      LV_NoMIC_1: 0.239315, LV_NoMIC_2: 0.587299, LV_NoMIC_3: 1.242416, LV_NoMIC_4: 3.461015,
      LV1: 5.797398, LV2: 11.511840, LV3: 14.381374, LV4: 38.180103,
      HV1: 31.839048, HV2: 117.152788, HV3: 185.418505, HV4: 528.912335,
      EHV1: 325.476550, EHV2: 1159.381475, EHV3: 2512.930533, EHV4: 5698.386405}

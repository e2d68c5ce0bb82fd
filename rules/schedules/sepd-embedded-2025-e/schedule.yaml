statement: >-
  Southern Electric Power Distribution plc, Use of System Charging Statement for its Embedded Distribution Networks,
  April 2025, version 0.2
distributor: 20
gsp_group: _E
effective_from: 2025-04-01

time_bands:
  metered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) All Year
        red: 16:00 - 19:00
        amber: 07:30 - 16:00 19:00 - 21:00
        green: 00:00 - 07:30 21:00 - 24:00
      - when: Saturday and Sunday All Year
        green: 00:00 - 24:00
  unmetered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) Nov to Feb Inclusive
        black: 16:00 - 19:00
        yellow: 07:30 -16:00 19:00 - 21:00
        green: 00:00 - 07:30 21:00 - 24:00
      - when: Monday to Friday (Including Bank Holidays) Mar to Oct Inclusive
        yellow: 07:30 - 21:00
        green: 00:00 - 07:30 21:00 - 24:00
      - when: Saturday and Sunday All Year
        green: 00:00 - 24:00
  ehv:
    printed_in: Annex 2
    rows:
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        super_red: 16:00 to 19:00
  losses:
    printed_in: Annex 5
    rows:
      - when: Monday to Friday Mar to Oct
        Period 3: 07:30 – 00:30
        Period 4: 00:30 – 07:30
      - when: Monday to Friday Nov to Feb
        Period 1: 16:00 – 19:00
        Period 2: 07:30 – 16:00 19:00 – 20:00
        Period 3: 20:00 – 00:30
        Period 4: 00:30 – 07:30
      - when: Saturday and Sunday All Year
        Period 3: 07:30 – 00:30
        Period 4: 00:30 – 07:30

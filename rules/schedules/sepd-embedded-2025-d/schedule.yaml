statement: >-
  Southern Electric Power Distribution plc, Use of System Charging Statement for its Embedded Distribution Networks,
  April 2025, version 0.2
distributor: 20
gsp_group: _D
effective_from: 2025-04-01

time_bands:
  metered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) All Year
        red: 16.30 - 19.30
        amber: 08.00 - 16.30 19.30 - 22.30
        green: 00.00 - 08.00 22.30 - 00.00
      - when: Saturday and Sunday All Year
        amber: 16.00 - 20.00
        green: 00.00 - 16.00 20.00 - 00.00
  unmetered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) June to August Inclusive
        yellow: 08.00 - 22.30
        green: 00.00 - 08.00 22.30 - 00.00
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        black: 16.30 - 19.30
        yellow: 08.00 - 16.30 19.30 - 22.30
        green: 00.00 - 08.00 22.30 - 00.00
      - when: Monday to Friday (Including Bank Holidays) March, April, May and September, October
        yellow: 08.00 - 22.30
        green: 00.00 - 08.00 22.30 - 00.00
      - when: Saturday and Sunday All year
        yellow: 16.00 - 20.00
        green: 00:00 - 16:00 20:00 - 00:00
  ehv:
    printed_in: Annex 2
    rows:
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        super_red: 16:30 - 19:30
  losses:
    printed_in: Annex 5
    rows:
      - when: Monday to Friday March to October
        Period 3: 07:30 – 23:30
        Period 4: 23:30 – 07:30
      - when: Monday to Friday November to February
        Period 1: 16:00 – 19:00
        Period 2: 07:30 – 16:00 19:00 – 20:00
        Period 3: 20:00 – 23:30
        Period 4: 23:30 – 07:30
      - when: Saturday and Sunday All Year
        Period 3: 07:30 – 23:30
        Period 4: 23:30 – 07:30

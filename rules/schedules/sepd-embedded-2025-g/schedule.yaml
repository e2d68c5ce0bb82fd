statement: >-
  Southern Electric Power Distribution plc, Use of System Charging Statement for its Embedded Distribution Networks,
  April 2025, version 0.2
distributor: 20
gsp_group: _G
effective_from: 2025-04-01

time_bands:
  metered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) All Year
        red: 16:00 - 19:00
        amber: 09:00 - 16:00 19:00 - 20:30
        green: 00.00 - 09.00 20.30 - 24.00
      - when: Saturday and Sunday All Year
        amber: 16:00 - 19:00
        green: 00.00 - 16.00 19.00 - 24.00
  unmetered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) March to October Inclusive
        yellow: 09.00 - 20.30
        green: 00.00 - 09.00 20.30 - 24.00
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        black: 16:00 - 19:00
        yellow: 09:00 - 16.00 19.00 - 20.30
        green: 00.00 - 09.00 20.30 - 24.00
      - when: Saturday and Sunday All Year
        yellow: 16:00 - 19:00
        green: 00.00 - 16.00 19.00 - 24.00
  ehv:
    printed_in: Annex 2
    rows:
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        super_red: 16:00 - 19:00
  losses:
    printed_in: Annex 5
    rows:
      - when: Monday to Friday March to October
        Period 3: 07:00 - 00:00
        Period 4: 00:00 - 07:00
      - when: Monday to Friday November to February
        Period 1: 16:00 – 19:00
        Period 2: 07:00 – 16:00 19:00 – 00:00
        Period 4: 00:00 - 07:00
      - when: Saturday and Sunday All Year
        Period 3: 07:00 - 00:00
        Period 4: 00:00 - 07:00

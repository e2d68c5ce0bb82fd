statement: >-
  Southern Electric Power Distribution plc, Use of System Charging Statement for its Embedded Distribution Networks,
  April 2025, version 0.2
distributor: 20
gsp_group: _C
effective_from: 2025-04-01

time_bands:
  metered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) All Year
        red: 11:00 - 14:00 16:00 - 19:00
        amber: 07:00 - 11:00 14:00 - 16:00 19:00 - 23:00
        green: 00:00 - 07:00 23:00 - 24:00
      - when: Saturday and Sunday All Year
        green: 00:00 - 24:00
  unmetered:
    printed_in: Annex 4
    rows:
      - when: Monday to Friday (Including Bank Holidays) June to August Inclusive
        black: 11:00 - 14:00
        yellow: 07:00 - 11:00 14:00 - 23:00
        green: 00:00 - 07:00 23:00 - 24:00
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        black: 16:00 - 19:00
        yellow: 07:00 - 16:00 19:00 - 23:00
        green: 00:00 - 07:00 23:00 - 24:00
      - when: Monday to Friday (Including Bank Holidays) March, April, May and September, October
        yellow: 07:00 - 23:00
        green: 00:00 - 07:00 23:00 - 24:00
      - when: Saturday and Sunday All year
        green: 00:00 - 24:00
  ehv:
    printed_in: Annex 2
    rows:
      - when: Monday to Friday (Including Bank Holidays) June to August Inclusive
        super_red: 11:00 - 14:00
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        super_red: 16:00 - 19:00
  losses:
    printed_in: Annex 5
    rows:
      - when: Monday to Friday November to February
        Period 1: 16:00 – 20:00
        Period 3: 07:00 – 16:00
      - when: Monday to Friday June to August
        Period 2: 07:00 – 20:00
      - when: Monday to Friday March
        Period 3: 07:00 – 20:00
      - when: All Year
        Period 4: All Other Times
        Period 5: 00:00 – 07:00

doubts:
  - printed_in: Annex 1
    problem: >-
      The unmetered time bands have slipped one column to the right of their headings. Annex 4 prints the same times
      under the right headings, and those are held.

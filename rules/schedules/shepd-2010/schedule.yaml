statement: Scottish Hydro Electric Power Distribution plc, Use of System Charging Statement, April 2010, version 1.1
distributor: 17
gsp_group: _P
effective_from: 2010-04-01

time_bands:
  metered:
    printed_in: Table 4
    rows:
      - when: Monday to Friday (Including Bank Holidays) All Year
        red: 12:30 to 14:30, 16:30 to 21:00
        amber: 07:00 to 12:30, 14:30 to 16:30
        green: 00:00 to 07:00, 21:00 to 24:00
      - when: Saturday and Sunday All Year
        amber: 12:30 to 14:00, 17:30 to 20:30
        green: 00:00 to 12:30, 14:00 to 17:30, 20:30 to 24:00
  unmetered:
    printed_in: Table 6
    rows:
      - when: Monday to Friday (Including Bank Holidays) All Year
        red: 12:30 to 14:30, 16:30 to 21:00
        amber: 07:00 to 12:30, 14:30 to 16:30
        green: 00:00 to 07:00, 21:00 to 24:00
      - when: Saturday and Sunday All Year
        amber: 12:30 to 14:00, 17:30 to 20:30
        green: 00:00 to 12:30, 14:00 to 17:30, 20:30 to 24:00
  ehv:
    printed_in: Table 5
    rows:
      - when: All Year
        day: 07:30 - 00:30
        night: 00:30 - 07:30
  losses:
    printed_in: Table 13
    rows:
      - when: Monday to Friday November to February
        Period 1: 16.00-19.00
        Period 2: 07.30-16.00 19.00-20.00
      - when: All Year
        Period 3: All Other Times
        Period 4: 00.30-07.30

doubts:
  - printed_in: Table 5
    table: sites
    doubt_on: exceeded
    problem: >-
      Table 5 heads the excess capacity charge p/kVA/day, but prints the figure of the monthly capacity charge, and
      2.19 says that the two rates are the same. It is read as a monthly rate.
  - printed_in: Table 14
    problem: No loss factors are printed for LLFCs 106, 503, 603 and 700, nor for demand at MSID 8596.

statement: >-
  Southern Electric Power Distribution plc, Use of System Charging Statement for its Embedded Distribution Networks,
  April 2025, version 0.2
distributor: 20
gsp_group: _L
effective_from: 2025-04-01

time_bands:
  metered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) All Year
        red: 17.00 - 19.00
        amber: 07:30 to 17:00 19:00 to 21:30
        green: 00:00 to 07:30 21:30 to 24:00
      - when: Saturday and Sunday All year
        amber: 16:30 to 19:30
        green: 00:00 to 16:30 19:30 to 24:00
  unmetered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) Nov to Feb Inclusive (excluding 22nd Dec to 4th Jan inclusive)
        black: 17:00 to 19:00
        yellow: 07:30 to 17:00 19:00 to 21:30
        green: 00:00 to 07:30 21:30 to 24:00
      - when: Monday to Friday (Including Bank Holidays) Mar to Oct Inclusive (plus 22nd Dec to 4th Jan inclusive)
        yellow: 07:30 to 21:30
        green: 00:00 to 07:30 21:30 to 24:00
      - when: Saturday and Sunday All year
        yellow: 16:30 to 19:30
        green: 00:00 to 16:30 19:30 to 24:00
  ehv:
    printed_in: Annex 2
    rows:
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive (excluding 22nd Dec to 4th Jan inclusive)
        super_red: 17:00 - 19:00
  losses:
    printed_in: Annex 5
    doubt: The times of Periods 3 and 4 have run together in one column, so the two cannot be told apart.
    rows:
      - when: Monday to Friday Mar to Oct
        Period 3: 06:30 - 23:30 00:00 - 06:30 23:30 - 24:00
      - when: Monday to Friday Nov to Feb
        Period 1: 16:00 - 19:00
        Period 2: 06:30 - 16:00
        Period 3: 19:00 - 23:30 00:00 - 06:30 23:30 - 24:00
      - when: Saturday and Sunday All Year
        Period 3: 06:30 - 23:30 00:00 - 06:30 23:30 - 24:00

doubts:
  - printed_in: Annex 1
    problem: One page heads the reactive power charge p/kVAh. It is read as p/kVArh, as on the other pages.

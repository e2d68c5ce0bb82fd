statement: Scottish Hydro Electric Power Distribution plc, Use of System Charging Statement, April 2025, version 0.1
distributor: 17
gsp_group: _P
effective_from: 2025-04-01

time_bands:
  metered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) All Year
        red: 16:00 - 19:00
      - when: Monday to Friday (Including Bank Holidays) All Year
        amber: 07:00 - 16:00 19:00 - 21:00
      - when: Monday to Friday (Including Bank Holidays) All Year
        green: 00:00 - 07:00 21:00 - 24:00
      - when: Saturday and Sunday All Year
        amber: 12:00 - 20:00
        green: 00:00 - 12:00 20:00 - 24:00
  unmetered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) March to October Inclusive
        yellow: 07:00 - 21:00
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        black: 16:00 - 19:00
        yellow: 07:00 - 16:00 19:00 - 21:00
      - when: Monday to Friday (Including Bank Holidays) April to March Inclusive
        green: 00:00 - 07:00 21:00 - 24:00
      - when: Saturday and Sunday All Year
        yellow: 12:00 - 20:00
        green: 00:00 - 12:00 20:00 - 24:00
  ehv:
    printed_in: Annex 2
    rows:
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        super_red: 16:00 - 19:00

doubts:
  - printed_in: Annex 5
    problem: The tables of line loss factors and of their periods are blank, so none is held.
  - printed_in: Annex 2
    problem: Most import sites have a dash for their residual band. It may mean no residual, but is held as unstated.

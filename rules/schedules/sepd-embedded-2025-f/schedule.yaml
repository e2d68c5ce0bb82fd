statement: >-
  Southern Electric Power Distribution plc, Use of System Charging Statement for its Embedded Distribution Networks,
  April 2025, version 0.2
distributor: 20
gsp_group: _F
effective_from: 2025-04-01

time_bands:
  metered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) All Year
        red: 16:00 to 19:30
        amber: 08:00 to 16:00 19:30 to 22:00
        green: 00:00 to 08:00 22:00 to 24:00
      - when: Saturday and Sunday All Year
        green: 00:00 to 24:00
  unmetered:
    printed_in: Annex 1
    rows:
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        black: 16:00 to 19:30
        yellow: 08:00 to 16:00 19:30 to 22:00
        green: 00:00 to 08:00 22:00 to 24:00
      - when: Monday to Friday (Including Bank Holidays) April to October Inclusive and March
        yellow: 08:00 to 22:00
        green: 00:00 to 08:00 22:00 to 24:00
      - when: Saturday and Sunday All Year
        green: 00:00 to 24:00
  ehv:
    printed_in: Annex 2
    rows:
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        super_red: 1600 - 1930
  losses:
    printed_in: Annex 5
    rows:
      - when: Monday – Friday (Apr-Oct)
        Period 3: 00:00 – 00:30 07:30 – 24:00
        Period 4: 00:30 – 07:30
      - when: Monday – Friday (Nov)
        Period 2: 07:30 – 20:00
        Period 3: 00:00 – 00:30 20:00 – 24:00
        Period 4: 00:30 – 07:30
      - when: Monday – Friday (Dec – Feb)
        Period 1: 16:30 – 18:30
        Period 2: 07:30 – 16:30 18:30 – 20:00
        Period 3: 00:00 – 00:30 20:00 – 24:00
        Period 4: 00:30 – 07:30
      - when: Monday – Friday (Mar)
        Period 3: 00:00 – 00:30 07:30 – 24:00
        Period 4: 00:30 – 07:30
      - when: Saturday and Sunday All Year
        Period 3: 00:00 – 00:30 07:30 – 24:00
        Period 4: 00:30 – 07:30

doubts:
  - printed_in: Annex 5
    problem: >-
      There are two tables of loss factors for this group, for different LLFCs, and both are held. Their four columns
      of times carry only two period numbers; they are read as Periods 1 to 4, in order.
  - printed_in: Annex 5
    problem: No loss factors are printed for LLFCs F35 to F39.

statement: SP Distribution plc, Notice of Charges, April 2017, version 2
distributor: 18
gsp_group: _N
effective_from: 2017-04-01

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
        green: 00:00-16:00 20:00-00:00
  ehv:
    printed_in: Annex 2
    rows:
      - when: Monday to Friday (Including Bank Holidays) November to February Inclusive
        super_red: 16:30 - 19:30
  losses:
    printed_in: Annex 5
    rows:
      - when: Monday to Friday March to October
        Period 1: 23:30 – 07:30
        Period 2: 07:30 – 23:30
      - when: Monday to Friday November to February
        Period 1: 23:30 – 07:30
        Period 2: 20:00 – 23:30
        Period 3: 07:30 - 16:00 19:00 - 20:00
        Period 4: 16:00 – 19:00
      - when: Saturday and Sunday All Year
        Period 1: 23:30 – 07:30
        Period 2: 07:30 – 23:30

doubts:
  - printed_in: Annex 2
    problem: >-
      Every row from Dun Law to Markinch is one cell short. Counted from the right, the export charges and the import
      fixed and capacity charges fall under their headings, so the cell that is lost is the import super red charge.
      Those sites' imports are not priced.
  - printed_in: Annex 3
    problem: >-
      The table is garbled. Closed codes and their charges are taken from Annex 1, apart from 401, which only Annex 3
      prints.
  - printed_in: Annex 4
    problem: The time bands are garbled. Those of Annex 1 are held.
  - printed_in: Annex 5
    problem: >-
      No loss factors are printed for the closed LLFCs 904 to 909. Some new EHV sites have theirs under an MSID, and
      not under the LLFC that Annex 2 gives them.

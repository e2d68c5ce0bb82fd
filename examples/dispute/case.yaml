# A site that is metered at low voltage has been billed as high voltage. Everything here is made up.
#     duos dispute examples/dispute/case.yaml --out case.html --letter request.html

mpan: "1799020000012"

# The time limit and the decision date both count from this day.
requested: 2026-01-01

# customer, supplier or third_party. A third party needs both of the next two.
requester: third_party
letter_of_authority: true
supplier_acknowledged: true

# metering_data goes to the supplier. The rest go to the distributor: import_export, metering_location, voltage,
# band, lv_substation, non_final_demand, backup and capacity.
ground: voltage
explanation: >-
  The supply is metered at 400 V, on the low voltage side of a transformer that the distributor owns.
  It is billed on an HV tariff.

# To backdate, give both. Without the justification, the change goes forward from the request only.
incorrect_since: 2019-03-01
backdating_justification: The connection agreement has said LV since the site was energised.

evidence:
  - Photographs of the meter and the transformer
  - The connection agreement

# The states as registered, with a row for each change of supplier. Paths are relative to this file.
portfolio: registered.csv

# The true facts, as portfolio columns. They replace those of every row of this MPAN.
correction:
  voltage: LV

# Optional. Monthly totals price the units; half hours also price reactive power and exceeded capacity.
consumption: consumption.csv

# Optional, and used only in the documents.
reference: EX-2026-001
customer: Example Cold Store Ltd
site: Unit 1, Example Quay
requester_name: Example Energy Advisers

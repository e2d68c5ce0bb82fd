# The facts behind the tariffs of April 2018 to March 2022.
format: 1

input:
  storage: {label: storage import, type: flag, blank: none, means: "The import is only for storing electricity, and qualified for a Storage Import tariff. It matters only in 2021/22."}

decided:
  supply.storage: {label: storage import, type: flag, blank: none, means: "The import takes a Storage Import tariff of 2021/22, as stated or taken from the LLFC."}
  assumed.storage: {label: storage import taken from the LLFC, type: flag, blank: none, means: Whether the import is for storage was taken from the registered LLFC.}
  takes_twin: {label: tariff with no reactive charge, type: flag, blank: none, means: "An export before April 2021 takes the twin of its tariff that has no reactive power charge."}

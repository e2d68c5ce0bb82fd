# Options on which the statements of one structure differ, and whether a stand-in leaves them unsettled.
#
# `unsettled.OPTION` is yes where another distributor's statement stands in, and the distributors' nearest statements
# do not agree on `statement.OPTION`. The code supplies it for any option that is declared here in that way.
format: 1

looked_up:
  statement.default_denied: {label: default tariff denied by the statement, type: flag, blank: none, means: The statement gives a default tariff and also says that it has none.}
  statement.omits_backup: {label: no Back-up rule in the statement, type: flag, blank: none, means: The statement has residual bands but no rule for a Back-up Connection.}
  unsettled.default_tariff: {label: unsettled default tariff, type: flag, blank: none, means: "Another distributor's statement stands in, and statements differ on the default tariff."}
  unsettled.default_denied: {label: unsettled denial of the default tariff, type: flag, blank: none, means: "Another distributor's statement stands in, and some statements deny the default that they give."}
  unsettled.omits_backup: {label: unsettled Back-up rule, type: flag, blank: none, means: "Another distributor's statement stands in, and statements differ on Back-up Connections."}
  unsettled.shared_metering: {label: unsettled shared metering, type: flag, blank: none, means: "Another distributor's statement stands in, and statements differ on shared metering."}
  unsettled.without_gross_data: {label: unsettled net settlement, type: flag, blank: none, means: "Another distributor's statement stands in, and statements differ on net settlement."}

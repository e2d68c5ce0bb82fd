# The facts behind choosing among one tariff's LLFCs, by their descriptions or by the distributor's own policy.
# Where a column is blank, a decided fact named supply.COLUMN stands for it. They are applied in the order declared.
format: 1

input:
  ct_metered:
    label: current transformer metering
    labels: &ct_labels {yes: metered through current transformers, no: whole current}
    type: flag
    spellings: {yes: [CT], no: [WC, whole current]}
    means: The meter measures through current transformers. It can tell LLFCs of one tariff apart.
    headers: [CT metering]

looked_up:
  offer.taken: {label: facts taken in choosing the LLFC, type: text, blank: none, means: "The facts that ruled out some LLFCs, and that the rules settled because the row does not state them."}
  policy.llfc: {label: LLFC that the policy gives, type: text, blank: none, means: "The LLFC that the distributor's policy gives, if the published data allows it."}
  policy.row: {label: row of the policy, type: text, blank: none, means: The row of the policy that applies.}
  policy.fault: {label: fault in the policy, type: text, blank: none, means: Why the LLFC in that row cannot be given.}
  policy.gap: {label: gap in the policy, type: flag, blank: none, means: "The policy covers this distributor, but none of its rows applies."}
  policy.described_otherwise: {label: description of the policy's LLFC, type: text, blank: none, means: What Market Domain Data says of the policy's LLFC against a stated fact that its row does not name.}
  policy.followed: {label: LLFC as the policy gives, type: flag, blank: none, same: [registered_llfc, policy.llfc], means: The registered LLFC is the one that the policy gives.}

decided:
  supply.ct_metered: {label: current transformer metering, labels: *ct_labels, type: flag, blank: none, means: The choice of LLFC takes the meter to have current transformers.}
  supply.ssc: {label: standard settlement configuration, type: text, blank: none, means: "0000, where the choice of LLFC takes the MPAN to have no SSC."}
  supply.profile_class: {label: profile class, labels: {"00": "00: half-hourly"}, type: choice, values: ["00"], blank: none, means: "00, where the measurement class shows that the MPAN is settled half-hourly."}

# The parts that have been added since the first release. A pack that lacks the first file of a part borrows all of
# that part from the shipped pack, so a part's rules may test only its own facts and those of the first release.
finding codes: [findings.yaml]
SSC decodes: [facts/ssc.yaml]
verdicts: [facts/verdict.yaml, decisions/verdict/]
LLFC choices: [facts/llfc.yaml, decisions/llfc-family.yaml, decisions/llfc-doubt.yaml]
billing problems: [charges/facts/problems.yaml, charges/decisions/problem-effect.yaml]
EHV sites with several MPANs: [charges/facts/shared-row.yaml, charges/decisions/shared-row.yaml]
the sides of a dispute: [disputes/facts/sides.yaml, disputes/decisions/sides/]
sources of downloads: [downloads.yaml]
complete requests: [disputes/facts/readiness.yaml, disputes/decisions/readiness/]
the transmission residual: [transmission.yaml]
what a year's pounds count: [facts/costs.yaml, decisions/costs/]

question: What does the choice among the tariff's LLFCs rest on, and does it follow the distributor's policy?
collects: findings
applies_when: {decidable: yes}

rules:
  - id: policy.none-and-facts-taken
    says: Where an LLFC was chosen on facts that the row does not state, the result names them.
    source: duos
    when: {needs_llfc: yes, llfc_status: unique, offer.taken: given, policy.llfc: blank, family_llfc: blank}
    finding:
      code: LLFC_BY_DESCRIPTION
      level: info
      owner: you
      problem: LLFC {correct_llfc} was chosen by its description, taking {offer.taken}.
      remedy: If any of that is wrong, give the column. The tariff's other LLFCs are for other values.

  - id: policy.gives
    says: An LLFC that the distributor's policy chose is cited by its row.
    source: duos
    when: {needs_llfc: yes, policy.llfc: given}
    finding:
      code: LLFC_BY_POLICY
      level: info
      owner: distributor
      problem: LLFC {policy.llfc} is given by {policy.row}.
      remedy: Change that row to give another.

  - id: policy.cannot-be-given
    says: A policy cannot give an LLFC that the published data does not allow.
    source: duos
    when: {needs_llfc: yes, policy.fault: given}
    finding:
      code: POLICY_INVALID
      level: review
      owner: distributor
      problem: "The LLFC policy was not followed ({policy.row}): {policy.fault}."
      remedy: Correct that row. `duos policy check` lists every such fault.

  - id: policy.no-row
    says: Where several LLFCs fit and no row of the policy applies, the policy has a gap.
    source: duos
    when: {llfc_status: ambiguous, policy.gap: yes}
    finding:
      code: POLICY_GAP
      level: review
      owner: distributor
      problem: No row of the LLFC policy applies to this MPAN on {tariff}.
      remedy: Add a row for it. `duos policy check` lists the gaps.

  - id: policy.described-otherwise
    says: A row that is too wide may give an LLFC that is meant for another kind of supply.
    source: mdd
    basis: reading
    when: {needs_llfc: yes, policy.described_otherwise: given}
    finding:
      code: LLFC_DESCRIPTION_DIFFERS
      level: review
      owner: distributor
      problem: The LLFC policy gives {policy.llfc} ({policy.row}), but Market Domain Data describes it otherwise ({policy.described_otherwise}).
      remedy: Name that fact in the policy, with the LLFC that each of its values should have.

  - id: policy.not-followed
    says: An LLFC of the right tariff is charged rightly, even where the policy gives another.
    source: duos
    when: {needs_llfc: no, policy.followed: no}
    finding:
      code: LLFC_AGAINST_POLICY
      level: info
      owner: distributor
      problem: LLFC {registered_llfc} is of the right tariff, but the LLFC policy gives {policy.llfc} ({policy.row}).
      remedy: The tariff is the same. Change the LLFC if the policy is meant to apply to this MPAN.

examples_given: {decidable: yes, needs_llfc: yes, llfc_status: unique}
examples:
  - {name: Chosen on an assumed voltage, given: {offer.taken: voltage = LV}, raises: policy.none-and-facts-taken}
  - {name: Chosen by the policy instead, given: {offer.taken: voltage = LV, policy.llfc: N12}, raises: policy.gives}
  - {name: Chosen by its family instead, given: {offer.taken: voltage = LV, family_llfc: N12}}
  - {name: A code of another tariff, given: {policy.fault: LLFC P91 belongs to another tariff}, raises: policy.cannot-be-given}
  - {name: A faulty row that is not needed, given: {needs_llfc: no, policy.fault: LLFC P91 belongs to another tariff}}
  - {name: No row for several codes, given: {llfc_status: ambiguous, policy.gap: yes}, raises: policy.no-row}
  - {name: No row is needed for one code, given: {policy.gap: yes}}
  - {name: A single-phase code for three phases, given: {policy.described_otherwise: phases = 1}, raises: policy.described-otherwise}
  - {name: A right code against the policy, given: {needs_llfc: no, registered_llfc: "101", policy.llfc: "100"}, raises: policy.not-followed}
  - {name: A right code by the policy, given: {needs_llfc: no, registered_llfc: "100", policy.llfc: "100"}}

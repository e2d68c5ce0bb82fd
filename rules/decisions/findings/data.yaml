question: How far do the schedules and Market Domain Data that are held settle the LLFC and the combination?
collects: findings
applies_when: {decidable: yes}

rules:
  - id: data.no-schedule
    says: Tariff and band need no schedule, but LLFCs and rates do.
    source: duos
    when: {schedule.held: no}
    finding:
      code: NO_SCHEDULE
      level: info
      owner: you
      problem: No schedule is held for {schedule.wanted}, so there are no rates, and no new LLFC can be given.
      remedy: "{schedule.remedy}"

  - id: data.draft
    says: A draft schedule may not be the one that is charged.
    source: duos
    when: {schedule.draft: yes}
    finding:
      code: SCHEDULE_DRAFT
      level: info
      owner: you
      problem: The schedule held for {schedule.wanted} is not marked as final.
      remedy: Import the final one.

  - id: data.no-open-llfc
    says: A schedule may print a tariff with no open LLFC.
    source: shepd-2025#Annex 1
    when: {schedule.held: yes, llfc_status: no_data, methodology: CDCM}
    finding:
      code: NO_OPEN_LLFC
      level: info
      owner: distributor
      problem: The schedule prints no open LLFC for {tariff}.
      remedy: Ask the distributor for one.

  - id: data.ambiguous
    says: Where several LLFCs fit and nothing held tells them apart, the distributor chooses.
    source: shepd-2025#2.7
    when: {llfc_status: ambiguous}
    finding:
      code: LLFC_AMBIGUOUS
      level: review
      owner: distributor
      problem: "{fitting_llfcs} LLFCs fit, and no fact that we can read tells them apart."
      remedy: Ask the distributor which applies.

  - id: data.ambiguous-without-descriptions
    says: The descriptions in Market Domain Data can tell LLFCs apart, if they are held.
    source: mdd
    basis: reading
    overrides: data.ambiguous
    when: {llfc_status: ambiguous, offer.described: no}
    finding:
      code: LLFC_AMBIGUOUS
      level: review
      owner: distributor
      problem: "{fitting_llfcs} LLFCs fit. They differ by such facts as boundary, phases or meter type."
      remedy: Import Market Domain Data to learn which fact settles it, or ask the distributor.

  - id: data.ambiguous-with-question
    says: Where a blank fact would tell the LLFCs apart, the result names it.
    source: mdd
    basis: reading
    overrides: data.ambiguous-without-descriptions
    when: {llfc_status: ambiguous, offer.question: given}
    finding:
      code: LLFC_AMBIGUOUS
      level: review
      owner: you
      problem: "{fitting_llfcs} LLFCs fit. The fact that would best tell them apart is the {offer.question_label}."
      remedy: Give {offer.question}, or ask the distributor which LLFC applies.

  - id: data.ruled-out
    says: Where the facts rule out every open LLFC, either a fact or the published data is wrong.
    source: mdd
    basis: reading
    when: {llfc_status: conflict}
    finding:
      code: LLFC_CONFLICT
      level: review
      owner: distributor
      problem: By Market Domain Data, the facts rule out every open LLFC of {tariff}.
      remedy: Check the settlement details and the boundary, then ask the distributor.

  - id: data.profile-not-allowed
    says: A new LLFC does not give a valid combination if the schedule prints its tariff for other profile classes.
    source: shepd-2025#Annex 1
    basis: reading
    when: {offer.profile_allowed: no}
    finding:
      code: PROFILE_NOT_ALLOWED
      level: review
      owner: supplier
      problem: The schedule does not allow profile class {profile_class} on {tariff}, so a new LLFC alone would leave an invalid combination.
      remedy: The supplier must correct the profile class, unless another fact given is wrong.

  - id: data.ehv-not-listed
    says: An EHV site's charges and LLFC are its own, so it must be listed.
    source: shepd-2025#Annex 2
    when: {kind: ehv, ehv.listed: no}
    finding:
      code: EHV_NOT_LISTED
      level: review
      owner: distributor
      problem: No schedule held lists this EHV site for {supply.direction}, so it has no LLFC or rates.
      remedy: Import the latest workbook, whose Annex 6 has new sites, or ask the distributor.

  - id: data.ehv-llfc-not-listed
    says: Annex 2 may leave out some of a site's MPANs, so only the distributor can say that this one shares its LLFC.
    source: shepd-2025#Annex 2
    overrides: data.ehv-not-listed
    when: {kind: ehv, ehv.listed: no, schedule.held: yes, registered.state: open, registered.kind: ehv}
    finding:
      code: EHV_NOT_LISTED
      level: review
      owner: distributor
      problem: The schedule prints LLFC {registered_llfc} for an EHV site, but does not list this MPAN or MSID for {supply.direction}.
      remedy: Its lists may be incomplete, so ask the distributor whether that site's band and rates apply.

  - id: data.ehv-listed-twice
    says: A site on several rows of Annex 2 has no one set of charges.
    source: shepd-2025#Annex 2
    basis: reading
    when: {kind: ehv, ehv.sites: {above: 1}}
    finding:
      code: EHV_LISTED_TWICE
      level: review
      owner: distributor
      problem: The schedule lists this EHV site on {ehv.sites} rows that differ.
      remedy: Ask the distributor which applies.

  - id: data.ldno-not-published
    says: Annex 4 does not have every tariff at every boundary.
    source: shepd-2025#Annex 4
    when: {ldno.published: no}
    finding:
      code: LDNO_NOT_PUBLISHED
      level: review
      owner: distributor
      problem: Annex 4 has no LDNO tariff for {charged_tariff} at the {charged_boundary} boundary.
      remedy: Check the boundary, then ask the host distributor.

  - id: data.combination-invalid
    says: An invalid combination must be corrected.
    source: shepd-2025#2.11
    when: {combination: invalid}
    finding:
      code: COMBINATION_INVALID
      level: error
      owner: supplier
      problem: "The settlement combination is invalid: {combination.reason}."
      remedy: The supplier must correct the settlement details, or the distributor the LLFC.

  - id: data.combination-on-default
    says: The statement's default tariff is charged until an invalid combination is corrected.
    source: shepd-2025#2.12
    overrides: data.combination-invalid
    when: {combination: invalid, on_default: yes}
    finding:
      code: COMBINATION_INVALID
      level: error
      owner: supplier
      problem: "The settlement combination is invalid: {combination.reason}. Meanwhile {charged_tariff} is charged."
      remedy: The supplier must correct the settlement details, or the distributor the LLFC.

  - id: data.combination-preserved
    says: A preserved combination stays valid for an MPAN that has it, but is not for a new one.
    source: mdd
    basis: reading
    when: {combination.mdd: preserved, registration: yes}
    finding:
      code: COMBINATION_PRESERVED
      level: review
      owner: supplier
      problem: Market Domain Data preserves this combination for MPANs that already have it.
      remedy: Unless this MPAN does, the supplier must choose another.

  - id: data.combination-not-checked
    says: A combination that the data held cannot settle is reported as not checked.
    source: shepd-2025#2.11
    when: {combination: not_checked}
    finding:
      code: COMBINATION_NOT_CHECKED
      level: info
      owner: you
      problem: "Combination not checked: {combination.reason}."
      remedy: Give the detail that is lacking, or import that table of Market Domain Data.

  - id: data.migrated-not-checked
    says: A migrated MPAN's combinations are in Industry Standing Data.
    source: sepd-embedded-2025#2.11
    when: {settled_by: type}
    finding:
      code: COMBINATION_NOT_CHECKED
      level: info
      owner: nobody
      problem: Combination not checked, as the MPAN is taken to have migrated.
      remedy: Industry Standing Data cannot be imported yet.

examples_given: {decidable: yes, schedule.held: yes, kind: lv, methodology: CDCM}
examples:
  - {name: All is held, given: {llfc_status: kept, combination: valid, settled_by: class, ldno.published: yes}}
  - {name: No schedule, given: {schedule.held: no, llfc_status: no_data}, raises: data.no-schedule}
  - {name: A draft, given: {schedule.draft: yes}, raises: data.draft}
  - {name: A tariff with no code, given: {llfc_status: no_data}, raises: data.no-open-llfc}
  - {name: Descriptions that are alike, given: {llfc_status: ambiguous, offer.described: yes}, raises: data.ambiguous}
  - {name: No descriptions, given: {llfc_status: ambiguous, offer.described: no}, raises: data.ambiguous-without-descriptions}
  - {name: One question would help, given: {llfc_status: ambiguous, offer.described: yes, offer.question: boundary}, raises: data.ambiguous-with-question}
  - {name: Nothing fits, given: {llfc_status: conflict}, raises: data.ruled-out}
  - {name: A new EHV site, given: {kind: ehv, ehv.listed: no}, raises: data.ehv-not-listed}
  - {name: An EHV site on one row, given: {kind: ehv, ehv.listed: yes, ehv.sites: 1}}
  - {name: An EHV site on two rows, given: {kind: ehv, ehv.listed: yes, ehv.sites: 2}, raises: data.ehv-listed-twice}
  - {name: An HV site behind an LV boundary, given: {ldno.published: no}, raises: data.ldno-not-published}
  - {name: Invalid with no default, given: {combination: invalid, on_default: no}, raises: data.combination-invalid}
  - {name: Invalid with a default, given: {combination: invalid, on_default: yes}, raises: data.combination-on-default}
  - {name: A preserved combination in use, given: {combination.mdd: preserved}}
  - {name: A preserved combination on registration, given: {combination.mdd: preserved, registration: yes}, raises: data.combination-preserved}
  - {name: No table, given: {combination: not_checked}, raises: data.combination-not-checked}
  - {name: Migrated, given: {settled_by: type}, raises: data.migrated-not-checked}
  - name: An unlisted MPAN on a listed site's LLFC
    given: {kind: ehv, ehv.listed: no, registered.state: open, registered.kind: ehv}
    raises: data.ehv-llfc-not-listed
  - {name: An export on profile class 1, given: {offer.profile_allowed: no}, raises: data.profile-not-allowed}

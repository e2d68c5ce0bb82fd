# Only `check` raises these. A schedule can prove an LLFC wrong; a description in Market Domain Data can only cast doubt.
question: Is the registered LLFC right?
collects: findings
applies_when: {decidable: yes, checking: yes}

rules:
  - id: registered.unknown
    says: The LLFC must be one that the schedule in force prints.
    source: shepd-2025#2.10
    when: {registered.state: unknown}
    finding:
      code: LLFC_UNKNOWN
      level: error
      owner: distributor
      problem: LLFC {registered_llfc} is not in the schedule for {schedule.wanted}.
      remedy: Check the code and the GSP group, then ask the distributor to correct it.

  - id: registered.not-in-schedule
    says: Schedules are published more than a year ahead, so a code that Market Domain Data has in use may be newer.
    source: mdd
    basis: reading
    when: {registered.not_in_schedule: yes}
    finding:
      code: LLFC_NOT_IN_SCHEDULE
      level: review
      owner: distributor
      problem: LLFC {registered_llfc} is not in the schedule for {schedule.wanted}, but Market Domain Data has it in use.
      remedy: Ask the distributor which tariff it stands for, or import a later revision of the schedule.

  - id: registered.by-another-year
    says: A code keeps its tariff from year to year, so the nearest schedule of the same structure says what it stands for.
    source: duos
    basis: reading
    when: {registered.borrowed_year: given}
    finding:
      code: LLFC_FROM_OTHER_YEAR
      level: info
      owner: you
      problem: What LLFC {registered_llfc} stands for was taken from the schedule for {registered.borrowed_year}.
      remedy: The year's own schedule would confirm it.

  - id: registered.wrong-tariff
    says: The LLFC must belong to the kind of tariff that the facts call for.
    source: shepd-2025#2.57
    overrides: registered.wrong-direction
    when: {registered.state: [open, closed], same_kind: no}
    finding:
      code: TARIFF_WRONG
      level: error
      owner: distributor
      problem: The LLFC stands for {registered.tariff}, but the facts call for {tariff.kind}.
      remedy: Ask the distributor to change the LLFC. If the metering details are what is wrong, the supplier must correct them.

  - id: registered.doubtful-tariff
    says: Where the correct tariff rests on a doubtful reading, a site-specific LLFC is for review and is not an error.
    source: duos
    overrides: registered.wrong-tariff
    when:
      registered.state: [open, closed]
      same_kind: no
      kind_doubtful: yes
      same_voltage: yes
      same_direction: {not: no}
      registered.kind: [
        lv, lv_sub, hv, hv_medium, hv_hh, hv_sub_hh, lv_unbanded, lv_sub_unbanded, hv_unbanded, lv_intermittent,
        lv_non_intermittent, lv_sub_intermittent, lv_sub_non_intermittent, hv_intermittent, hv_non_intermittent]
    finding:
      code: TARIFF_REVIEW
      level: review
      owner: distributor
      problem: The LLFC stands for {registered.tariff}. On our reading the facts call for {tariff.kind}, but that reading is doubtful.
      remedy: Ask the distributor which tariff it gives such a site.

  - id: registered.wrong-direction
    says: An LLFC that is printed only on tariffs of the other direction is wrong, whichever of them it stands for.
    source: shepd-2025#2.57
    overrides: registered.not-identified
    when: {registered.state: [open, closed], registered.kind: {not: ehv}, same_direction: no}
    finding:
      code: TARIFF_WRONG
      level: error
      owner: distributor
      problem: LLFC {registered_llfc} is only for {implied.direction}, but this MPAN is an {supply.direction}.
      remedy: Ask the distributor to change the LLFC. If the metering details are what is wrong, the supplier must correct them.

  - id: registered.not-given
    says: With no registered LLFC, there is nothing to check.
    source: duos
    when: {registered_llfc: blank}
    finding:
      code: LLFC_NOT_GIVEN
      level: info
      owner: you
      problem: No registered LLFC is given, so nothing was checked.
      remedy: Give the full supply number from a bill, or the column llfc.
      asks: [llfc]

  - id: registered.other-site
    says: A listed EHV site must have the LLFC that Annex 2 prints for it.
    source: shepd-2025#Annex 2
    when: {registered.state: open, kind: ehv, same_kind: yes, ehv.listed: yes, registered.fits: no}
    finding:
      code: TARIFF_WRONG
      level: error
      owner: distributor
      problem: LLFC {registered_llfc} belongs to another EHV site, or to this site's other direction.
      remedy: Ask the distributor to change the LLFC.

  - id: registered.wrong-band
    says: The LLFC must be in the band of the figure that the site was banded on.
    source: shepd-2025#2.59
    when: {registered.state: [open, closed], same_band_group: yes, registered.band: ["1", "2", "3", "4"], band_source: basis, same_band: no}
    finding:
      code: BAND_WRONG
      level: error
      owner: distributor
      problem: The LLFC is in Band {registered.band}, but the figure that the site was banded on is in Band {band}.
      remedy: Ask the distributor to correct the band.

  - id: registered.pays-residual
    says: A Non-Final Demand Site or Back-up Connection must be on a No Residual LLFC.
    source: [shepd-2025#2.26, shepd-2025#2.27]
    when: {registered.state: [open, closed], registered.band: ["1", "2", "3", "4"], residual: [non_final_demand, backup]}
    finding:
      code: RESIDUAL_WRONG
      level: error
      owner: distributor
      problem: The LLFC pays a residual, although a certificate or Back-up evidence is in force.
      remedy: Ask the distributor to move it to {tariff}.

  - id: registered.pays-no-residual
    says: A No Residual LLFC is wrong when the certificate or evidence has ended, is invalid or does not count yet.
    source: [shepd-2025#10.8, shepd-2025#11.7]
    when: {registered.state: [open, closed], registered.band: "0", residual: banded}
    finding:
      code: RESIDUAL_WRONG
      level: error
      owner: distributor
      problem: The LLFC pays no residual, although the certificate or Back-up evidence is not in force.
      remedy: The supplier must tell the distributor, who must move it to a banded tariff.

  - id: registered.ehv-pays-residual
    says: Annex 2 should print no residual band for an EHV site with a certificate or evidence in force.
    source: [shepd-2025#2.26, shepd-2025#2.27]
    when: {ehv.band: ["1", "2", "3", "4"], residual: [non_final_demand, backup]}
    finding:
      code: RESIDUAL_WRONG
      level: error
      owner: distributor
      problem: The schedule puts this site in Band {ehv.band}, although a certificate or Back-up evidence is in force.
      remedy: Ask the distributor for revised charges, and import them if they are published.

  - id: registered.ehv-pays-no-residual
    says: Annex 2 should print a band for an EHV site whose certificate or evidence is not in force.
    source: [shepd-2025#10.8, shepd-2025#11.7]
    when: {ehv.band: "0", residual: banded}
    finding:
      code: RESIDUAL_WRONG
      level: error
      owner: distributor
      problem: The schedule charges this site no residual, although the certificate or Back-up evidence is not in force.
      remedy: The supplier must tell the distributor, who must band the site.

  - id: registered.closed
    says: An MPAN that already has a closed LLFC may stay on it.
    source: shepd-2025#3.5
    when: {registered.state: closed}
    finding:
      code: LLFC_CLOSED
      level: info
      owner: nobody
      problem: LLFC {registered_llfc} is closed to new customers.
      remedy: An MPAN that has it may keep it while its tariff is right.

  - id: registered.closed-to-new
    says: A new registration cannot have a closed LLFC.
    source: shepd-2025#3.5
    overrides: registered.closed
    when: {registered.state: closed, registration: yes}
    finding:
      code: LLFC_CLOSED
      level: error
      owner: distributor
      problem: LLFC {registered_llfc} is closed to new customers.
      remedy: Ask the distributor for an open LLFC.

  - id: registered.described-as-another-tariff
    says: With no schedule, a description that names another kind of tariff casts doubt on the LLFC.
    source: mdd
    basis: reading
    when: {registered.state: described, same_kind: no}
    finding:
      code: TARIFF_REVIEW
      level: review
      owner: distributor
      problem: Market Domain Data describes LLFC {registered_llfc} as {registered.tariff}, but the facts call for {tariff.kind}.
      remedy: Import a schedule that prints the code to be sure, or ask the distributor.

  - id: registered.described-in-another-band
    says: With no schedule, a description that names another band casts doubt on the LLFC.
    source: mdd
    basis: reading
    when: {registered.state: described, same_kind: yes, registered.fits: no, band_group: [no_mic, lv, hv]}
    finding:
      code: TARIFF_REVIEW
      level: review
      owner: distributor
      problem: Market Domain Data describes LLFC {registered_llfc} as {registered.tariff}, but the facts call for {tariff}.
      remedy: Import a schedule that prints the code to be sure, or ask the distributor.

  - id: registered.not-identified
    says: An LLFC that the schedule does not tie to one known tariff cannot be checked.
    source: duos
    when: {registered.state: [open, closed], registered.kind: blank, kind: given}
    finding: &unclear
      code: TARIFF_REVIEW
      level: review
      owner: distributor
      problem: The schedule prints LLFC {registered_llfc} under {registered.tariff}, which does not settle its tariff.
      remedy: Ask the distributor which tariff it charges.

  - id: registered.two-bands
    says: An LLFC that the schedule prints on two bands cannot be checked.
    source: duos
    when: {registered.two_bands: yes}
    finding: *unclear

  - id: registered.withdrawn
    says: An LLFC that Market Domain Data has ended, or marks as not to be used, should not be in use.
    source: mdd
    basis: reading
    when: {registered.withdrawn: yes, registered.state: [open, described, unchecked]}
    finding:
      code: LLFC_WITHDRAWN
      level: review
      owner: distributor
      problem: Market Domain Data does not have LLFC {registered_llfc} in use on {on}.
      remedy: Ask the distributor whether it still applies.

  - id: registered.described-otherwise
    says: An LLFC of the right tariff may still be meant for another kind of supply.
    source: mdd
    basis: reading
    when: {registered.fits: yes, registered.described_otherwise: given}
    finding:
      code: LLFC_DESCRIPTION_DIFFERS
      level: review
      owner: distributor
      problem: The tariff is right, but Market Domain Data describes LLFC {registered_llfc} otherwise ({registered.described_otherwise}).
      remedy: Ask the distributor whether another LLFC of the tariff should apply.

examples_given: {decidable: yes, checking: yes, registered_llfc: P81, registered.state: open, kind: lv, registered.kind: lv, band_group: lv, registered.band_group: lv}
examples:
  - {name: The right LLFC, given: {registered.fits: yes, band: "2", registered.band: "2", band_source: basis, residual: banded}}
  - {name: Allocating alone holds nothing against the LLFC, given: {checking: no, registered.state: unknown}}
  - {name: An unknown code, given: {registered.state: unknown, registered.kind: blank}, raises: registered.unknown}
  - {name: An HV code at LV, given: {registered.kind: hv}, raises: registered.wrong-tariff}
  - {name: Another site's code, given: {kind: ehv, registered.kind: ehv, ehv.listed: yes, registered.fits: no}, raises: registered.other-site}
  - {name: The banding figure is in another band, given: {band: "3", registered.band: "2", band_source: basis}, raises: registered.wrong-band}
  - {name: Certified but banded, given: {registered.band: "2", residual: non_final_demand}, raises: registered.pays-residual}
  - {name: The certificate has ended, given: {registered.band: "0", residual: banded}, raises: registered.pays-no-residual}
  - {name: A Back-up EHV site with a band, given: {ehv.band: "1", residual: backup}, raises: registered.ehv-pays-residual}
  - {name: An EHV site whose certificate has ended, given: {ehv.band: "0", residual: banded}, raises: registered.ehv-pays-no-residual}
  - {name: A closed code in use, given: {registered.state: closed}, raises: registered.closed}
  - {name: A closed code on registration, given: {registered.state: closed, registration: yes}, raises: registered.closed-to-new}
  - {name: Described as HV, given: {registered.state: described, registered.kind: hv}, raises: registered.described-as-another-tariff}
  - {name: Described in another band, given: {registered.state: described, registered.fits: no}, raises: registered.described-in-another-band}
  - {name: Printed under an unknown name, given: {registered.kind: blank}, raises: registered.not-identified}
  - {name: Printed on two bands, given: {registered.two_bands: yes}, raises: registered.two-bands}
  - {name: Marked as not to be used, given: {registered.withdrawn: yes}, raises: registered.withdrawn}
  - {name: Meant for three phases, given: {registered.fits: yes, registered.described_otherwise: phases = 3}, raises: registered.described-otherwise}
  - name: A home on an HV code at HV
    given: {kind: domestic, kind_doubtful: yes, registered.kind: hv, supply.voltage: HV, implied.voltage: HV}
    raises: registered.doubtful-tariff
  - name: A home on an export code is wrong on any reading
    given: {kind: domestic, kind_doubtful: yes, registered.kind: hv_export, supply.voltage: HV, implied.voltage: HV}
    raises: registered.wrong-tariff
  - name: An import on a code that two export tariffs share
    given: {registered.kind: blank, supply.direction: import, implied.direction: export}
    raises: registered.wrong-direction
  - {name: No LLFC, given: {registered_llfc: blank, registered.state: blank, registered.kind: blank}, raises: registered.not-given}
  - {name: A code newer than the schedule, given: {registered.state: described, registered.not_in_schedule: yes}, raises: registered.not-in-schedule}
  - {name: Known from last year, given: {registered.borrowed_year: 2024/25}, raises: registered.by-another-year}

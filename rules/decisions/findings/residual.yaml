question: Is there reason to look again at the band, or at a claim to pay no residual?
collects: findings
applies_when: {decidable: yes, band_group: given}

rules:
  - id: review.band
    says: A current figure in another band does not move the site, but may show that its band was wrong.
    source: shepd-2025#2.31
    basis: reading
    when: {band_source: registered, same_indicative_band: no, history_shows: blank}
    finding:
      code: BAND_REVIEW
      level: review
      owner: distributor
      problem: The registered band is {band}, but the current figure points to Band {indicative_band}.
      remedy: Ask the distributor for the figure that the site was banded on, and give it as band_basis_kva or band_basis_kwh.
      asks: [band_basis_kva, band_basis_kwh]

  - id: review.published-band
    says: Annex 2 settles an EHV site's band, but a banding figure in another band casts doubt on it.
    source: shepd-2025#2.59
    basis: reading
    when: {band_source: published, same_published_band: no}
    finding:
      code: BAND_REVIEW
      level: review
      owner: distributor
      problem: The schedule prints Band {band}, but the figure that the site was banded on is in Band {basis_band}.
      remedy: Ask the distributor to confirm the band.

  - id: review.site-banded-together
    says: Banding a site on the total of its MPANs rests on a text that we have not seen.
    source: dcusa-32
    basis: unverified
    when: {band_source: [indicative, history], banding_confirmed: {not: yes}, band: ["1", "2", "3", "4"], site.mpans: {above: 1}}
    finding:
      code: SITE_BANDED_TOGETHER
      level: review
      owner: distributor
      problem: The band is from the total of the MPANs that share the site, a method not verified against DCUSA Schedule 32.
      remedy: Ask the distributor to confirm the band.

  - id: review.basis-lapsed-kva
    says: A banding capacity from before the limits changed is set aside, and the result says so.
    source: duos
    when: {residual: banded, basis_holds: no, band_group: [lv, hv, ehv], band_basis_kva: given}
    finding: &lapsed
      code: BASIS_LAPSED
      level: info
      owner: distributor
      problem: The banding figure is from before the band limits last changed, so it was not used.
      remedy: Ask the distributor for the new one, and add it as a dated row.

  - id: review.basis-lapsed-kwh
    says: A banding consumption from before the limits changed is set aside, and the result says so.
    source: duos
    when: {residual: banded, basis_holds: no, band_group: no_mic, band_basis_kwh: given}
    finding: *lapsed

  - id: review.unevidenced
    says: Paying no residual takes a certificate or evidence, which the file should show.
    source: [shepd-2025#2.26, shepd-2025#2.27]
    when: {residual: unevidenced}
    finding:
      code: NO_RESIDUAL_UNEVIDENCED
      level: review
      owner: supplier
      problem: The site pays no residual, and no certificate or Back-up evidence is given.
      remedy: Ask the supplier when the distributor received it, and add nfd_received or backup_received.
      asks: [nfd_received, backup_received]

  - id: review.certificate-invalid
    says: A certificate that was rejected, or fails a criterion, does not count.
    source: [shepd-2025#10.4, shepd-2025#Appendix 3]
    when: {nfd: invalid, nfd_received: given}
    finding:
      code: CLAIM_INVALID
      level: review
      owner: supplier
      problem: The Non-Final Demand certificate does not count, as it was rejected or fails a criterion.
      remedy: If the site qualifies, the supplier (for a CVA site, the customer) must send a valid one.

  - id: review.evidence-invalid
    says: Back-up evidence that was rejected does not count.
    source: shepd-2025#11.3
    when: {backup: invalid, backup_received: given}
    finding:
      code: CLAIM_INVALID
      level: review
      owner: supplier
      problem: The Back-up evidence was rejected, so it does not count.
      remedy: If the connection qualifies, the supplier must send better evidence.

  - id: review.eligibility-doubted
    says: The distributor may call for new certification where it has reason to doubt that the site still qualifies.
    source: [shepd-2025#10.7, shepd-2025#11.6]
    when: {residual: [non_final_demand, backup], eligibility_doubted: yes}
    finding:
      code: RECERTIFICATION_DUE
      level: review
      owner: supplier
      problem: There is reason to doubt that the site still qualifies to pay no residual.
      remedy: The supplier should certify it again, or tell the distributor that it no longer qualifies.

  - id: review.changed-since-certificate
    says: The distributor may call for a new certificate when the connection has changed since the last.
    source: shepd-2025#10.7
    when: {residual: non_final_demand, days_from_nfd_to_capacity_change: {above: 0}, days_since_capacity_changed: {at_least: 0}}
    finding: &changed
      code: RECERTIFICATION_DUE
      level: review
      owner: supplier
      problem: The connection has changed since the certificate or evidence was received.
      remedy: The supplier should certify the site again.

  - id: review.changed-since-evidence
    says: The distributor may call for new Back-up evidence when the connection has changed since the last.
    source: shepd-2025#11.6
    when: {residual: backup, days_from_backup_to_capacity_change: {above: 0}, days_since_capacity_changed: {at_least: 0}}
    finding: *changed

  - id: review.old-certificate
    says: The distributor may call for a new certificate when a significant time has passed since the last.
    source: shepd-2025#10.7
    basis: reading
    when: {residual: non_final_demand, years_since_nfd_received: {at_least: significant_time}}
    finding: &old
      code: CERTIFICATE_OLD
      level: info
      owner: supplier
      problem: The certificate or evidence is old enough for the distributor to call for it again.
      remedy: The supplier should be ready to renew it.

  - id: review.old-evidence
    says: The distributor may call for new Back-up evidence when a significant time has passed since the last.
    source: shepd-2025#11.6
    basis: reading
    when: {residual: backup, years_since_backup_received: {at_least: significant_time}}
    finding: *old

examples_given: {decidable: yes, band_group: lv, residual: banded, basis_holds: yes}
examples:
  - {name: The figure agrees, given: {band_source: registered, registered.band: "2", indicative_band: "2"}}
  - {name: The figure has moved, given: {band_source: registered, registered.band: "2", indicative_band: "3"}, raises: review.band}
  - {name: The history speaks for it, given: {band_source: registered, registered.band: "2", indicative_band: "3", history_shows: same_band}}
  - {name: The method is confirmed, given: {band_source: history, band: "2", site.mpans: 2, banding_confirmed: yes}}
  - {name: A banding figure settles it, given: {band_source: basis, registered.band: "2", indicative_band: "3"}}
  - {name: Annex 2 and the banding figure differ, given: {band_source: published, ehv.band: "2", basis_band: "1"}, raises: review.published-band}
  - {name: A site of one MPAN, given: {band_source: indicative, band: "2", site.mpans: 1}}
  - {name: A site of two MPANs, given: {band_source: indicative, band: "2", site.mpans: 2}, raises: review.site-banded-together}
  - {name: A site with no band yet, given: {band_source: indicative, site.mpans: 2}}
  - {name: An old banding capacity, given: {basis_holds: no, band_basis_kva: 100}, raises: review.basis-lapsed-kva}
  - {name: An old banding consumption, given: {basis_holds: no, band_group: no_mic, band_basis_kwh: 100}, raises: review.basis-lapsed-kwh}
  - {name: Nothing on file, given: {residual: unevidenced}, raises: review.unevidenced}
  - {name: A rejected certificate, given: {nfd: invalid, nfd_received: 2025-01-01}, raises: review.certificate-invalid}
  - {name: Rejected evidence, given: {backup: invalid, backup_received: 2025-01-01}, raises: review.evidence-invalid}
  - {name: Reason to doubt, given: {residual: backup, eligibility_doubted: yes}, raises: review.eligibility-doubted}
  - {name: Changed on the certificate's day, given: {residual: non_final_demand, nfd_received: 2025-06-01, capacity_changed: 2025-06-01}}
  - {name: Changed the day after the certificate, given: {residual: non_final_demand, nfd_received: 2025-05-31, capacity_changed: 2025-06-01}, raises: review.changed-since-certificate}
  - {name: A certified site changes tomorrow, given: {residual: non_final_demand, nfd_received: 2025-05-31, capacity_changed: 2025-06-02}}
  - {name: Changed on the evidence's day, given: {residual: backup, backup_received: 2025-06-01, capacity_changed: 2025-06-01}}
  - {name: Changed the day after the evidence, given: {residual: backup, backup_received: 2025-05-31, capacity_changed: 2025-06-01}, raises: review.changed-since-evidence}
  - {name: A Back-up site changes tomorrow, given: {residual: backup, backup_received: 2025-05-31, capacity_changed: 2025-06-02}}
  - {name: A certificate just under five years old, given: {residual: non_final_demand, nfd_received: 2020-06-02}}
  - {name: A certificate five years old, given: {residual: non_final_demand, nfd_received: 2020-06-01}, raises: review.old-certificate}
  - {name: Evidence just under five years old, given: {residual: backup, backup_received: 2020-06-02}}
  - {name: Evidence five years old, given: {residual: backup, backup_received: 2020-06-01}, raises: review.old-evidence}

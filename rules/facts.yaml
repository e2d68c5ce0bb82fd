# The vocabulary: every fact that a rule may test or set.
#
#   input       columns of a portfolio file
#   looked_up   what the statements, schedules and Market Domain Data say about a row
#   counted     time between two dates
#   decided     what the files in decisions/ answer
#
# A blank means "not known" unless the fact says `blank: none`, where it means "there is none".
format: 1

input:
  mpan:
    type: text
    format: mpan
    means: The 13-digit core, or the full 21- or 22-character form, with or without spaces.
    headers: [MPAN core, core MPAN, full MPAN, MPAN number, supply number, meter point, MPxN]
  msid:
    type: text
    format: msid
    blank: none
    means: The four-digit identifier of a CVA site, which has no MPAN.
    headers: [CVA MSID, metering system id]
  distributor:
    type: text
    format: two_digits
    means: The distributor's id. Taken from the MPAN; needed only for an MSID that no schedule held lists.
    headers: [distributor id, DNO id]
  effective_from:
    type: date
    blank: none
    means: The first day of this row's state, which lasts until the MPAN's next row. Blank is always.
    headers: [effective date, effective from date, EFD, valid from]
  gsp_group:
    type: choice
    format: gsp_group
    values: &groups [_A, _B, _C, _D, _E, _F, _G, _H, _J, _K, _L, _M, _N, _P]
    means: The GSP group. Blank is the registered LLFC's group, else a DNO's home group.
    headers: [GSP, GSP group id]
  llfc:
    type: text
    format: llfc
    blank: none
    means: The registered LLFC / DUoS Tariff ID.
    headers: [LLF, LLFC id, LLF class, line loss factor, line loss factor class, DUoS tariff ID, LLFC / DUoS tariff ID,
      registered LLFC, current LLFC]
  measurement_class:
    type: choice
    values: [A, B, C, D, E, F, G]
    blank: none
    means: The measurement class, which decides billing until the MPAN migrates to half-hourly settlement.
    headers: [MC, meas class, measurement class id]
  connection_type:
    type: choice
    values: [W, L, H, E, U]
    spellings: {W: [whole current, WC], L: [LV CT], H: [HV CT], E: [EHV CT], U: [unmetered]}
    blank: none
    means: Whole current, LV, HV or EHV with current transformers, or unmetered. Decides billing once migrated.
  migrated:
    type: flag
    means: The MPAN has moved to market-wide half-hourly settlement (MHHS).
    headers: [MHHS, MHHS migrated]
  profile_class:
    type: choice
    format: two_digits
    values: ["00", "01", "02", "03", "04", "05", "06", "07", "08"]
    means: The profile class.
    headers: [PC, profile, profile class id]
  mtc:
    type: text
    format: three_digits
    means: The meter timeswitch class.
    headers: [meter timeswitch class, meter timeswitch code, meter time switch code, MTC id]
  ssc:
    type: text
    format: four_digits
    means: The standard settlement configuration.
    headers: [standard settlement configuration, SSC id]
  domestic:
    type: flag
    means: The premises are domestic.
    headers: [domestic premises, domestic premises indicator]
  direction:
    type: choice
    values: [import, export]
    spellings: {import: [I, imp, demand], export: [E, exp, generation]}
    means: Which way the MPAN measures energy.
    headers: [import/export, energy direction]
  voltage:
    type: choice
    values: [LV, HV, EHV]
    spellings:
      LV: [low, low voltage, 230V, 400V, 415V]
      HV: [high, high voltage, 3.3kV, 6.6kV, 11kV, 20kV]
      EHV: [extra high, extra high voltage, 22kV, 33kV, 66kV, 132kV]
    means: The voltage of connection. LV is below 1 kV and EHV is 22 kV or more.
    headers: [voltage level, connection voltage, supply voltage]
  substation:
    type: flag
    means: The settlement current transformer is at the substation.
    headers: [metered at substation]
  mic_kva:
    type: number
    unit: kVA
    means: The maximum import capacity now. It gives an indicative band.
    headers: [MIC, agreed capacity, agreed supply capacity, ASC, maximum import capacity, import capacity]
  mec_kva:
    type: number
    unit: kVA
    means: The maximum export capacity now.
    headers: [MEC, maximum export capacity, export capacity]
  annual_kwh:
    type: number
    unit: kWh
    means: A year's consumption now. It gives an indicative band.
    headers: [EAC, annual consumption, estimated annual consumption]
  band_basis_kva:
    type: number
    unit: kVA
    blank: none
    means: The capacity that the site was banded on. On a dated row it holds until the limits next change.
  band_basis_kwh:
    type: number
    unit: kWh
    blank: none
    means: The consumption that the site was banded on. On a dated row it holds until the limits next change.
  transitional:
    type: flag
    means: The site is under P432 or MHHS transitional protection.
    headers: [transitional protection]
  related:
    type: flag
    means: This is a related (off-peak) MPAN.
    headers: [related MPAN indicator]
  primary_mpan:
    type: text
    format: mpan
    blank: none
    means: The primary MPAN of a related one.
  nfd_received:
    type: date
    blank: none
    means: The day that the distributor received the Non-Final Demand certificate.
  nfd_ended:
    type: date
    blank: none
    means: The first day on which the Non-Final Demand criteria no longer hold.
  nfd_single_site:
    type: flag
    blank: none
    means: Certificate criterion. The property is a single site.
  nfd_generates_or_stores:
    type: flag
    blank: none
    means: Certificate criterion. Electricity is generated or stored there.
  nfd_import_and_export:
    type: flag
    blank: none
    means: Certificate criterion. The site has both an import and an export MPAN.
  nfd_dedicated_metering:
    type: flag
    blank: none
    means: Certificate criterion. The meters measure only the generation or storage and the import that serves it.
  nfd_certified_by:
    type: choice
    values: [supplier, customer, cva_registrant, other]
    blank: none
    means: Who gave the Non-Final Demand certificate.
  nfd_rejected:
    type: flag
    blank: none
    means: The distributor has rejected the certificate as invalid.
  backup_received:
    type: date
    blank: none
    means: The day that the distributor received valid evidence of a Back-up Connection.
  backup_ended:
    type: date
    blank: none
    means: The first day on which the Back-up criteria no longer hold.
  backup_rejected:
    type: flag
    blank: none
    means: The distributor has rejected the Back-up evidence as invalid.
  eligibility_doubted:
    type: flag
    blank: none
    means: There is reason to believe that the site no longer qualifies as Non-Final Demand or Back-up.
  capacity_changed:
    type: date
    blank: none
    means: The day that the capacity, or another characteristic of the connection, was last agreed or changed.
  capacity_requested:
    type: date
    blank: none
    means: The day that the distributor received the request for this row's lower MIC or MEC.
  no_reactive_charge:
    type: flag
    means: The export is on terms with no reactive power charge.
    headers: [no RP charge]
  intermittent:
    type: flag
    means: The generator's energy source cannot be called on at will.
  pre_2005_terms:
    type: flag
    means: The EHV site was connected under a connection charging policy from before April 2005.
  first_connected:
    type: date
    means: The day that the site was first energised or connected.
    headers: [first energised, first energisation date, first connection date]
  generation_opt_in:
    type: date
    blank: none
    means: The day from which a pre-2005 EHV site has opted in to generation charges.
  exempt_mec_kva:
    type: number
    unit: kVA
    blank: none
    means: The export capacity that a pre-2005 exemption covers, where the site has since raised its MEC.
  boundary:
    type: choice
    values: [LV, HV, HVplus, EHV, 132kV/EHV, 132kV, "0000"]
    spellings: {HVplus: [HV+, HVP], "0000": ["0"]}
    blank: none
    means: For an embedded network, the level at which it meets the host's network.
  phases:
    type: choice
    values: ["1", "3"]
    spellings: {"1": [1ph, single, single phase], "3": [3ph, three, three phase]}
    means: The number of phases. It can tell LLFCs of one tariff apart.
    headers: [phase]
  prepayment:
    type: flag
    means: The meter is a prepayment meter. It can tell LLFCs of one tariff apart.
  multi_rate:
    type: flag
    means: The meter has more than one rate, such as day and night. It can tell LLFCs of one tariff apart.
  load_managed_area:
    type: flag
    means: The site is in a load managed area. It can tell LLFCs of one tariff apart.
  unmetered_category:
    type: choice
    values: [A, B, C, D]
    means: The category of an unmetered supply (continuous, dusk to dawn, half night, dawn to dusk), where it has a tariff.
  previous_measurement_class:
    type: choice
    values: [A, B, C, D, E, F, G]
    blank: none
    means: The measurement class before effective_from, where this row changes it.
  residences:
    type: number
    whole: yes
    blank: none
    means: How many private residences the supply serves.
  max_demand_kw:
    type: number
    unit: kW
    means: The supply's estimated maximum demand. It matters where it serves several residences.
  private_network:
    type: choice
    values: [full_settlement, difference, shared]
    spellings: {difference: [difference metering], shared: [shared metering]}
    blank: none
    means: How a licence exempt (private) network that the MPAN belongs to is metered.
  private_network_role:
    type: choice
    values: [boundary, embedded]
    means: Whether the MPAN is at the private network's boundary or inside it.
  gross_data:
    type: flag
    means: Under difference metering, the distributor receives gross data for the boundary.
  supplier:
    type: text
    blank: none
    means: The supplier's market participant id.
    headers: [supplier id, supplier MPID]
  site_id:
    type: text
    blank: none
    means: The site that MPANs share for banding.
  connection_id:
    type: text
    blank: none
    means: The point of connection that MPANs share for charging. It has one MIC; its first MPAN carries shared charges.

looked_up:
  on: {type: date, means: The day that the decision is for.}
  checking: {type: flag, blank: none, means: The result is to be held against the registered LLFC.}
  registration: {type: flag, blank: none, means: The row is a new registration.}

  row.state:
    type: choice
    values: [ok, mpan_invalid, value_invalid, conflicting, not_yet_effective]
    means: Whether the row could be read and is in force.
  row.problem: {type: text, blank: none, means: What is wrong with the row.}
  row.history_unreadable: {type: flag, blank: none, means: Another row of this MPAN has a date that cannot be read.}
  site.mpans: {type: number, whole: yes, blank: none, means: How many import MPANs in the file share the site_id.}
  site.mic_kva: {type: number, unit: kVA, means: "The site's total capacity, counting each connection once."}
  site.annual_kwh: {type: number, unit: kWh, means: The site's total consumption.}

  network.id: {type: text, blank: none, means: "The distributor, from the MPAN or from the schedule that lists the MSID."}
  network.name: {type: text, blank: none, means: The distributor's name. Blank for an id that no distributor has.}
  network.home: {type: choice, values: *groups, blank: none, means: A DNO's own GSP group.}
  llfc_home.group: {type: choice, values: *groups, blank: none, means: "The one GSP group that the registered LLFC belongs to, where the row states none."}
  llfc_home.several: {type: flag, blank: none, means: "The LLFC is used in several groups, and not in the home group."}

  statement.name: {type: text, blank: none, means: "The statement in force, else the nearest one held."}
  statement.own: {type: flag, blank: none, means: "That statement is the distributor's own, and in force for the group and day."}
  statement.structure:
    type: choice
    values: [banded, by_profile]
    blank: none
    means: The statement's set of tariffs. Blank where no rules are held.
  statement.hv_sub_tariff: {type: flag, blank: none, means: HV metered at the substation has a CDCM tariff.}
  statement.unmetered_categories: {type: flag, blank: none, means: Class B supplies have a tariff for each category.}
  statement.classes_f_and_g: {type: flag, blank: none, means: Measurement classes F and G exist.}
  statement.default_tariff:
    type: choice
    values: &kinds [
      domestic, domestic_related, non_domestic, non_domestic_related, lv, lv_sub, hv, unmetered,
      lv_export_aggregated, lv_sub_export_aggregated, lv_export, lv_export_no_rp, lv_sub_export,
      lv_sub_export_no_rp, hv_export, hv_export_no_rp, ehv, domestic_unrestricted, domestic_two_rate,
      domestic_off_peak, small_unrestricted, small_two_rate, small_off_peak, lv_medium, lv_sub_medium,
      hv_medium, network_domestic, network_non_domestic, lv_hh, lv_sub_hh, hv_hh, hv_sub_hh, ums, ums_a,
      ums_b, ums_c, ums_d, ums_hh, lv_export_nhh, lv_sub_export_nhh, lv_intermittent, lv_non_intermittent,
      lv_sub_intermittent, lv_sub_non_intermittent, hv_intermittent, hv_non_intermittent, hv_sub_intermittent,
      hv_sub_non_intermittent]
    blank: none
    means: The tariff charged while a combination is invalid. Blank where the statement applies none.
  statement.ldno_default_boundary:
    type: choice
    values: &boundaries [LV, HV, HVplus, EHV, 132kV/EHV, 132kV, "0000"]
    blank: none
    means: The boundary of the default LDNO tariff. Blank where it is the network's own.
  statement.off_peak_closed: {type: flag, blank: none, means: Off-peak terms are only for MPANs already on them.}
  statement.limits_residences: {type: flag, blank: none, means: Several residences are domestic only up to a maximum demand.}
  statement.unmetered_change_in_april: {type: flag, blank: none, means: Classes B and D may be swapped only from 1 April.}
  statement.exemption_expires: {type: flag, blank: none, means: The pre-2005 generation exemption has a time limit and an opt-in.}
  statement.private_networks: {type: flag, blank: none, means: The statement covers licence exempt networks.}
  statement.shared_metering: {type: flag, blank: none, means: The statement covers shared metering.}
  statement.without_gross_data:
    type: choice
    values: [net_settlement, gross_settlement]
    blank: none
    means: What applies to difference metering with no gross data. Blank where the statement is silent.

  schedule.held: {type: flag, means: "A schedule of charges is held for the distributor, group and day."}
  schedule.draft: {type: flag, blank: none, means: Its publisher marked that schedule as a draft.}
  schedule.wanted: {type: text, blank: none, means: The schedule that would apply.}
  listed.group: {type: choice, values: *groups, blank: none, means: The group of the schedule that lists this MPAN or MSID as an EHV site.}
  listed.direction: {type: choice, values: [import, export, both], blank: none, means: The direction under which Annex 2 lists it.}
  ehv.listed: {type: flag, means: "Annex 2 or 6 lists the site in this direction (by LLFC, where it prints no MPANs)."}
  ehv.band: {type: choice, values: &bands_or_none ["0", "1", "2", "3", "4"], blank: none, means: The band that Annex 2 prints. 0 is no residual.}
  ehv.sites: {type: number, whole: yes, blank: none, means: How many rows of Annex 2 list it.}

  implied.direction: {type: choice, values: [import, export], blank: none, means: The direction of the registered LLFC's tariff.}
  implied.voltage: {type: choice, values: [LV, HV, EHV], blank: none, means: The voltage of the registered LLFC's tariff.}
  implied.substation: {type: flag, blank: none, means: The registered LLFC's tariff is for metering at a substation.}
  implied.domestic: {type: flag, blank: none, means: The registered LLFC's tariff is domestic.}
  implied.related: {type: flag, blank: none, means: The registered LLFC's tariff is for a related MPAN.}
  implied.no_reactive_charge: {type: flag, blank: none, means: The registered LLFC's tariff has no reactive charge.}
  implied.unmetered: {type: flag, blank: none, means: The registered LLFC's tariff is unmetered.}
  implied.unmetered_category: {type: choice, values: [A, B, C, D], blank: none, means: The category of the registered LLFC's tariff.}
  implied.kind: {type: choice, values: *kinds, blank: none, means: "The registered LLFC's kind of tariff, where it has only one."}
  assumed.facts: {type: text, blank: none, means: The facts taken from the registered LLFC.}

  registered.state:
    type: choice
    values: [open, closed, unknown, described, unchecked]
    blank: none
    means: >-
      The registered LLFC is open, closed or unknown in the schedule; or no schedule is held, and Market Domain Data
      describes its tariff or does not. Blank with no LLFC.
  registered.tariff: {type: text, blank: none, means: What the registered LLFC stands for.}
  registered.kind: {type: choice, values: *kinds, blank: none, means: The registered LLFC's kind of tariff.}
  registered.band: {type: choice, values: *bands_or_none, blank: none, means: The registered LLFC's band. 0 is No Residual.}
  registered.band_group: {type: choice, values: &band_groups [no_mic, lv, hv, ehv], blank: none, means: The registered LLFC's band group.}
  registered.two_bands: {type: flag, blank: none, means: The schedule prints the LLFC on two bands of one kind of tariff.}
  registered.fits: {type: flag, blank: none, means: "The registered LLFC stands for the correct tariff, or for this EHV site."}
  registered.withdrawn: {type: flag, blank: none, means: Market Domain Data has ended the LLFC or marks it as not to be used.}
  registered.described_otherwise: {type: text, blank: none, means: The stated facts that the LLFC's description contradicts.}
  same_kind: {type: flag, blank: none, same: [kind, registered.kind], means: The registered LLFC is of the right kind of tariff.}
  same_band_group: {type: flag, blank: none, same: [band_group, registered.band_group], means: The registered LLFC is in the right band group.}
  same_band: {type: flag, blank: none, same: [band, registered.band], means: The registered LLFC is in the right band.}
  same_indicative_band: {type: flag, blank: none, same: [indicative_band, registered.band], means: The current figure points to the registered band.}
  same_published_band: {type: flag, blank: none, same: [basis_band, ehv.band], means: The banding figure is in the band that Annex 2 prints.}

  combination.profile_allowed: {type: flag, blank: none, means: The schedule's PCs column allows the profile class on the registered LLFC.}
  combination.mdd:
    type: choice
    values: [valid, preserved, invalid, not_checked]
    blank: none
    means: What Market Domain Data says of the profile class, SSC, MTC and LLFC.
  combination.reason: {type: text, blank: none, means: Why Market Domain Data says so.}

  offer.open: {type: number, whole: yes, blank: none, means: How many open LLFCs the schedule prints for the tariff.}
  offer.usable: {type: number, whole: yes, blank: none, means: How many of those Market Domain Data allows for this MPAN.}
  offer.first_usable: {type: text, blank: none, means: "That LLFC, where there is one."}
  offer.family: {type: text, blank: none, means: The usable LLFC in the registered one's family.}
  offer.fitting: {type: number, whole: yes, blank: none, means: How many usable LLFCs have descriptions that fit the facts.}
  offer.first_fitting: {type: text, blank: none, means: "That LLFC, where there is one."}
  offer.candidates: {type: text, blank: none, means: The LLFCs that fit.}
  offer.question: {type: text, blank: none, means: The blank fact that would best tell the candidates apart.}
  offer.profile_allowed: {type: flag, blank: none, means: The schedule's PCs column allows the profile class on the correct tariff.}
  offer.described: {type: flag, blank: none, means: Market Domain Data is held for this distributor's LLFCs.}

  tariff: {type: text, blank: none, means: The correct tariff's name.}
  tariff.kind: {type: text, blank: none, means: "The correct tariff's name, or its kind's where the band is undecided."}
  charged_tariff: {type: text, blank: none, means: The name of the tariff that is charged.}
  ldno.published: {type: flag, blank: none, means: Annex 4 has this tariff at this boundary. Blank where none is held.}
  missing.facts: {type: text, blank: none, means: The blanks that leave part of the result undecided.}

counted:
  days_since_nfd_received: {type: number, unit: days, blank: none, count: {unit: days, since: nfd_received}, means: Days since the certificate was received.}
  days_since_nfd_ended: {type: number, unit: days, blank: none, count: {unit: days, since: nfd_ended}, means: Days since the Non-Final Demand criteria ended.}
  years_since_nfd_received: {type: number, unit: years, blank: none, count: {unit: whole_years, since: nfd_received}, means: The certificate's age.}
  days_nfd_lasted:
    type: number
    unit: days
    blank: none
    count: {unit: days, since: nfd_received, until: nfd_ended}
    means: Days from the certificate's receipt to the end of the criteria.
  days_from_nfd_to_capacity_change:
    type: number
    unit: days
    blank: none
    count: {unit: days, since: nfd_received, until: capacity_changed}
    means: Days from the certificate's receipt to the last change of capacity.
  months_since_backup_received:
    type: number
    unit: calendar months
    blank: none
    count: {unit: calendar_months, since: backup_received}
    means: How many firsts of the month have come since the Back-up evidence was received.
  days_since_backup_ended: {type: number, unit: days, blank: none, count: {unit: days, since: backup_ended}, means: Days since the Back-up criteria ended.}
  years_since_backup_received: {type: number, unit: years, blank: none, count: {unit: whole_years, since: backup_received}, means: The evidence's age.}
  days_backup_lasted:
    type: number
    unit: days
    blank: none
    count: {unit: days, since: backup_received, until: backup_ended}
    means: Days from the evidence's receipt to the end of the criteria.
  days_from_backup_to_capacity_change:
    type: number
    unit: days
    blank: none
    count: {unit: days, since: backup_received, until: capacity_changed}
    means: Days from the evidence's receipt to the last change of capacity.
  days_since_capacity_changed: {type: number, unit: days, blank: none, count: {unit: days, since: capacity_changed}, means: Days since the capacity changed.}
  charging_years_since_connection:
    type: number
    unit: years
    count: {unit: years_from_april, since: first_connected}
    means: How many firsts of April have come since the site was first connected.
  days_since_opt_in: {type: number, unit: days, blank: none, count: {unit: days, since: generation_opt_in}, means: Days since the opt-in to generation charges.}
  start_day_of_charging_year:
    type: number
    blank: none
    count: {unit: day_of_year_from_april, since: effective_from}
    means: The day of the charging year on which the row starts. 1 is 1 April.

decided:
  group: {type: choice, values: *groups, means: The GSP group.}
  conflicted: {type: flag, blank: none, means: Some of the row's facts cannot both hold.}
  decidable: {type: flag, means: The row can be allocated.}
  settled_by: {type: choice, values: [class, type], blank: none, means: Whether the measurement class or the connection type decides billing.}
  billing: {type: choice, values: [aggregated, site_specific], means: The billing approach.}
  methodology: {type: choice, values: [CDCM, EDCM], means: The charging methodology.}

  supply.class: {type: choice, values: [A, B, C, D, E, F, G], blank: none, means: "The measurement class, where it decides billing."}
  supply.unmetered: {type: flag, means: The supply is unmetered.}
  supply.direction: {type: choice, values: [import, export], means: The direction that the allocation uses.}
  supply.voltage: {type: choice, values: [LV, HV, EHV], means: The voltage that the allocation uses.}
  supply.substation: {type: flag, means: The allocation takes the metering to be at the substation.}
  supply.domestic: {type: flag, means: The allocation takes the premises to be domestic.}
  supply.related: {type: flag, means: The allocation takes the MPAN to be a related one.}
  supply.transitional: {type: flag, means: The allocation takes the site to have transitional protection.}
  supply.no_reactive_charge: {type: flag, means: The allocation takes the export to have no reactive charge.}
  supply.unmetered_category: {type: choice, values: [A, B, C, D], means: The unmetered category that the allocation uses.}
  assumed.direction: &assumed {type: flag, blank: none, means: This fact was taken from the registered LLFC.}
  assumed.voltage: *assumed
  assumed.substation: *assumed
  assumed.domestic: *assumed
  assumed.related: *assumed
  assumed.transitional: *assumed
  assumed.no_reactive_charge: *assumed
  assumed.unmetered_category: *assumed

  kind: {type: choice, values: *kinds, blank: none, means: "The kind of tariff, from tariffs.yaml. Blank where none is published for the facts."}
  kind_with_bands: {type: choice, values: *kinds, blank: none, means: The kind of tariff under a statement with residual bands.}
  kind_before_bands: {type: choice, values: *kinds, blank: none, means: The kind of tariff under a statement with no residual bands.}
  band_group: {type: choice, values: *band_groups, blank: none, means: Which set of band limits applies.}
  nfd: {type: choice, values: &claims [pending, in_force, ended, invalid], blank: none, means: The state of a Non-Final Demand claim.}
  backup: {type: choice, values: *claims, blank: none, means: The state of a Back-up claim.}
  residual:
    type: choice
    values: [domestic, banded, non_final_demand, backup, unevidenced, unstated, none]
    blank: none
    means: How the site stands to the residual charge.
  figure.kva: {type: number, unit: kVA, means: The current capacity that gives the indicative band.}
  figure.kwh: {type: number, unit: kWh, means: The current consumption that gives the indicative band.}
  indicative_band: {type: choice, values: &bands ["1", "2", "3", "4"], blank: none, means: The band that the current figure points to.}
  basis_holds: {type: flag, means: The figure that the site was banded on still holds.}
  basis_band: {type: choice, values: *bands, blank: none, means: The band of the figure that the site was banded on.}
  band: {type: choice, values: *bands, blank: none, means: The residual band.}
  band_source: {type: choice, values: [published, basis, registered, indicative], blank: none, means: Where the band comes from.}
  tariff_band: {type: choice, values: *bands_or_none, blank: none, means: The band in the tariff's name. 0 is No Residual.}

  combination_applies: {type: flag, means: The MPAN must have a valid combination in Market Domain Data.}
  combination: {type: choice, values: [valid, invalid, not_checked], blank: none, means: Whether the settlement combination is valid.}
  charged_kind: {type: choice, values: *kinds, blank: none, means: The kind of tariff that is charged.}
  charged_band: {type: choice, values: *bands_or_none, blank: none, means: The band of the tariff that is charged.}
  on_default: {type: flag, blank: none, means: The default tariff is being charged.}
  charged_boundary: {type: choice, values: *boundaries, blank: none, means: The boundary of the LDNO tariff that is charged.}
  needs_llfc: {type: flag, means: An LLFC must be chosen because no registered one can be kept.}
  llfc_status: {type: choice, values: [kept, unique, ambiguous, conflict, no_data], blank: none, means: How far the LLFC is settled.}
  correct_llfc: {type: text, blank: none, means: The LLFC that the MPAN should have.}
  exemption:
    type: choice
    values: [exempt, expired, opted_in, not_eligible]
    blank: none
    means: How an EHV export stands to the pre-2005 exemption. Blank where the file says nothing of it.
  charged_to:
    type: choice
    values: [own_supplier, boundary_supplier, own_supplier_units_only, unstated]
    blank: none
    means: Who is charged for an MPAN on a private network.

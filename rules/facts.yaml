# The vocabulary: every fact that a rule may test or set.
#
#   input       columns of a portfolio file
#   looked_up   what the statements, schedules and Market Domain Data say about a row
#   counted     time between two dates
#   decided     what the files in decisions/ answer
#
# The files in facts/ add to these. `label` is what a person reads in place of a fact's name, and `labels` in place of
# its values.
#
# A blank means "not known" unless the fact says `blank: none`, where it means "there is none".
format: 1

input:
  mpan:
    label: MPAN
    type: text
    format: mpan
    means: The 13-digit core, or the full 21- or 22-character form, with or without spaces.
    headers: [MPAN core, core MPAN, full MPAN, MPAN number, MPAN no, MPAN ref, supply no, supply number, meter point, MPxN]
  msid:
    label: MSID
    type: text
    format: msid
    blank: none
    means: The four-digit identifier of a CVA site, which has no MPAN.
    headers: [CVA MSID, metering system id]
  distributor:
    label: distributor
    type: text
    format: two_digits
    means: The distributor's id. Taken from the MPAN; needed only for an MSID that no schedule held lists.
    headers: [distributor id, DNO id]
  effective_from:
    label: first day
    type: date
    blank: none
    means: The first day of this row's state, which lasts until the MPAN's next row. Blank is always.
    headers: [effective date, effective from date, EFD, valid from]
  effective_to:
    label: last day of supply
    type: date
    blank: none
    means: The last day of supply, on an MPAN's last row.
    headers: [effective to date, ETD, valid to, supply end date, last day of supply]
  energised:
    label: energisation
    labels: {yes: energised, no: de-energised}
    type: flag
    blank: none
    spellings: {yes: [E, energised, energized], no: [D, de-energised, de-energized]}
    means: The supply is energised. Blank is yes.
    headers: [energisation status, energisation, energization status, energized]
  gsp_group:
    label: GSP group
    labels: &group_labels
      _A: _A (Eastern)
      _B: _B (East Midlands)
      _C: _C (London)
      _D: _D (Merseyside and North Wales)
      _E: _E (West Midlands)
      _F: _F (North Eastern)
      _G: _G (North Western)
      _H: _H (Southern)
      _J: _J (South Eastern)
      _K: _K (South Wales)
      _L: _L (South Western)
      _M: _M (Yorkshire)
      _N: _N (South Scotland)
      _P: _P (North Scotland)
    type: choice
    format: gsp_group
    values: &groups [_A, _B, _C, _D, _E, _F, _G, _H, _J, _K, _L, _M, _N, _P]
    means: The GSP group. Blank is the registered LLFC's group, else a DNO's home group.
    headers: [GSP, GSP group id]
  llfc:
    label: LLFC
    type: text
    format: llfc
    blank: none
    means: The registered LLFC / DUoS Tariff ID.
    headers: [LLF, LLFC id, LLF class, line loss factor, line loss factor class, LLFC / DUoS tariff ID,
      registered LLFC, current LLFC]
  duos_tariff_id:
    label: DUoS Tariff ID
    type: text
    format: llfc
    blank: none
    means: The DUoS Tariff ID, where the file has it beside the LLFC. It is read if the MPAN has migrated or the LLFC is blank.
    headers: [tariff ID, DTID, DTI, DUoS tariff code]
  measurement_class:
    label: measurement class
    labels: &class_labels
      A: "class A: non-half-hourly, metered"
      B: "class B: non-half-hourly, unmetered"
      C: "class C: half-hourly, current transformer"
      D: "class D: half-hourly, unmetered"
      E: "class E: half-hourly, current transformer, under 100 kW"
      F: "class F: half-hourly, domestic"
      G: "class G: half-hourly, whole current, non-domestic"
    type: choice
    values: [A, B, C, D, E, F, G]
    blank: none
    means: The measurement class, which decides billing until the MPAN migrates to half-hourly settlement.
    headers: [MC, meas class, measurement class id]
  connection_type:
    label: connection type
    labels:
      W: "type W: whole current"
      L: "type L: LV, current transformer"
      H: "type H: HV, current transformer"
      E: "type E: EHV, current transformer"
      U: "type U: unmetered"
    type: choice
    values: [W, L, H, E, U]
    spellings: {W: [whole current, WC], L: [LV CT], H: [HV CT], E: [EHV CT], U: [unmetered]}
    blank: none
    means: Whole current, LV, HV or EHV with current transformers, or unmetered. Decides billing once migrated.
  migrated:
    label: migration to half-hourly settlement
    labels: &migrated_labels {yes: migrated, no: not migrated}
    type: flag
    means: The MPAN has moved to market-wide half-hourly settlement (MHHS).
    spellings: {yes: [migrated, MHHS], no: [legacy, not migrated, non-MHHS]}
    headers: [MHHS, MHHS migrated, MHHS indicator, migration status]
  market_segment:
    label: market segment
    labels: {smart: Smart, advanced: Advanced, unmetered: Unmetered}
    type: choice
    values: [smart, advanced, unmetered]
    spellings: {smart: [S], advanced: [A], unmetered: [U]}
    blank: none
    means: The market segment, which only a migrated MPAN has.
    headers: [market segment indicator, segment]
  profile_class:
    label: profile class
    labels:
      "00": "00: half-hourly"
      "01": "01: domestic, one rate"
      "02": "02: domestic, day and night"
      "03": "03: non-domestic, one rate"
      "04": "04: non-domestic, day and night"
      "05": "05: maximum demand"
      "06": "06: maximum demand"
      "07": "07: maximum demand"
      "08": "08: maximum demand"
    type: choice
    format: two_digits
    values: ["00", "01", "02", "03", "04", "05", "06", "07", "08"]
    means: The profile class.
    headers: [PC, profile, profile class id]
  mtc:
    label: meter timeswitch class
    type: text
    format: three_digits
    means: The meter timeswitch class.
    headers: [meter timeswitch class, meter timeswitch code, meter time switch code, MTC id]
  ssc:
    label: standard settlement configuration
    type: text
    format: four_digits
    means: The standard settlement configuration.
    headers: [standard settlement configuration, SSC id]
  domestic:
    label: domestic use
    labels: &use_labels {yes: domestic, no: non-domestic}
    type: flag
    means: The premises are domestic.
    spellings: {yes: [domestic, dom], no: [non-domestic, non-dom]}
    headers: [domestic premises, domestic premises indicator, domestic consumer indicator, domestic indicator, domestic flag]
  direction:
    label: direction
    labels: &direction_labels {import: import, export: export, both: import and export}
    type: choice
    values: [import, export]
    spellings: {import: [I, imp, demand], export: [E, exp, generation]}
    means: Which way the MPAN measures energy.
    headers: [import/export, energy direction]
  voltage:
    label: voltage
    labels: &voltage_labels {LV: low voltage, HV: high voltage, EHV: extra high voltage}
    type: choice
    values: [LV, HV, EHV]
    spellings:
      LV: [low, low voltage, 230V, 400V, 415V]
      HV: [high, high voltage, 3.3kV, 6.6kV, 11kV, 20kV]
      EHV: [extra high, extra high voltage, 22kV, 33kV, 66kV, 132kV]
    means: The voltage of connection. LV is below 1 kV and EHV is 22 kV or more.
    headers: [voltage level, connection voltage, supply voltage]
  substation:
    label: metering at the substation
    labels: &substation_labels {yes: metered at the substation, no: not metered at the substation}
    type: flag
    means: The settlement current transformer is at the substation.
    headers: [metered at substation]
  substation_requested:
    label: day of the move to a substation tariff
    type: date
    blank: none
    means: The day from which the distributor has agreed an existing customer's request for a substation tariff.
  mic_kva:
    label: agreed capacity
    type: number
    unit: kVA
    means: The maximum import capacity now. It gives an indicative band.
    headers: [MIC, agreed capacity, agreed supply capacity, ASC, maximum import capacity, import capacity,
      available capacity, authorised supply capacity, supply capacity]
  mec_kva:
    label: agreed export capacity
    type: number
    unit: kVA
    means: The maximum export capacity now.
    headers: [MEC, maximum export capacity, export capacity]
  annual_kwh:
    label: yearly consumption
    type: number
    unit: kWh
    means: A year's consumption now. It gives an indicative band.
    headers: [EAC, annual consumption, estimated annual consumption]
  band_basis_kva:
    label: capacity that the site was banded on
    type: number
    unit: kVA
    blank: none
    means: The capacity that the site was banded on. On a dated row it holds until the limits next change.
  band_basis_kwh:
    label: consumption that the site was banded on
    type: number
    unit: kWh
    blank: none
    means: The consumption that the site was banded on. On a dated row it holds until the limits next change.
  transitional:
    label: transitional protection
    labels: &transitional_labels {yes: transitional protection, no: no transitional protection}
    type: flag
    means: The site is under P432 or MHHS transitional protection.
    headers: [transitional protection]
  related:
    label: related MPAN
    labels: &related_labels {yes: a related MPAN, no: not a related MPAN}
    type: flag
    means: This is a related (off-peak) MPAN.
    headers: [related MPAN indicator]
  primary_mpan:
    label: primary MPAN
    type: text
    format: mpan
    blank: none
    means: The primary MPAN of a related one.
  nfd_received:
    label: day that the Non-Final Demand certificate was received
    type: date
    blank: none
    means: The day that the distributor received the Non-Final Demand certificate.
  nfd_ended:
    label: day that Non-Final Demand ended
    type: date
    blank: none
    means: The first day on which the Non-Final Demand criteria no longer hold.
  nfd_single_site:
    label: single site
    type: flag
    blank: none
    means: Certificate criterion. The property is a single site.
  nfd_generates_or_stores:
    label: generation or storage on site
    type: flag
    blank: none
    means: Certificate criterion. Electricity is generated or stored there.
  nfd_import_and_export:
    label: both an import and an export MPAN
    type: flag
    blank: none
    means: Certificate criterion. The site has both an import and an export MPAN.
  nfd_dedicated_metering:
    label: metering for the generation or storage alone
    type: flag
    blank: none
    means: Certificate criterion. The meters measure only the generation or storage and the import that serves it.
  nfd_certified_by:
    label: giver of the certificate
    labels: {supplier: the supplier, customer: the customer, cva_registrant: the CVA registrant, other: someone else}
    type: choice
    values: [supplier, customer, cva_registrant, other]
    blank: none
    means: Who gave the Non-Final Demand certificate.
  nfd_rejected:
    label: rejection of the certificate
    type: flag
    blank: none
    means: The distributor has rejected the certificate as invalid.
  backup_received:
    label: day that the Back-up evidence was received
    type: date
    blank: none
    means: The day that the distributor received valid evidence of a Back-up Connection.
  backup_ended:
    label: day that Back-up status ended
    type: date
    blank: none
    means: The first day on which the Back-up criteria no longer hold.
  backup_rejected:
    label: rejection of the Back-up evidence
    type: flag
    blank: none
    means: The distributor has rejected the Back-up evidence as invalid.
  eligibility_doubted:
    label: doubt that the site still qualifies
    type: flag
    blank: none
    means: There is reason to believe that the site no longer qualifies as Non-Final Demand or Back-up.
  capacity_changed:
    label: day that the capacity last changed
    type: date
    blank: none
    means: The day that the capacity, or another characteristic of the connection, was last agreed or changed.
  capacity_requested:
    label: day that a lower capacity was requested
    type: date
    blank: none
    means: The day that the distributor received the request for this row's lower MIC or MEC.
  no_reactive_charge:
    label: freedom from the reactive charge
    labels: &no_reactive_charge_labels {yes: no reactive charge, no: pays for reactive power}
    type: flag
    means: The export is on terms with no reactive power charge.
    headers: [no RP charge]
  intermittent:
    label: intermittent generation
    labels: &intermittent_labels {yes: intermittent, no: not intermittent}
    type: flag
    means: The generator's energy source cannot be called on at will.
  pre_2005_terms:
    label: connection terms from before 2005
    type: flag
    means: The EHV site was connected under a connection charging policy from before April 2005.
  first_connected:
    label: day of first connection
    type: date
    means: The day that the site was first energised or connected.
    headers: [first energised, first energisation date, first connection date]
  generation_opt_in:
    label: day of opting in to generation charges
    type: date
    blank: none
    means: The day from which a pre-2005 EHV site has opted in to generation charges.
  exempt_mec_kva:
    label: exempt export capacity
    type: number
    unit: kVA
    blank: none
    means: The export capacity that a pre-2005 exemption covers, where the site has since raised its MEC.
  boundary:
    label: boundary with the host network
    labels: &boundary_labels
      LV: LV
      HV: HV
      HVplus: HV plus
      EHV: EHV
      132kV/EHV: 132 kV to EHV
      132kV: 132 kV
      "0000": grid supply point
    type: choice
    values: [LV, HV, HVplus, EHV, 132kV/EHV, 132kV, "0000"]
    spellings: {HVplus: [HV+, HVP], "0000": ["0"]}
    blank: none
    means: For an embedded network, the level at which it meets the host's network.
  phases:
    label: number of phases
    labels: {"1": single phase, "3": three phase}
    type: choice
    values: ["1", "3"]
    spellings: {"1": [1ph, single, single phase], "3": [3ph, three, three phase]}
    means: The number of phases. It can tell LLFCs of one tariff apart.
    headers: [phase]
  prepayment:
    label: prepayment meter
    type: flag
    means: The meter is a prepayment meter. It can tell LLFCs of one tariff apart.
  multi_rate:
    label: multi-rate meter
    type: flag
    means: The meter has more than one rate, such as day and night. It can tell LLFCs of one tariff apart.
  load_managed_area:
    label: load managed area
    type: flag
    means: The site is in a load managed area. It can tell LLFCs of one tariff apart.
  unmetered_category:
    label: unmetered category
    labels: &category_labels
      A: "category A: continuous"
      B: "category B: dusk to dawn"
      C: "category C: half night"
      D: "category D: dawn to dusk"
    type: choice
    values: [A, B, C, D]
    means: The category of an unmetered supply (continuous, dusk to dawn, half night, dawn to dusk), where it has a tariff.
  previous_measurement_class:
    label: previous measurement class
    labels: *class_labels
    type: choice
    values: [A, B, C, D, E, F, G]
    blank: none
    means: The measurement class before effective_from, where this row changes it.
  residences:
    label: number of residences
    type: number
    whole: yes
    blank: none
    means: How many private residences the supply serves.
  max_demand_kw:
    label: maximum demand
    type: number
    unit: kW
    means: The supply's estimated maximum demand. It matters where it serves several residences.
  private_network:
    label: private network metering
    labels: {full_settlement: full settlement metering, difference: difference metering, shared: shared metering}
    type: choice
    values: [full_settlement, difference, shared]
    spellings: {difference: [difference metering], shared: [shared metering]}
    blank: none
    means: How a licence exempt (private) network that the MPAN belongs to is metered.
  private_network_role:
    label: place in the private network
    labels: {boundary: at the boundary, embedded: inside the network}
    type: choice
    values: [boundary, embedded]
    means: Whether the MPAN is at the private network's boundary or inside it.
  gross_data:
    label: gross data for the boundary
    type: flag
    means: Under difference metering, the distributor receives gross data for the boundary.
  supplier:
    label: supplier
    type: text
    blank: none
    means: The supplier's market participant id.
    headers: [supplier id, supplier MPID]
  site_id:
    label: site
    type: text
    blank: none
    means: The site that MPANs share for banding.
  connection_id:
    label: point of connection
    type: text
    blank: none
    means: The point of connection that MPANs share for charging. It has one MIC; its first MPAN carries shared charges.

looked_up:
  on: {label: day, type: date, means: The day that the decision is for.}
  checking: {label: check of the registered LLFC, type: flag, blank: none, means: The result is to be held against the registered LLFC.}
  registration: {label: new registration, type: flag, blank: none, means: The row is a new registration.}

  row.state:
    label: state of the row
    labels:
      ok: readable and in force
      mpan_invalid: invalid MPAN
      value_invalid: unreadable cell
      conflicting: contradicted by another row
      not_yet_effective: not yet in force
    type: choice
    values: [ok, mpan_invalid, value_invalid, conflicting, not_yet_effective]
    means: Whether the row could be read and is in force.
  row.problem: {label: problem with the row, type: text, blank: none, means: What is wrong with the row.}
  row.history_unreadable: {label: another row with an unreadable date, type: flag, blank: none, means: Another row of this MPAN has a date that cannot be read.}
  site.mpans: {label: number of MPANs on the site, type: number, whole: yes, blank: none, means: How many import MPANs in the file share the site_id.}
  site.mic_kva: {label: site's total capacity, type: number, unit: kVA, means: "The site's total capacity, counting each connection once."}
  site.annual_kwh: {label: site's total consumption, type: number, unit: kWh, means: The site's total consumption.}

  network.id: {label: distributor's id, type: text, blank: none, means: "The distributor, from the MPAN or from the schedule that lists the MSID."}
  network.name: {label: distributor's name, type: text, blank: none, means: The distributor's name. Blank for an id that no distributor has.}
  network.home: {label: distributor's own GSP group, labels: *group_labels, type: choice, values: *groups, blank: none, means: A DNO's own GSP group.}
  llfc_home.group: {label: LLFC's GSP group, labels: *group_labels, type: choice, values: *groups, blank: none, means: "The one GSP group that the registered LLFC belongs to, where the row states none."}
  llfc_home.several: {label: LLFC used in several GSP groups, type: flag, blank: none, means: "The LLFC is used in several groups, and not in the home group."}

  statement.name: {label: charging statement, type: text, blank: none, means: "The statement in force, else the nearest one held."}
  statement.own: {label: distributor's own statement, type: flag, blank: none, means: "That statement is the distributor's own, and in force for the group and day."}
  statement.structure:
    label: statement's set of tariffs
    labels: {banded: with residual bands, by_profile: by profile class, unbanded: without residual bands}
    type: choice
    values: [banded, by_profile, unbanded]
    blank: none
    means: The statement's set of tariffs. Blank where no rules are held.
  statement.hv_sub_tariff: {label: HV Sub tariff in the statement, type: flag, blank: none, means: HV metered at the substation has a CDCM tariff.}
  statement.unmetered_categories: {label: unmetered categories in the statement, type: flag, blank: none, means: Class B supplies have a tariff for each category.}
  statement.classes_f_and_g: {label: classes F and G in the statement, type: flag, blank: none, means: Measurement classes F and G exist.}
  statement.default_tariff:
    label: statement's default tariff
    labels_from: tariffs.yaml#kinds
    type: choice
    values: &kinds [
      domestic, domestic_related, non_domestic, non_domestic_related, lv, lv_sub, hv, unmetered,
      lv_export_aggregated, lv_sub_export_aggregated, lv_export, lv_export_no_rp, lv_sub_export,
      lv_sub_export_no_rp, hv_export, hv_export_no_rp, ehv, domestic_unrestricted, domestic_two_rate,
      domestic_off_peak, small_unrestricted, small_two_rate, small_off_peak, lv_medium, lv_sub_medium,
      hv_medium, network_domestic, network_non_domestic, lv_hh, lv_sub_hh, hv_hh, hv_sub_hh, ums, ums_a,
      ums_b, ums_c, ums_d, ums_hh, lv_export_nhh, lv_sub_export_nhh, lv_intermittent, lv_non_intermittent,
      lv_sub_intermittent, lv_sub_non_intermittent, hv_intermittent, hv_non_intermittent, hv_sub_intermittent,
      hv_sub_non_intermittent, lv_intermittent_no_rp, lv_non_intermittent_no_rp, lv_sub_intermittent_no_rp,
      lv_sub_non_intermittent_no_rp, hv_intermittent_no_rp, hv_non_intermittent_no_rp, non_domestic_unbanded,
      lv_unbanded, lv_storage, lv_sub_unbanded, lv_sub_storage, hv_unbanded, hv_storage]
    blank: none
    means: The tariff charged while a combination is invalid. Blank where the statement applies none.
  statement.ldno_default_boundary:
    label: statement's default boundary
    labels: *boundary_labels
    type: choice
    values: &boundaries [LV, HV, HVplus, EHV, 132kV/EHV, 132kV, "0000"]
    blank: none
    means: The boundary of the default LDNO tariff. Blank where it is the network's own.
  statement.existing_customers_stay: {label: statement's protection of existing customers, type: flag, blank: none, means: "Existing customers keep a substation tariff, and move to one only on request."}
  statement.off_peak_closed: {label: off-peak terms closed by the statement, type: flag, blank: none, means: Off-peak terms are only for MPANs already on them.}
  statement.limits_residences: {label: statement's limit on several residences, type: flag, blank: none, means: Several residences are domestic only up to a maximum demand.}
  statement.unmetered_change_in_april: {label: unmetered changes only in April, type: flag, blank: none, means: Classes B and D may be swapped only from 1 April.}
  statement.exemption_expires: {label: time limit on the generation exemption, type: flag, blank: none, means: The pre-2005 generation exemption has a time limit and an opt-in.}
  statement.private_networks: {label: private networks in the statement, type: flag, blank: none, means: The statement covers licence exempt networks.}
  statement.shared_metering: {label: shared metering in the statement, type: flag, blank: none, means: The statement covers shared metering.}
  statement.without_gross_data:
    label: statement's rule without gross data
    labels: {net_settlement: net settlement, gross_settlement: gross settlement}
    type: choice
    values: [net_settlement, gross_settlement]
    blank: none
    means: What applies to difference metering with no gross data. Blank where the statement is silent.

  schedule.held: {label: schedule of charges held, type: flag, means: "A schedule of charges is held for the distributor, group and day."}
  schedule.draft: {label: draft schedule, type: flag, blank: none, means: Its publisher marked that schedule as a draft.}
  schedule.wanted: {label: schedule that applies, type: text, blank: none, means: The schedule that would apply.}
  listed.group: {label: GSP group in Annex 2, labels: *group_labels, type: choice, values: *groups, blank: none, means: The group of the schedule that lists this MPAN or MSID as an EHV site.}
  listed.direction: {label: direction in Annex 2, labels: *direction_labels, type: choice, values: [import, export, both], blank: none, means: The direction under which Annex 2 lists it.}
  ehv.listed: {label: listing in Annex 2, type: flag, means: "Annex 2 or 6 lists the site in this direction (by LLFC, where it prints no MPANs)."}
  ehv.band: {label: band in Annex 2, labels: &band_labels {"0": No Residual, "1": Band 1, "2": Band 2, "3": Band 3, "4": Band 4}, type: choice, values: &bands_or_none ["0", "1", "2", "3", "4"], blank: none, means: The band that Annex 2 prints. 0 is no residual.}
  ehv.sites: {label: number of rows in Annex 2, type: number, whole: yes, blank: none, means: How many rows of Annex 2 list it.}

  implied.billing: {label: LLFC's billing approach, labels: &billing_labels {aggregated: aggregated, site_specific: site-specific}, type: choice, values: [aggregated, site_specific], blank: none, means: "The billing approach of the registered LLFC's tariff, where it has only one."}
  implied.class: {label: LLFC's measurement class, labels: *class_labels, type: choice, values: [A, B, C, D, E, F, G], blank: none, means: "The measurement class of the registered LLFC's tariff, before April 2022."}
  implied.intermittent: {label: LLFC for intermittent generation, type: flag, blank: none, means: "The registered LLFC's tariff is for intermittent generation, before April 2022."}
  implied.direction: {label: LLFC's direction, labels: *direction_labels, type: choice, values: [import, export], blank: none, means: The direction of the registered LLFC's tariff.}
  implied.voltage: {label: LLFC's voltage, labels: *voltage_labels, type: choice, values: [LV, HV, EHV], blank: none, means: The voltage of the registered LLFC's tariff.}
  implied.substation: {label: LLFC for metering at a substation, type: flag, blank: none, means: The registered LLFC's tariff is for metering at a substation.}
  implied.domestic: {label: LLFC for domestic use, type: flag, blank: none, means: The registered LLFC's tariff is domestic.}
  implied.related: {label: LLFC for a related MPAN, type: flag, blank: none, means: The registered LLFC's tariff is for a related MPAN.}
  implied.no_reactive_charge: {label: LLFC with no reactive charge, type: flag, blank: none, means: The registered LLFC's tariff has no reactive charge.}
  implied.unmetered: {label: LLFC for an unmetered supply, type: flag, blank: none, means: The registered LLFC's tariff is unmetered.}
  implied.unmetered_category: {label: LLFC's unmetered category, labels: *category_labels, type: choice, values: [A, B, C, D], blank: none, means: The category of the registered LLFC's tariff.}
  implied.kind: {label: LLFC's kind of tariff, labels_from: tariffs.yaml#kinds, type: choice, values: *kinds, blank: none, means: "The registered LLFC's kind of tariff, where it has only one."}
  assumed.facts: {label: facts taken from the LLFC, type: text, blank: none, means: The facts taken from the registered LLFC.}

  registered.state:
    label: standing of the registered LLFC
    labels:
      open: open
      closed: closed to new customers
      unknown: not in the schedule
      described: described in Market Domain Data
      unchecked: of unknown meaning
    type: choice
    values: [open, closed, unknown, described, unchecked]
    blank: none
    means: >-
      The registered LLFC is open, closed or unknown in the schedule; or no schedule is held, and Market Domain Data
      describes its tariff or does not. Blank with no LLFC.
  registered.tariff: {label: registered tariff, type: text, blank: none, means: What the registered LLFC stands for.}
  registered.kind: {label: registered kind of tariff, labels_from: tariffs.yaml#kinds, type: choice, values: *kinds, blank: none, means: The registered LLFC's kind of tariff.}
  registered.band: {label: registered band, labels: *band_labels, type: choice, values: *bands_or_none, blank: none, means: The registered LLFC's band. 0 is No Residual.}
  registered.band_group: {label: registered band group, labels: &band_group_labels {no_mic: no agreed capacity, lv: LV, hv: HV, ehv: EHV}, type: choice, values: &band_groups [no_mic, lv, hv, ehv], blank: none, means: The registered LLFC's band group.}
  registered.two_bands: {label: LLFC printed on two bands, type: flag, blank: none, means: The schedule prints the LLFC on two bands of one kind of tariff.}
  registered.fits: {label: LLFC of the correct tariff, type: flag, blank: none, means: "The registered LLFC stands for the correct tariff, or for this EHV site."}
  registered.withdrawn: {label: LLFC withdrawn in Market Domain Data, type: flag, blank: none, means: Market Domain Data has ended the LLFC or marks it as not to be used.}
  registered.described_otherwise: {label: facts that the LLFC's description contradicts, type: text, blank: none, means: The stated facts that the LLFC's description contradicts.}
  same_kind: {label: LLFC of the right kind, type: flag, blank: none, same: [kind, registered.kind], means: The registered LLFC is of the right kind of tariff.}
  same_voltage: {label: LLFC for the right voltage, type: flag, blank: none, same: [supply.voltage, implied.voltage], means: The registered LLFC is for the site's voltage.}
  same_substation: {label: LLFC for the right metering location, type: flag, blank: none, same: [substation, implied.substation], means: The registered LLFC is for the stated metering location.}
  same_direction: {label: LLFC for the right direction, type: flag, blank: none, same: [supply.direction, implied.direction], means: The registered LLFC is for the MPAN's direction.}
  same_codes: {label: LLFC equal to the DUoS Tariff ID, type: flag, blank: none, same: [llfc, duos_tariff_id], means: The LLFC and the DUoS Tariff ID are one code.}
  same_band_group: {label: LLFC in the right band group, type: flag, blank: none, same: [band_group, registered.band_group], means: The registered LLFC is in the right band group.}
  same_band: {label: LLFC in the right band, type: flag, blank: none, same: [band, registered.band], means: The registered LLFC is in the right band.}
  same_indicative_band: {label: current figure in the registered band, type: flag, blank: none, same: [indicative_band, registered.band], means: The current figure points to the registered band.}
  same_published_band: {label: banding figure in the published band, type: flag, blank: none, same: [basis_band, ehv.band], means: The banding figure is in the band that Annex 2 prints.}

  combination.profile_allowed: {label: profile class allowed on the LLFC, type: flag, blank: none, means: The schedule's PCs column allows the profile class on the registered LLFC.}
  combination.mdd:
    label: combination in Market Domain Data
    labels: &combination_labels
      valid: valid
      preserved: valid for existing MPANs
      invalid: invalid
      not_checked: not checked
    type: choice
    values: [valid, preserved, invalid, not_checked]
    blank: none
    means: What Market Domain Data says of the profile class, SSC, MTC and LLFC.
  combination.reason: {label: reason about the combination, type: text, blank: none, means: Why Market Domain Data says so.}

  offer.candidates: {label: LLFCs that fit, type: text, blank: none, means: The LLFCs that fit.}
  offer.question: {label: fact that would settle the LLFC, type: text, blank: none, means: The blank fact that would best tell the candidates apart.}
  offer.question_label: {label: fact that would settle the LLFC, type: text, blank: none, means: That fact's label.}
  offer.profile_allowed: {label: profile class allowed on the tariff, type: flag, blank: none, means: The schedule's PCs column allows the profile class on the correct tariff.}
  offer.described: {label: LLFC descriptions held, type: flag, blank: none, means: Market Domain Data is held for this distributor's LLFCs.}

  tariff: {label: correct tariff, type: text, blank: none, means: The correct tariff's name.}
  tariff.kind: {label: correct tariff or its kind, type: text, blank: none, means: "The correct tariff's name, or its kind's where the band is undecided."}
  charged_tariff: {label: tariff charged, type: text, blank: none, means: The name of the tariff that is charged.}
  ldno.published: {label: LDNO tariff in Annex 4, type: flag, blank: none, means: Annex 4 has this tariff at this boundary. Blank where none is held.}
  missing.columns: {label: columns to fill in, type: text, blank: none, means: The columns that would fill those blanks.}
  missing.facts: {label: missing facts, type: text, blank: none, means: The blanks that leave part of the result undecided.}

counted:
  days_since_supply_ended: {label: time since the last day of supply, type: number, unit: days, blank: none, count: {unit: days, since: effective_to}, means: Days since the last day of supply.}
  days_row_lasts:
    label: length of the row's period
    type: number
    unit: days
    blank: none
    count: {unit: days, since: effective_from, until: effective_to}
    means: Days from the row's first day to the last day of supply.
  days_since_substation_requested:
    label: time since the move to a substation tariff
    type: number
    unit: days
    blank: none
    count: {unit: days, since: substation_requested}
    means: Days since a request for a substation tariff took effect.
  days_since_nfd_received: {label: time since the certificate was received, type: number, unit: days, blank: none, count: {unit: days, since: nfd_received}, means: Days since the certificate was received.}
  days_since_nfd_ended: {label: time since Non-Final Demand ended, type: number, unit: days, blank: none, count: {unit: days, since: nfd_ended}, means: Days since the Non-Final Demand criteria ended.}
  years_since_nfd_received: {label: age of the certificate, type: number, unit: years, blank: none, count: {unit: whole_years, since: nfd_received}, means: The certificate's age.}
  days_nfd_lasted:
    label: length of Non-Final Demand status
    type: number
    unit: days
    blank: none
    count: {unit: days, since: nfd_received, until: nfd_ended}
    means: Days from the certificate's receipt to the end of the criteria.
  days_from_nfd_to_capacity_change:
    label: time from the certificate to the change of capacity
    type: number
    unit: days
    blank: none
    count: {unit: days, since: nfd_received, until: capacity_changed}
    means: Days from the certificate's receipt to the last change of capacity.
  months_since_backup_received:
    label: time since the Back-up evidence was received
    type: number
    unit: calendar months
    blank: none
    count: {unit: calendar_months, since: backup_received}
    means: How many firsts of the month have come since the Back-up evidence was received.
  days_since_backup_ended: {label: time since Back-up status ended, type: number, unit: days, blank: none, count: {unit: days, since: backup_ended}, means: Days since the Back-up criteria ended.}
  years_since_backup_received: {label: age of the Back-up evidence, type: number, unit: years, blank: none, count: {unit: whole_years, since: backup_received}, means: The evidence's age.}
  days_backup_lasted:
    label: length of Back-up status
    type: number
    unit: days
    blank: none
    count: {unit: days, since: backup_received, until: backup_ended}
    means: Days from the evidence's receipt to the end of the criteria.
  days_from_backup_to_capacity_change:
    label: time from the Back-up evidence to the change of capacity
    type: number
    unit: days
    blank: none
    count: {unit: days, since: backup_received, until: capacity_changed}
    means: Days from the evidence's receipt to the last change of capacity.
  days_since_capacity_changed: {label: time since the capacity changed, type: number, unit: days, blank: none, count: {unit: days, since: capacity_changed}, means: Days since the capacity changed.}
  charging_years_since_connection:
    label: time since first connection
    type: number
    unit: years
    count: {unit: years_from_april, since: first_connected}
    means: How many firsts of April have come since the site was first connected.
  days_since_opt_in: {label: time since opting in, type: number, unit: days, blank: none, count: {unit: days, since: generation_opt_in}, means: Days since the opt-in to generation charges.}
  start_day_of_charging_year:
    label: row's first day in the charging year
    type: number
    blank: none
    count: {unit: day_of_year_from_april, since: effective_from}
    means: The day of the charging year on which the row starts. 1 is 1 April.

decided:
  supply.migrated: {label: migration to half-hourly settlement, labels: *migrated_labels, type: flag, blank: none, means: The row shows that the MPAN has migrated to half-hourly settlement.}
  registered_llfc: {label: registered LLFC, type: text, blank: none, means: "The registered code: the LLFC or the DUoS Tariff ID."}
  supply_ended: {label: end of supply, type: flag, means: The last day of supply has passed.}
  suggested.billing: {label: billing approach that the LLFC suggests, labels: *billing_labels, type: choice, values: [aggregated, site_specific], blank: none, means: The billing approach to take if no class or connection type is given.}
  suggested.unmetered: {label: unmetered supply suggested by the LLFC, type: flag, blank: none, means: Whether to take the supply as unmetered if no class or connection type is given.}
  keeps_location: {label: existing customer's tariff kept, type: flag, blank: none, means: An existing customer keeps the metering location of its registered tariff.}
  kind_doubtful: {label: doubtful reading of the tariff, type: flag, blank: none, means: The kind of tariff rests on a doubtful reading.}
  difference_is: {label: standing of a difference in charges, labels: {due: due, doubtful: in doubt, nil: nothing}, type: choice, values: [due, doubtful, nil], blank: none, means: How a difference between two tariffs' charges counts.}
  group: {label: GSP group, labels: *group_labels, type: choice, values: *groups, means: The GSP group.}
  conflicted: {label: contradiction between facts, type: flag, blank: none, means: Some of the row's facts cannot both hold.}
  decidable: {label: row fit to allocate, type: flag, means: The row can be allocated.}
  settled_by: {label: fact that decides billing, labels: {class: the measurement class, type: the connection type}, type: choice, values: [class, type], blank: none, means: Whether the measurement class or the connection type decides billing.}
  billing: {label: billing approach, labels: *billing_labels, type: choice, values: [aggregated, site_specific], means: The billing approach.}
  methodology: {label: charging methodology, labels: {CDCM: the common methodology (CDCM), EDCM: the EHV methodology (EDCM)}, type: choice, values: [CDCM, EDCM], means: The charging methodology.}

  supply.class: {label: measurement class, labels: *class_labels, type: choice, values: [A, B, C, D, E, F, G], blank: none, means: "The measurement class, where it decides billing."}
  supply.unmetered: {label: unmetered supply, labels: {yes: unmetered, no: metered}, type: flag, means: The supply is unmetered.}
  supply.direction: {label: direction, labels: *direction_labels, type: choice, values: [import, export], means: The direction that the allocation uses.}
  supply.voltage: {label: voltage, labels: *voltage_labels, type: choice, values: [LV, HV, EHV], means: The voltage that the allocation uses.}
  supply.substation: {label: metering at the substation, labels: *substation_labels, type: flag, means: The allocation takes the metering to be at the substation.}
  supply.domestic: {label: domestic use, labels: *use_labels, type: flag, means: The allocation takes the premises to be domestic.}
  supply.related: {label: related MPAN, labels: *related_labels, type: flag, means: The allocation takes the MPAN to be a related one.}
  supply.transitional: {label: transitional protection, labels: *transitional_labels, type: flag, means: The allocation takes the site to have transitional protection.}
  supply.no_reactive_charge: {label: freedom from the reactive charge, labels: *no_reactive_charge_labels, type: flag, means: The allocation takes the export to have no reactive charge.}
  supply.unmetered_category: {label: unmetered category, labels: *category_labels, type: choice, values: [A, B, C, D], means: The unmetered category that the allocation uses.}
  supply.intermittent: {label: intermittent generation, labels: *intermittent_labels, type: flag, means: The allocation takes the generation to be intermittent.}
  assumed.billing: {label: billing approach taken from the LLFC, type: flag, blank: none, means: This fact was not given.}
  assumed.direction: {label: direction taken from the LLFC, type: flag, blank: none, means: This fact was not given.}
  assumed.intermittent: {label: intermittent generation taken from the LLFC, type: flag, blank: none, means: This fact was not given.}
  assumed.voltage: {label: voltage taken from the LLFC, type: flag, blank: none, means: This fact was not given.}
  assumed.substation: {label: metering at the substation taken from the LLFC, type: flag, blank: none, means: This fact was not given.}
  assumed.domestic: {label: domestic use taken from the LLFC, type: flag, blank: none, means: This fact was not given.}
  assumed.related: {label: related MPAN taken from the LLFC, type: flag, blank: none, means: This fact was not given.}
  assumed.transitional: {label: transitional protection taken from the LLFC, type: flag, blank: none, means: This fact was not given.}
  assumed.no_reactive_charge: {label: freedom from the reactive charge taken from the LLFC, type: flag, blank: none, means: This fact was not given.}
  assumed.unmetered_category: {label: unmetered category taken from the LLFC, type: flag, blank: none, means: This fact was not given.}

  kind: {label: kind of tariff, labels_from: tariffs.yaml#kinds, type: choice, values: *kinds, blank: none, means: "The kind of tariff, from tariffs.yaml. Blank where none is published for the facts."}
  kind_with_bands: {label: kind of tariff, labels_from: tariffs.yaml#kinds, type: choice, values: *kinds, blank: none, means: "The kind of tariff under a statement with residual bands, from which that of 2021/22 follows."}
  kind_before_bands: {label: kind of tariff, labels_from: tariffs.yaml#kinds, type: choice, values: *kinds, blank: none, means: The kind of tariff under a statement with no residual bands.}
  band_group: {label: band group, labels: *band_group_labels, type: choice, values: *band_groups, blank: none, means: Which set of band limits applies.}
  nfd: {label: Non-Final Demand claim, labels: &claim_labels {pending: not yet in force, in_force: in force, ended: ended, invalid: not valid}, type: choice, values: &claims [pending, in_force, ended, invalid], blank: none, means: The state of a Non-Final Demand claim.}
  backup: {label: Back-up claim, labels: *claim_labels, type: choice, values: *claims, blank: none, means: The state of a Back-up claim.}
  residual:
    label: residual charge
    labels:
      domestic: the domestic residual
      banded: by band
      non_final_demand: "none, as Non-Final Demand"
      backup: "none, as a Back-up Connection"
      unevidenced: "none, without evidence"
      published_none: "none, as published"
      unstated: not stated in the schedule
      none: none
    type: choice
    values: [domestic, banded, non_final_demand, backup, unevidenced, published_none, unstated, none]
    blank: none
    means: How the site stands to the residual charge.
  figure.kva: {label: current capacity, type: number, unit: kVA, means: The current capacity that gives the indicative band.}
  figure.kwh: {label: current consumption, type: number, unit: kWh, means: The current consumption that gives the indicative band.}
  indicative_band: {label: band of the current figure, labels: *band_labels, type: choice, values: &bands ["1", "2", "3", "4"], blank: none, means: The band that the current figure points to.}
  basis_holds: {label: banding figure still in force, type: flag, means: The figure that the site was banded on still holds.}
  basis_band: {label: band of the banding figure, labels: *band_labels, type: choice, values: *bands, blank: none, means: The band of the figure that the site was banded on.}
  band: {label: residual band, labels: *band_labels, type: choice, values: *bands, blank: none, means: The residual band.}
  band_source: {label: source of the band, labels: {published: the schedule, basis: the figure that the site was banded on, registered: the registered LLFC, indicative: the current figure, history: the site's history}, type: choice, values: [published, basis, registered, indicative, history], blank: none, means: Where the band comes from.}
  tariff_band: {label: tariff's band, labels: *band_labels, type: choice, values: *bands_or_none, blank: none, means: The band in the tariff's name. 0 is No Residual.}

  combination_applies: {label: need for a valid combination, type: flag, means: The MPAN must have a valid combination in Market Domain Data.}
  combination: {label: settlement combination, labels: *combination_labels, type: choice, values: [valid, invalid, not_checked], blank: none, means: Whether the settlement combination is valid.}
  charged_kind: {label: kind of tariff charged, labels_from: tariffs.yaml#kinds, type: choice, values: *kinds, blank: none, means: The kind of tariff that is charged.}
  charged_band: {label: band charged, labels: *band_labels, type: choice, values: *bands_or_none, blank: none, means: The band of the tariff that is charged.}
  on_default: {label: default tariff charged, type: flag, blank: none, means: The default tariff is being charged.}
  charged_boundary: {label: boundary charged, labels: *boundary_labels, type: choice, values: *boundaries, blank: none, means: The boundary of the LDNO tariff that is charged.}
  needs_llfc: {label: need for a new LLFC, type: flag, means: An LLFC must be chosen because no registered one can be kept.}
  llfc_status: {label: choice of LLFC, labels: {kept: the registered one, unique: the only one that fits, ambiguous: several fit, conflict: the facts rule out every open code, no_data: no open code is held}, type: choice, values: [kept, unique, ambiguous, conflict, no_data], blank: none, means: How far the LLFC is settled.}
  correct_llfc: {label: correct LLFC, type: text, blank: none, means: The LLFC that the MPAN should have.}
  exemption:
    label: generation exemption
    labels: {exempt: exempt, expired: expired, opted_in: opted in to charges, not_eligible: not eligible}
    type: choice
    values: [exempt, expired, opted_in, not_eligible]
    blank: none
    means: How an EHV export stands to the pre-2005 exemption. Blank where the file says nothing of it.
  charged_to:
    label: party charged
    labels:
      own_supplier: its own supplier
      boundary_supplier: the supplier at the boundary
      own_supplier_units_only: "its own supplier, for units only"
      unstated: not stated
    type: choice
    values: [own_supplier, boundary_supplier, own_supplier_units_only, unstated]
    blank: none
    means: Who is charged for an MPAN on a private network.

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
    values: [_A, _B, _C, _D, _E, _F, _G, _H, _J, _K, _L, _M, _N, _P]
    means: The GSP group. Blank is the registered LLFC's group, else a DNO's home group.
    headers: [GSP, GSP group id]
  llfc:
    type: text
    format: llfc
    blank: none
    means: The registered LLFC / DUoS Tariff ID.
    headers: [LLF, LLFC id, LLF class, line loss factor, line loss factor class, DUoS tariff ID, LLFC / DUoS tariff ID]
  measurement_class:
    type: choice
    values: [A, B, C, D, E, F, G]
    means: The measurement class, which decides billing until the MPAN migrates to half-hourly settlement.
    headers: [MC, meas class, measurement class id]
  connection_type:
    type: choice
    values: [W, L, H, E, U]
    spellings: {W: [whole current, WC], L: [LV CT], H: [HV CT], E: [EHV CT], U: [unmetered]}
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
    spellings: {LV: [low, low voltage], HV: [high, high voltage], EHV: [extra high, extra high voltage]}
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

# For the rule book: which paragraphs of each statement are about allocation, and why some have no rule.
#
# A reason given for a paragraph of SHEPD 2025 also serves any statement that maps that paragraph to one of its own.
# `also_implemented` credits rules that cite another paragraph to the same effect.
# `duos rules lint` warns of an allocation paragraph with neither a rule nor a reason.

shepd-2025:
  allocation: [
    2.1 to 2.32, 2.57 to 2.69, 2.74 to 2.90, 3.5, 10.1 to 10.9, 11.1 to 11.8,
    Appendix 2 1.9 to Appendix 2 1.11, Appendix 2 1.13, Appendix 2 1.22, Appendix 3]
  unimplemented:
    2.1: &introduces It introduces the paragraphs that follow, and decides nothing.
    2.5: &data_flow It says which data the bills are made from, which does not bear on the tariff.
    2.6: &invoicing It is about when invoices are sent and corrected, which does not bear on the tariff.
    2.8: &components It lists the parts of a charge. Which of them a tariff has is read from the schedule.
    2.14: *data_flow
    2.15: *invoicing
    2.17: &discretion It leaves the choice of LLFC to the distributor. Where several fit, the result lists them all.
    2.18: *components
    2.21: &fixed_charge It says how the fixed charge is counted, which bears on the bill and not on the tariff.
    2.24: &connections It bears on the bill and not on the tariff. Each point of connection has its own connection_id.
    2.25: *introduces
    2.74: It points to a separate statement for networks in another area, which is not held.
    2.75: It says who pays LDNO charges. A row that gives a boundary is taken to be on an embedded network.
    2.78: An embedded EHV site's charges are worked out one by one under the EDCM, and only published ones can be read.
    2.79: Nested networks are charged under DCUSA Schedule 21, which we have not seen.
    2.80 to 2.81: It gives the legal background to third party access, and decides nothing.
    2.82: It names the ways of metering a private network. The file states which, as private_network.
    2.89 to 2.90: It says how boundary data must be sent. The file states whether gross data is sent, as gross_data.
    10.2: It says where to send the certificate. The file states the day of receipt, as nfd_received.
    10.3: It lets the distributor ask for evidence. The outcome is stated in the file, as nfd_rejected.
    10.6: It puts a duty on the supplier to report a change. The file states the day, as nfd_ended.
    10.9: &cross_reference It only refers to the paragraphs on incorrect allocation.
    11.2: It lets the distributor ask for evidence. The outcome is stated in the file, as backup_rejected.
    11.5: It puts a duty on the supplier to report a change. The file states the day, as backup_ended.
    11.8: *cross_reference
    Appendix 2 1.11: It tells a customer to take a wrong profile class up with the supplier, and decides nothing.
    Appendix 2 1.13: It tells a customer which annex to look in, which is how the schedules are read.

sepd-embedded-2025:
  allocation: [2.1 to 2.32, 2.57 to 2.69, 2.74 to 2.89, 3.5, 10.1 to 10.9, 11.1 to 11.8, Appendix 3]
  unimplemented:
    2.1: *introduces

energy-assets-2026:
  allocation: [2.1 to 2.33, 2.58 to 2.70, 2.75 to 2.93, 3.5, 10.1 to 10.9, 11.1 to 11.8, Appendix 3]
  unimplemented:
    2.1: *introduces
    2.33: It is a note on how the charges were scaled, with its figure left unfilled.

esp-2026:
  allocation: [2.1 to 2.32, 2.57 to 2.69, 2.74 to 2.92, 3.5, 10.1 to 10.9, 11.1 to 11.8, Appendix 3]
  unimplemented:
    2.1: *introduces
    2.68 to 2.69: &no_old_sites It says that the distributor has no EHV site from before 2005.
    2.77: &no_default It denies a default tariff, which the options of the statement record.

esp-2025:
  allocation: [2.1 to 2.31, 2.56 to 2.68, 2.73 to 2.89, 3.5, 10.1 to 10.9, Appendix 3]
  unimplemented:
    2.1: *introduces
    2.67 to 2.68: *no_old_sites
    2.76: *no_default
    2.12: *no_default

esp-2024:
  allocation: [2.1 to 2.30, 2.55 to 2.67, 2.72 to 2.88, 3.5, 10.1 to 10.9, Appendix 3]
  unimplemented:
    2.1: *introduces
    2.66 to 2.67: *no_old_sites
    2.75: *no_default
    2.12: *no_default

esp-2023:
  allocation: [2.1 to 2.30, 2.55 to 2.67, 2.72 to 2.88, 3.5, 10.1 to 10.9, Appendix 3]
  unimplemented:
    2.1: *introduces
    2.66 to 2.67: *no_old_sites
    2.75: *no_default
    2.12: *no_default

esp-2022:
  allocation: [2.1 to 2.30, 2.55 to 2.67, 2.72 to 2.88, 3.5, 10.1 to 10.10, Appendix 3]
  unimplemented:
    2.1: *introduces
    2.66 to 2.67: *no_old_sites
    2.75: *no_default
    2.12: *no_default
    10.3: It lets the distributor ask for the certificate on paper, and decides nothing.

spd-2017:
  allocation: [2.1 to 2.30, 2.55 to 2.64, 2.69 to 2.84, 3.5]
  also_implemented:
    2.8: [billing.aggregated-class, billing.class-b]
    2.9: [billing.aggregated-class]
    2.24: [billing.site-specific-class]
  unimplemented:
    2.1: *introduces
    2.3: It describes typical customers, and decides nothing.
    2.5: *invoicing
    2.15 to 2.16: It sets the time periods of unit charges, which bear on the bill and not on the tariff.
    2.19: *invoicing
    2.61: It promises reasons for a rejection, and decides nothing.

shepd-2010:
  allocation: [2.1 to 2.11, 2.27 to 2.32, 2.39, 2.42, 3.1 to 3.11, 5.1 to 5.2]
  also_implemented:
    2.27: [earlier.lv-export-aggregated, earlier.lv-sub-export-aggregated]
    2.30: [billing.site-specific-class]
    2.39: [earlier.ehv]
    3.1: [earlier.domestic-unrestricted, earlier.domestic-two-rate, earlier.domestic-off-peak]
    3.3: [earlier.small-unrestricted, earlier.small-two-rate, earlier.small-off-peak]
    3.4: [combination.listed, combination.unlisted]
    3.5: [earlier.lv-medium, earlier.lv-sub-medium, earlier.hv-medium]
    3.6: [combination.listed, combination.unlisted]
    3.8: [earlier.ehv]
  unimplemented:
    2.3: *invoicing
    2.4: &points_to_tables It only points to the tables of charges.
    2.7: *points_to_tables
    2.9 to 2.11: It sets the terms on which a supply may go unmetered. The file states that it is, by its class.
    2.28: *components
    2.29: *points_to_tables
    2.31: *components
    2.32: *points_to_tables
    2.42: &ldno_only It keeps LDNO tariffs for LDNOs. A row that gives a boundary is taken to be on an LDNO's network.
    5.1: *ldno_only
    3.10: It points to a separate statement for networks in another area, which is not held.

question: Is the figure that the site was banded on known, though the row does not give it?
decides: [band_settled_by]
applies_when: {decidable: yes, residual: banded}

rules:
  - id: settled.not
    says: A figure that is only worked out from a history does not settle the band.
    source: duos
    then: {band_settled_by: blank}

  - id: settled.registration
    says: The capacity of a new registration is its first agreed capacity.
    source: shepd-2025#2.59
    basis: reading
    overrides: settled.not
    when: {registration: yes, band_group: [lv, hv], history_from: blank, mic_kva: given}
    then: {band_settled_by: registration}

  - id: settled.registration-dated
    says: The earliest capacity of a new registration is its first agreed capacity.
    source: shepd-2025#2.59
    basis: reading
    overrides: settled.not
    when: {registration: yes, band_group: [lv, hv], history_from: earliest, history_band: given}
    then: {band_settled_by: history}

  - id: settled.not-new
    says: A registration of a site that was connected before the round began is not a new connection.
    source: duos
    overrides: [settled.registration, settled.registration-dated]
    when: {registration: yes, history_from: [blank, earliest], first_connected: {below: band_limits_last_changed}}
    then: {band_settled_by: blank}

  - id: settled.connection-day-not-given
    says: A registration that does not say when the site was connected is taken to be a new connection.
    source: duos
    overrides: settled.not-new
    when: {registration: yes, band_group: [lv, hv], history_from: blank, mic_kva: given, first_connected: blank}
    then: {band_settled_by: registration}

  - id: settled.first-capacity
    says: A site that was connected after the banding window is banded on its first agreed capacity.
    source: shepd-2025#2.59
    basis: reading
    overrides: settled.not
    when: {band_group: [lv, hv], history_from: first, history_band: given}
    then: {band_settled_by: history}

  - id: settled.shared-site
    says: The total of a site's MPANs does not settle its band, as that method is not verified.
    source: duos
    overrides: [settled.connection-day-not-given, settled.first-capacity]
    when: {site.mpans: {above: 1}, banding_confirmed: no}
    then: {band_settled_by: blank}

  - id: settled.earlier-row
    says: A banding figure holds on later rows until the next round or a change of band group.
    source: dcp-358
    basis: reading
    overrides: settled.shared-site
    when: {history_from: carried, history_band: given}
    then: {band_settled_by: history}

  - id: settled.confirmed-mean
    says: Once the method is confirmed, the mean over every month of a known window is what the site was banded on.
    source: dcusa-32
    basis: reading
    overrides: settled.not
    when: {banding_confirmed: yes, history_from: mean, history_band: given, window_to: given, history_months: {at_least: band_window_length}}
    then: {band_settled_by: history}

examples_given: {decidable: yes, residual: banded, band_group: lv, banding_confirmed: no}
examples_on: 2026-06-01
examples:
  - {name: An ordinary check, given: {mic_kva: 100}}
  - {name: A registration, given: {registration: yes, mic_kva: 100}, expect: {band_settled_by: registration}}
  - {name: A registration with no capacity, given: {registration: yes}}
  - {name: A registration of a site that is banded on consumption, given: {registration: yes, band_group: no_mic, mic_kva: 100}}
  - {name: Connected as the round began, given: {registration: yes, mic_kva: 100, first_connected: 2026-04-01}, expect: {band_settled_by: registration}}
  - {name: Connected the day before, given: {registration: yes, mic_kva: 100, first_connected: 2026-03-31}}
  - {name: The first round, on: 2026-03-31, given: {registration: yes, mic_kva: 100, first_connected: 1900-01-01}, expect: {band_settled_by: registration}}
  - {name: The next day, on: 2026-04-01, given: {registration: yes, mic_kva: 100, first_connected: 1900-01-01}}
  - {name: A date too early to be true, on: 2022-04-01, given: {registration: yes, mic_kva: 100, first_connected: 1899-12-31}}
  - {name: A dated registration, given: {registration: yes, history_from: earliest, history_band: "2"}, expect: {band_settled_by: history}}
  - {name: A first capacity, given: {history_from: first, history_band: "2", site.mpans: 1}, expect: {band_settled_by: history}}
  - {name: A site of two MPANs, given: {history_from: first, history_band: "2", site.mpans: 2}}
  - {name: A figure on an earlier row, given: {history_from: carried, history_band: "2", site.mpans: 2}, expect: {band_settled_by: history}}
  - {name: A mean, given: {history_from: mean, history_band: "2", history_months: 24, window_to: 2023-12-31}}
  - {name: A confirmed mean, on: 2022-04-01, given: {banding_confirmed: yes, history_from: mean, history_band: "2", history_months: 24, window_to: 2020-12-31}, expect: {band_settled_by: history}}
  - {name: A month short, given: {banding_confirmed: yes, history_from: mean, history_band: "2", history_months: 23, window_to: 2023-12-31}}

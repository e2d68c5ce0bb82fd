question: Does an existing customer keep the metering location of its registered tariff?
decides: [keeps_location]
applies_when: {decidable: yes, statement.existing_customers_stay: yes, supply.direction: import, same_voltage: yes, same_substation: no}

rules:
  - id: existing.stays
    says: A customer that is already on a substation tariff stays on it, and any other moves to one only on request.
    source: [shepd-2010#Table 3, shepd-2010#Table 4]
    then: {keeps_location: yes}

  - id: existing.requested
    says: An existing customer moves to a substation tariff once the distributor has agreed its request.
    source: [shepd-2010#Table 3, shepd-2010#Table 4]
    overrides: existing.stays
    when: {implied.substation: no, days_since_substation_requested: {at_least: 0}}
    then: {keeps_location: no}

  - id: existing.new-connection
    says: A customer first connected from April 2010 is placed by where it is metered.
    source: [shepd-2010#Table 3, shepd-2010#Table 4]
    basis: reading
    overrides: existing.requested
    when: {first_connected: {at_least: substation_tariffs_from}}
    then: {keeps_location: no}

  - id: existing.unknown
    says: With no day of first connection, a registered MPAN is taken to be an existing customer.
    source: duos
    overrides: existing.stays
    when: {first_connected: blank, days_since_substation_requested: blank}
    then: {keeps_location: yes}

  - id: existing.new-registration
    says: A new registration is placed by where it is metered.
    source: [shepd-2010#Table 3, shepd-2010#Table 4]
    basis: reading
    overrides: [existing.new-connection, existing.unknown]
    when: {registration: yes}
    then: {keeps_location: no}

examples_on: 2010-06-01
examples_given:
  decidable: yes
  statement.existing_customers_stay: yes
  supply.direction: import
  supply.voltage: LV
  implied.voltage: LV
  substation: yes
  implied.substation: no
  first_connected: 2010-03-31
examples:
  - {name: Connected on 31 March 2010, expect: {keeps_location: yes}}
  - {name: Connected on 1 April 2010, given: {first_connected: 2010-04-01}, expect: {keeps_location: no}}
  - {name: The day before a request takes effect, given: {substation_requested: 2010-06-02}, expect: {keeps_location: yes}}
  - {name: The day that it does, given: {substation_requested: 2010-06-01}, expect: {keeps_location: no}}
  - {name: A site of unknown age, given: {first_connected: blank}, expect: {keeps_location: yes}}
  - {name: A new registration, given: {registration: yes}, expect: {keeps_location: no}}

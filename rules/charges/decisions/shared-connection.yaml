question: How does the MPAN share its point of connection?
decides: [pays_capacity, summed]

rules:
  - id: connection.first
    says: Each point of connection is charged separately, and its first MPAN carries the capacity charge.
    source: shepd-2025#2.24
    when: {connection.follows: {not: yes}}
    then: {pays_capacity: yes, summed: no}

  - id: connection.summed
    says: The readings of MPANs billed together are summed before capacity and reactive power are worked out.
    source: [shepd-2025#2.42, shepd-2025#2.51]
    when: {connection.follows: yes, statement.sums_mpans_at_a_connection: yes}
    then: {pays_capacity: no, summed: yes}

  - id: connection.not-summed
    says: Where the statement does not sum the readings at a connection, its capacity is paid for once and each MPAN's readings stand alone.
    source: spd-2017#2.29
    basis: reading
    when: {connection.follows: yes, statement.sums_mpans_at_a_connection: {not: yes}}
    then: {pays_capacity: no, summed: no}

examples:
  - {name: The first MPAN, given: {statement.sums_mpans_at_a_connection: yes}, expect: {pays_capacity: yes, summed: no}}
  - {name: The second, given: {connection.follows: yes, statement.sums_mpans_at_a_connection: yes}, expect: {pays_capacity: no, summed: yes}}
  - {name: The second in 2017, on: 2017-06-01, given: {connection.follows: yes}, expect: {pays_capacity: no, summed: no}}

question: Does the request need a letter of authority and the supplier's acknowledgement?
decides: [needs_authority]
applies_when: {statement.has_procedure: yes}

rules:
  - id: authority.third-party
    says: Anyone but the customer or the current supplier needs a letter of authority and the supplier's acknowledgement.
    source: shepd-2025#2.62
    when: {requester: third_party}
    then: {needs_authority: yes}

  - id: authority.own-request
    says: A party that the statement lets ask in its own right needs no letter of authority.
    source: shepd-2025#2.62
    when: {requester: [customer, supplier]}
    then: {needs_authority: no}

  - id: authority.all-but-supplier
    says: Where the statement says so, even the customer needs a letter of authority and the supplier's acknowledgement.
    source: spd-2017#2.58
    overrides: authority.own-request
    when: {requester: customer, statement.customer_needs_authority: yes}
    then: {needs_authority: yes}

  - id: authority.to-supplier
    says: The statement asks for authority with a request to the distributor, and not with one to the supplier.
    source: shepd-2025#2.61
    basis: reading
    overrides: [authority.third-party, authority.all-but-supplier]
    when: {route: supplier}
    then: {needs_authority: no}

examples_given: {statement.has_procedure: yes, route: distributor}
examples:
  - {name: A consultant, given: {requester: third_party}, expect: {needs_authority: yes}}
  - {name: The customer, given: {requester: customer}, expect: {needs_authority: no}}
  - {name: The customer in 2017, given: {requester: customer, statement.customer_needs_authority: yes}, expect: {needs_authority: yes}}
  - {name: The supplier in 2017, given: {requester: supplier, statement.customer_needs_authority: yes}, expect: {needs_authority: no}}
  - {name: A consultant writes to the supplier, given: {requester: third_party, route: supplier}, expect: {needs_authority: no}}

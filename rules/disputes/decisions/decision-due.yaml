question: How long does a decision take?
decides: [decision_months]
applies_when: {statement.name: given}

rules:
  - id: due.distributor
    says: The distributor expects to confirm its position within a set time from the request.
    source: shepd-2025#2.67
    when: {statement.has_procedure: yes, route: {not: supplier}}
    then: {decision_months: time_to_decide}

  - id: due.supplier
    says: The time that the statement gives the distributor to decide is a fair one to ask of the supplier.
    source: shepd-2025#2.67
    basis: reading
    when: {statement.has_procedure: yes, route: supplier}
    then: {decision_months: time_to_decide}

  - id: due.silent
    says: The statement is silent on when a decision is due.
    source: duos
    basis: reading
    when: {statement.has_procedure: {not: yes}}
    then: {decision_months: blank}

examples_given: {statement.name: SHEPD 2025, statement.has_procedure: yes}
examples:
  - {name: The distributor, given: {route: distributor}, expect: {decision_months: 3}}
  - {name: The supplier, given: {route: supplier}, expect: {decision_months: 3}}
  - {name: No procedure, given: {route: distributor, statement.has_procedure: no}}

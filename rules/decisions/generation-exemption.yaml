question: Is an EHV export exempt from generation charges as a pre-2005 connection?
decides: [exemption]
applies_when: {decidable: yes, kind: ehv, supply.direction: export}

rules:
  - id: exemption.not-claimed
    says: Where the file says nothing of the site's history, its published rates apply as they stand.
    source: duos
    when: {pre_2005_terms: blank, first_connected: blank}
    then: {exemption: blank}

  - id: exemption.later-terms
    says: A site connected under a later charging policy is not exempt.
    source: shepd-2025#2.68
    when: {pre_2005_terms: no}
    then: {exemption: not_eligible}

  - id: exemption.later-connection
    says: A site first connected from April 2005 is not exempt, unless the file says that it is on the earlier terms.
    source: shepd-2025#2.68
    basis: reading
    when: {pre_2005_terms: blank, first_connected: {at_least: exemption_connected_before}}
    then: {exemption: not_eligible}

  - id: exemption.earlier-terms
    says: A site connected under a pre-2005 charging policy is exempt.
    source: shepd-2025#2.68
    when: {pre_2005_terms: yes}
    then: {exemption: exempt}

  - id: exemption.earlier-connection
    says: A site first connected before April 2005 is taken to be on the earlier terms, and so exempt.
    source: shepd-2025#2.68
    basis: reading
    when: {pre_2005_terms: blank, first_connected: {below: exemption_connected_before}}
    then: {exemption: exempt}

  - id: exemption.expired
    says: The exemption ends on the first 1 April after 25 years have passed since connection.
    source: shepd-2025#2.68
    overrides: [exemption.later-connection, exemption.earlier-terms, exemption.earlier-connection]
    when:
      statement.exemption_expires: yes
      pre_2005_terms: [yes, blank]
      first_connected: given
      charging_years_since_connection: {above: exemption_length}
    then: {exemption: expired}

  - id: exemption.age-unknown
    says: Whether an exemption's 25 years have passed depends on when the site was first connected.
    source: shepd-2025#2.68
    overrides: exemption.earlier-terms
    when: {statement.exemption_expires: yes, pre_2005_terms: yes, first_connected: blank}
    needs: [first_connected]

  - id: exemption.opted-in
    says: A site that has opted in to generation charges pays them for good.
    source: shepd-2025#2.68
    overrides: [exemption.not-claimed, exemption.expired, exemption.age-unknown]
    when: {statement.exemption_expires: yes, pre_2005_terms: [yes, blank], days_since_opt_in: {at_least: 0}}
    then: {exemption: opted_in}

examples_given: {decidable: yes, kind: ehv, supply.direction: export, statement.exemption_expires: yes}
examples:
  - {name: Nothing on file}
  - {name: Later terms, given: {pre_2005_terms: no, first_connected: 2003-01-01}, expect: {exemption: not_eligible}}
  - {name: Connected on 1 April 2005, given: {first_connected: 2005-04-01}, expect: {exemption: not_eligible}}
  - {name: Connected the day before, given: {first_connected: 2005-03-31}, expect: {exemption: exempt}}
  - {name: Connected later on the earlier terms, given: {pre_2005_terms: yes, first_connected: 2006-01-01}, expect: {exemption: exempt}}
  - {name: 25 years have passed but not the year, on: 2026-03-31, given: {first_connected: 2000-06-15}, expect: {exemption: exempt}}
  - {name: The next 1 April, on: 2026-04-01, given: {first_connected: 2000-06-15}, expect: {exemption: expired}}
  - name: In 2010 there was no time limit
    on: 2010-09-01
    given: {statement.exemption_expires: blank, first_connected: 1960-01-01}
    expect: {exemption: exempt}
  - {name: Earlier terms of unknown age, given: {pre_2005_terms: yes}, expect: {exemption: undecided}}
  - {name: The day before an opt-in, given: {first_connected: 2003-01-01, generation_opt_in: 2025-06-02}, expect: {exemption: exempt}}
  - {name: The day of it, given: {first_connected: 2003-01-01, generation_opt_in: 2025-06-01}, expect: {exemption: opted_in}}

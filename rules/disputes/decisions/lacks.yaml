# A code that starts with LACKS_ names a field of the case, which the result then lists under `missing`.
question: What must be added before the request can be heard?
collects: findings
decides: [incomplete]
applies_when: {statement.has_procedure: yes}

rules:
  - id: lacks.authority
    says: The request must come with the customer's letter of authority.
    source: shepd-2025#2.62
    when: {needs_authority: yes, letter_of_authority: {not: yes}}
    finding:
      code: LACKS_LETTER_OF_AUTHORITY
      level: review
      owner: customer
      problem: There is no letter of authority.
      remedy: Get one signed by the customer, and send it with the request.

  - id: lacks.acknowledgement
    says: The current supplier must acknowledge that it knows of the request.
    source: shepd-2025#2.62
    when: {needs_authority: yes, supplier_acknowledged: {not: yes}}
    finding:
      code: LACKS_SUPPLIER_ACKNOWLEDGED
      level: review
      owner: supplier
      problem: The current supplier has not acknowledged the request.
      remedy: Ask it to confirm in writing that it knows of it.

  - id: lacks.explanation
    says: Any request must explain why the charge should change.
    source: shepd-2025#2.62
    when: {explained: {not: yes}}
    finding:
      code: LACKS_EXPLANATION
      level: review
      owner: you
      problem: The request gives no explanation.
      remedy: Say why the current charge is believed to be wrong.

examples_given: {statement.has_procedure: yes, needs_authority: yes, letter_of_authority: yes, supplier_acknowledged: yes, explained: yes}
examples:
  - {name: Nothing is lacking}
  - {name: No letter, given: {letter_of_authority: blank}, raises: lacks.authority}
  - {name: No acknowledgement, given: {supplier_acknowledged: no}, raises: lacks.acknowledgement}
  - {name: Neither is needed, given: {needs_authority: no, letter_of_authority: no, supplier_acknowledged: no}}
  - {name: No explanation, given: {explained: no}, raises: lacks.explanation}

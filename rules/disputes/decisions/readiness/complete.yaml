question: Is the request complete?
decides: [complete]
applies_when: {request.asks_change: given, admissible: given}

rules:
  - id: complete.not-yet
    says: A request is not complete while it lacks anything, rests on unread or supposed facts, or asks for no change.
    source: shepd-2025#2.62
    basis: reading
    then: {complete: no}

  - id: complete.ready
    says: An admissible request for a change, with its supporting information and all its facts, is complete.
    source: shepd-2025#2.62
    basis: reading
    overrides: complete.not-yet
    when: {admissible: yes, evidenced: yes, request.lacks_fields: no, request.inputs_read: yes, request.asks_change: yes, request.supposed: no}
    then: {complete: yes}

examples_given:
  {admissible: yes, evidenced: yes, request.lacks_fields: no, request.inputs_read: yes, request.asks_change: yes, request.supposed: no}
examples:
  - {name: Nothing is lacking, expect: {complete: yes}}
  - {name: Not admissible, given: {admissible: no}, expect: {complete: no}}
  - {name: No supporting information, given: {evidenced: no}, expect: {complete: no}}
  - {name: A field is missing, given: {request.lacks_fields: yes}, expect: {complete: no}}
  - {name: A row could not be read, given: {request.inputs_read: no}, expect: {complete: no}}
  - {name: No change, given: {request.asks_change: no}, expect: {complete: no}}
  - {name: A what-if, given: {request.supposed: yes}, expect: {complete: no}}

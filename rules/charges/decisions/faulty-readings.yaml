question: What does a fault in the readings make of the bill?
decides: [fault_effect]
applies_when: {fault: given}

rules:
  - id: readings.unusable
    says: Every half hour needs one usable reading. A bill that lacks one is incomplete.
    source: duos
    when: {fault: [gap, conflicting, negative, absurd, unreadable]}
    then: {fault_effect: incomplete}

  - id: readings.repeated
    says: A reading given twice is billed once, but may stand where another should be, so the bill is incomplete.
    source: duos
    when: {fault: repeated}
    then: {fault_effect: incomplete}

  - id: readings.reactive-estimated
    says: Charges on estimated reactive data are an estimate.
    source: shepd-2025#2.73
    when: {fault: reactive_estimated}
    then: {fault_effect: estimate}

  - id: readings.rounded
    says: A reading is taken to a millionth of a kWh, and the bill says so.
    source: duos
    when: {fault: rounded}
    then: {fault_effect: note}

examples:
  - {name: A gap, given: {fault: gap}, expect: {fault_effect: incomplete}}
  - {name: A duplicate, given: {fault: repeated}, expect: {fault_effect: incomplete}}
  - {name: No reactive data, given: {fault: reactive_estimated}, expect: {fault_effect: estimate}}
  - {name: A seventh decimal, given: {fault: rounded}, expect: {fault_effect: note}}

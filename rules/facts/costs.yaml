# The facts that say which charges count in a year's pounds, and on what capacity.
format: 1

input:
  interruptible_kva:
    label: interruptible capacity
    type: number
    unit: kVA
    blank: none
    headers: [interruptible capacity, interruptible MIC]
    means: The part of an EHV site's MIC that it has agreed the distributor may interrupt. It bears no capacity charge.
  standby_kva:
    label: standby capacity
    type: number
    unit: kVA
    blank: none
    headers: [standby capacity, stand-by capacity]
    means: Capacity that is held for extra security, beyond the MIC, where the distributor charges for it.

looked_up:
  statement.omits_interruptible: {label: no interruptible terms in the statement, type: flag, blank: none, means: The distributor does not offer interruptible capacity.}

decided:
  charges_counted:
    label: charges that are due
    labels: {units: unit charges only, added_capacity: added export capacity only, nothing: none}
    type: choice
    values: [units, added_capacity, nothing]
    blank: none
    means: The only charges of its tariff that the MPAN pays. Blank is all of them.
  interruptible_counts:
    label: interruptible capacity taken off
    labels: {yes: taken off the charged capacity, no: not taken off}
    type: flag
    blank: none
    means: The interruptible capacity is taken off the capacity that is charged.
  standby_counts:
    label: standby capacity charged
    labels: {yes: added to the charged capacity, no: not charged}
    type: flag
    blank: none
    means: The standby capacity is added to the capacity that is charged.

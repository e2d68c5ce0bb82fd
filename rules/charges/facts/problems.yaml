# What can be amiss with a bill whose tariff and rates are known. Without those there is no bill, whatever a rule says.
format: 1

looked_up:
  problem:
    label: problem with the bill
    type: text
    blank: none
    means: The code of a problem that billing has met. Faults in single readings are `fault` instead.
  problem.harmless:
    label: nothing lost by the problem
    type: flag
    blank: none
    means: No energy of a billed MPAN is left out because of the problem.

decided:
  problem_effect:
    label: effect of the problem on the bill
    labels: {incomplete: the bill is incomplete, estimate: the bill is an estimate, note: a note on the bill}
    type: choice
    values: [incomplete, estimate, note]
    means: What the problem makes of the bill. A charge whose quantity is not known is incomplete in any case.

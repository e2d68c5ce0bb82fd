wait_after_agreement:
  means: How long after a capacity is agreed it may not be reduced.
  unit: years
  values:
    2010-04-01: {value: 1, source: shepd-2025#2.38}

wait_between_reductions:
  means: The period within which a capacity may be reduced only once.
  unit: years
  values:
    2010-04-01: {value: 1, source: shepd-2025#2.39}

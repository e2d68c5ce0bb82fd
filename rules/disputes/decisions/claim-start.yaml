question: From when can that be claimed?
decides: [claim_from]
applies_when: {statement.name: given}

rules:
  - id: start.error
    says: A claim starts on the first day of the wrong allocation.
    source: shepd-2025#2.65
    then: {claim_from: {same_as: wrong_from}}

  - id: start.bands
    says: No band, Non-Final Demand or Back-up status was wrong before the residual was first charged by band.
    source: workbooks#Residual Charging Bands
    basis: reading
    overrides: start.error
    when: {ground: [band, non_final_demand, backup], ground_allowed: yes, wrong_from: {below: first_day_of_bands}}
    then: {claim_from: first_day_of_bands}

examples_given: {statement.name: SHEPD 2025, ground_allowed: yes, wrong_from: 2022-03-31}
examples:
  - {name: A band on the day before there were any, given: {ground: band}, expect: {claim_from: 2022-04-01}}
  - {name: A certificate then, given: {ground: non_final_demand}, expect: {claim_from: 2022-04-01}}
  - {name: Back-up then, given: {ground: backup}, expect: {claim_from: 2022-04-01}}
  - {name: A voltage then, given: {ground: voltage}, expect: {claim_from: 2022-03-31}}
  - {name: A band on their first day, given: {ground: band, wrong_from: 2022-04-01}, expect: {claim_from: 2022-04-01}}
  - {name: A band on their second, given: {ground: band, wrong_from: 2022-04-02}, expect: {claim_from: 2022-04-02}}

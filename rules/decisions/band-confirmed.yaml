# If you hold DCUSA Schedule 32 and the banding rules agree with it, change `no` to `yes` in the first rule
# and in the first example.
question: Have the banding rules been checked against DCUSA Schedule 32?
decides: [banding_confirmed]
applies_when: {decidable: yes, band_group: given}

rules:
  - id: banding.confirmation
    says: The method of banding counts as confirmed only once the pack's owner has checked it against Schedule 32.
    source: duos
    then: {banding_confirmed: no}

  - id: banding.confirmation-stated
    says: A row may say whether its own distributor has confirmed the method.
    source: duos
    overrides: banding.confirmation
    when: {banding_method_confirmed: given}
    then: {banding_confirmed: {same_as: banding_method_confirmed}}

examples_given: {decidable: yes, band_group: lv}
examples:
  - {name: This pack, expect: {banding_confirmed: no}}
  - {name: Confirmed for one row, given: {banding_method_confirmed: yes}, expect: {banding_confirmed: yes}}
  - {name: Denied for one row, given: {banding_method_confirmed: no}, expect: {banding_confirmed: no}}

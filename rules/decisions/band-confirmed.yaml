# If you hold DCUSA Schedule 32 and the banding rules agree with it, change both of the answers below to yes.
question: Have the banding rules been checked against DCUSA Schedule 32?
decides: [banding_confirmed]
applies_when: {decidable: yes, band_group: given}

rules:
  - id: banding.confirmation
    says: The method of banding counts as confirmed only once the pack's owner has checked it against Schedule 32.
    source: duos
    then: {banding_confirmed: no}

examples:
  - {name: This pack, given: {decidable: yes, band_group: lv}, expect: {banding_confirmed: no}}

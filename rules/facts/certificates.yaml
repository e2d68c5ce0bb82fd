# No rule tests these. They say, in the record and the explanation, which entry of a register was relied on.
format: 1

input:
  nfd_reference:
    label: reference of the Non-Final Demand certificate
    type: text
    blank: none
    means: Your reference for the Non-Final Demand certificate.
    headers: [NFD ref, certificate reference, certificate ref, certificate number]
  backup_reference:
    label: reference of the Back-up evidence
    type: text
    blank: none
    means: Your reference for the Back-up evidence.
    headers: [backup ref, evidence reference, evidence ref]

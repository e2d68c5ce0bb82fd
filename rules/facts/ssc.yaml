# What the published data says of a standard settlement configuration (SSC).
format: 1

looked_up:
  ssc.decode:
    label: kind of SSC in the schedule
    type: choice
    values: [ordinary, off_peak, generation, unmetered]
    labels: {ordinary: an ordinary supply, off_peak: an off-peak supply, generation: generation, unmetered: an unmetered supply}
    blank: none
    means: What the workbook's SSC look-up says the SSC is for. Blank where none is held, or it does not list the SSC.
  ssc.direction:
    label: direction of the SSC in Market Domain Data
    type: choice
    values: [import, export]
    labels: {import: import, export: export}
    blank: none
    means: Whether Market Domain Data marks the SSC for import or for export.

# An EHV site whose row of Annex 2 lists several MPANs.
format: 1

looked_up:
  site_row.follows:
    label: earlier MPAN on the same row of Annex 2
    type: flag
    blank: none
    means: Another MPAN on the site's row of Annex 2 already pays the fixed charge for the day.

decided:
  pays_site_fixed:
    label: pays the site's fixed charge
    type: flag
    means: The MPAN is billed the fixed charge that Annex 2 prints for its site.

question: Does the MPAN pay the fixed charge that Annex 2 prints for its site?
decides: [pays_site_fixed]

rules:
  - id: site-row.first
    says: The first MPAN of an EHV site pays the site's fixed charge.
    source: shepd-2025#2.21
    when: {site_row.follows: {not: yes}}
    then: {pays_site_fixed: yes}

  - id: site-row.once
    says: A row of Annex 2 has one fixed charge, which holds the site's residual, so the site's other MPANs pay none.
    source: [shepd-2025#2.28, shepd-2025#Annex 2]
    basis: reading
    when: {site_row.follows: yes}
    then: {pays_site_fixed: no}

examples:
  - {name: The first MPAN of a site, expect: {pays_site_fixed: yes}}
  - {name: The second, given: {site_row.follows: yes}, expect: {pays_site_fixed: no}}

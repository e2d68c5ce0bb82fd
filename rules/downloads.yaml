# Where `duos update` finds published data, and where to send a user for what it cannot fetch.

# A public repository of distributors' workbooks and Market Domain Data, under the MIT-0 licence.
collection:
  api: https://api.github.com/repos/WessexWater/chellow-rates
  branch: main
  files: https://raw.githubusercontent.com/WessexWater/chellow-rates/main
  # Only for a file that is kept in Git LFS. None is known to be.
  large_files: https://media.githubusercontent.com/media/WessexWater/chellow-rates/main

# Regular expressions for whole paths in the collection, a mirror or a local copy. Case makes no difference.
# The collection has YEAR/electricity/duos/ID/FILE and YEAR/electricity/mdd/VERSION/FILE. A copy may instead have
# workbooks/YEAR/ID/FILE and mdd-VERSION/FILE, and NESO's table in a tnuos folder.
layout:
  workbook: '(?:workbooks/)?(?P<year>\d{4})/(?:electricity/duos/)?(?P<distributor>\d\d)/[^/]+\.(?:xls[xmb]?|zip)'
  mdd: '(?:\d{4}/electricity/)?mdd[/-](?P<version>\d+)/(?P<table>\w+?)(?:_\d+)?\.csv'
  residual: '(?:\d{4}/electricity/)?tnuos/[^/]*tdr[^/]*\.csv'
  # The names of the folders that are worth listing.
  folder: '\d+|electricity|duos|workbooks|mdd(?:-\d+)?|tnuos'
  # Of two files for one distributor and year, one whose name says this is imported last.
  revised: 'revis|updat|amend|correct'

# NESO's transmission demand residual, on its CKAN data portal.
residual:
  api: https://api.neso.energy/api/3/action
  resource: dcca94fd-343e-4d4e-8c5d-66009dec4ad3

# `collected` is the first and last charging year in which the collection was seen to have the distributor's workbook.
# It words advice only: `duos update` takes whatever is there. For 10, 13 and 16 it rests on the collection's README.
# Pages are from that README unless marked, and none has been opened.
publishers:
  "10": {collected: [2025, 2025], page: &ukpn "https://www.ukpowernetworks.co.uk/our-company/distribution-use-of-system-charges"}
  "11": {page: &nged "https://www.nationalgrid.co.uk/our-network/use-of-system-charges/charging-statements"}  # as 14 and 22
  "12": {collected: [2023, 2026], page: *ukpn}
  "13": {collected: [2025, 2025], page: &spen "https://www.scottishpower.com/pages/connections_use_of_system_and_metering_services.aspx"}
  "14": {collected: [2022, 2027], page: *nged}
  "15": {page: &npg "https://www.northernpowergrid.com/use-of-system-charges"}  # as other programs link to it
  "16": {collected: [2025, 2025], page: "https://www.enwl.co.uk/about-us/regulatory-information/use-of-system-charges/current-charging-information/"}
  "17": {page: "https://www.ssen.co.uk/about-ssen/library/charging-statements-and-information/"}  # the page above 20's
  "18": {collected: [2025, 2026], page: *spen}  # as 13
  "19": {page: *ukpn}  # as 10 and 12
  "20": {collected: [2022, 2027], page: "https://www.ssen.co.uk/about-ssen/library/charging-statements-and-information/southern-electric-power-distribution/"}
  "21": {page: *nged}  # as 14 and 22
  "22": {collected: [2022, 2027], page: *nged}
  "23": {page: *npg}  # as 15
  "24": {collected: [2022, 2027], page: &gtc "https://www.gtc-uk.co.uk/about-gtc/regulatory/"}
  "25": {collected: [2022, 2027], page: "https://espug.com/knowledge-hub/regulatory-statements/"}
  "26": {collected: [2025, 2027], page: "https://lastmile-uk.com/charging-statements/"}
  "27": {collected: [2022, 2027], page: *gtc}
  "32": {page: "https://www.energyassetsnetworks.co.uk"}  # from its statement

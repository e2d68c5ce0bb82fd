# Who distributes where. Ids up to 38 are in the glossary of the SHEPD 2025 statement; later ones, and the
# market participant ids, are from Elexon's Market Domain Data. Importing newer MDD adds new distributors.
#
# `home` is a DNO's own GSP group. `known_as` holds the names by which a workbook may call the company;
# case, punctuation, "plc" and "Limited" make no difference. Give whole names, never an area alone: an independent
# network's title often names its host's area.
gsp_groups:
  _A: {name: Eastern, nation: england_and_wales}
  _B: {name: East Midlands, nation: england_and_wales}
  _C: {name: London, nation: england_and_wales}
  _D: {name: Merseyside and North Wales, nation: england_and_wales}
  _E: {name: West Midlands, nation: england_and_wales}
  _F: {name: North Eastern, nation: england_and_wales}
  _G: {name: North Western, nation: england_and_wales}
  _H: {name: Southern, nation: england_and_wales}
  _J: {name: South Eastern, nation: england_and_wales}
  _K: {name: South Wales, nation: england_and_wales}
  _L: {name: South Western, nation: england_and_wales}
  _M: {name: Yorkshire, nation: england_and_wales}
  _N: {name: South Scotland, nation: scotland}
  _P: {name: North Scotland, nation: scotland}

# Trading names that a title may put before a DNO's own.
owners: [SSEN, Scottish and Southern Electricity Networks, SPEN, SP Energy Networks, UKPN, UK Power Networks]

distributors:
  "10":
    name: Eastern Power Networks
    participant: EELC
    home: _A
    known_as: [EPN, UK Power Networks (Eastern), UKPN (Eastern)]
  "11":
    name: National Grid Electricity Distribution (East Midlands)
    participant: EMEB
    home: _B
    known_as:
      - Western Power Distribution (East Midlands)
      - National Grid (East Midlands)
      - NGED (East Midlands)
      - WPD (East Midlands)
  "12":
    name: London Power Networks
    participant: LOND
    home: _C
    known_as: [LPN, UK Power Networks (London), UKPN (London)]
  "13":
    name: SP Manweb
    participant: MANW
    home: _D
    known_as: [Manweb, SPM, Scottish Power Manweb]
  "14":
    name: National Grid Electricity Distribution (West Midlands)
    participant: MIDE
    home: _E
    known_as:
      - Western Power Distribution (West Midlands)
      - National Grid (West Midlands)
      - NGED (West Midlands)
      - WPD (West Midlands)
  "15":
    name: Northern Powergrid (Northeast)
    participant: NEEB
    home: _F
    known_as: [NPg (Northeast), Northern Electric Distribution]
  "16":
    name: Electricity North West
    participant: NORW
    home: _G
    known_as: [SP Electricity North West, ENWL, ENW, SP ENW]
  "17":
    name: Scottish Hydro Electric Power Distribution
    participant: HYDE
    home: _P
    known_as: [SHEPD, Scottish Hydro Electric]
  "18":
    name: SP Distribution
    participant: SPOW
    home: _N
    known_as: [SPD, Scottish Power Distribution]
  "19":
    name: South Eastern Power Networks
    participant: SEEB
    home: _J
    known_as: [SPN, UK Power Networks (South Eastern), UKPN (South Eastern)]
  "20":
    name: Southern Electric Power Distribution
    participant: SOUT
    home: _H
    known_as: [SEPD, Southern Electric]
  "21":
    name: National Grid Electricity Distribution (South Wales)
    participant: SWAE
    home: _K
    known_as:
      - Western Power Distribution (South Wales)
      - National Grid (South Wales)
      - NGED (South Wales)
      - WPD (South Wales)
  "22":
    name: National Grid Electricity Distribution (South West)
    participant: SWEB
    home: _L
    known_as:
      - Western Power Distribution (South West)
      - National Grid (South West)
      - NGED (South West)
      - WPD (South West)
  "23":
    name: Northern Powergrid (Yorkshire)
    participant: YELG
    home: _M
    known_as: [NPg (Yorkshire), Yorkshire Electricity Distribution]
  "24": {name: Independent Power Networks, participant: IPNL}
  "25": {name: ESP Electricity, participant: LENG, known_as: [ESPE]}
  "26": {name: Last Mile Electricity, participant: GUCL, known_as: [Energetics Electricity]}
  "27": {name: The Electricity Network Company, participant: ETCL, known_as: [ENC]}
  "28": {name: UK Power Networks (IDNO), participant: EDFI}
  "29": {name: Harlaxton Energy Networks, participant: HARL, known_as: [Harlaxton]}
  "30": {name: Leep Electricity Networks, participant: PENL, known_as: [Peel Electricity Networks, Leep Electricity]}
  "31": {name: UK Power Distribution, participant: UKPD}
  "32": {name: Energy Assets Networks, participant: UDNL, known_as: [Energy Assets]}
  "33": {name: Eclipse Power Networks, participant: GGEN, known_as: [Eclipse Power]}
  "34": {name: mua Electricity, participant: MPDL, known_as: [Murphy Power Distribution]}
  "35": {name: Fulcrum Electricity Assets, participant: FEAL, known_as: [Fulcrum Electricity]}
  "36": {name: Vattenfall Networks, participant: VATT}
  "37": {name: Optimal Power Networks, participant: FORB, known_as: [Forbury Assets]}
  "38": {name: Indigo Power, participant: INDI}
  "39": {name: Stark Infra-Electricity, participant: STRK}
  "40": {name: Utility Assets, participant: UTAL}
  "42": {name: Advanced Electricity Networks, participant: AENL}
  "43": {name: IDCS, participant: IDCS}
  "45": {name: Aurora Utilities, participant: AURO}
  "46": {name: Aidien, participant: AIDI}
  "47": {name: Vital Energi Power Networks, participant: VEPN}
  "48": {name: E.ON UK Network Assets, participant: EONN}
  "51": {name: AGR Networks, participant: AGRN}
  "52": {name: Grid Line Power Networks, participant: GLPN}

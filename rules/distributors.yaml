# Who distributes where. Ids up to 38 are in the glossary of the SHEPD 2025 statement; later ones, and the
# market participant ids, are from Elexon's Market Domain Data. Importing newer MDD adds new distributors.
#
# `home` is a DNO's own GSP group. `known_as` holds the names by which a workbook may call the company.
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

distributors:
  "10": {name: Eastern Power Networks, participant: EELC, home: _A}
  "11": {name: National Grid Electricity Distribution (East Midlands), participant: EMEB, home: _B, known_as: [East Midlands]}
  "12": {name: London Power Networks, participant: LOND, home: _C}
  "13": {name: SP Manweb, participant: MANW, home: _D, known_as: [Manweb]}
  "14": {name: National Grid Electricity Distribution (West Midlands), participant: MIDE, home: _E, known_as: [West Midlands]}
  "15": {name: Northern Powergrid (Northeast), participant: NEEB, home: _F}
  "16": {name: Electricity North West, participant: NORW, home: _G}
  "17": {name: Scottish Hydro Electric Power Distribution, participant: HYDE, home: _P, known_as: [SHEPD]}
  "18": {name: SP Distribution, participant: SPOW, home: _N}
  "19": {name: South Eastern Power Networks, participant: SEEB, home: _J}
  "20": {name: Southern Electric Power Distribution, participant: SOUT, home: _H, known_as: [SEPD]}
  "21": {name: National Grid Electricity Distribution (South Wales), participant: SWAE, home: _K, known_as: [South Wales]}
  "22": {name: National Grid Electricity Distribution (South West), participant: SWEB, home: _L, known_as: [South West]}
  "23": {name: Northern Powergrid (Yorkshire), participant: YELG, home: _M}
  "24": {name: Independent Power Networks, participant: IPNL}
  "25": {name: ESP Electricity, participant: LENG}
  "26": {name: Last Mile Electricity, participant: GUCL}
  "27": {name: The Electricity Network Company, participant: ETCL}
  "28": {name: UK Power Networks (IDNO), participant: EDFI}
  "29": {name: Harlaxton Energy Networks, participant: HARL}
  "30": {name: Leep Electricity Networks, participant: PENL, known_as: [Peel Electricity Networks]}
  "31": {name: UK Power Distribution, participant: UKPD}
  "32": {name: Energy Assets Networks, participant: UDNL}
  "33": {name: Eclipse Power Networks, participant: GGEN}
  "34": {name: mua Electricity, participant: MPDL, known_as: [Murphy Power Distribution]}
  "35": {name: Fulcrum Electricity Assets, participant: FEAL}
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

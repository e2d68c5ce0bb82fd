# What an LLFC's description in Market Domain Data reveals.
#
# ALL OF THIS FILE IS OUR READING. A description is up to 30 characters of free text, and nobody publishes a key.
# It is a hint, never authority over a schedule of charges. What a description does not mention is not known,
# except where an entry with `omission` says why silence means no.
#
# Words match whole, whatever their case, spacing and punctuation: "No Res" also finds "NoRes" and "NO_RES".
# `only` limits an entry to those market participants. An example is read as the first of them would write it.
source: Our reading of the descriptions in Line_Loss_Factor_Class, MDD version 377.

# A code so described is never allocated.
do_not_use:
  says: [Do not use, Not to be used, Not for use]
  examples: [DO NOT USE]

# ---------------------------------------------------------------------------------------------------------------
# Where an embedded network writes its GSP group and its boundary with the host. The boundary is not the
# customer's voltage. * is the rest of the description, and a space may be left out. {tag} is a letter and a digit
# that say nothing of the tariff. The first that fits is used.
layouts:
  # ESP gives this code the group _A in all fourteen groups.
  - fits: ["GSP_A ({boundary} POC) LV Gen"]
    only: [LENG]
    examples:
      GSP_A (EHV33 POC)LV Gen: {boundary: EHV}
  - fits: ["GSP _{group} ({boundary} POC) *", "GSP _{group} ({boundary}) *", "_{group} ({boundary} POC) *"]
    examples:
      GSP_C (HVPOC) LV NHH UMS A: {gsp_group: _C, boundary: HV, unmetered_category: A}
      GSP_A (132/EHV POC)LV Dom: {gsp_group: _A, boundary: 132kV/EHV}
      _A (EHVPOC)LV Gen NHH: {gsp_group: _A, boundary: EHV}
  - fits: ["GSP _{group} {boundary} POC *", "GSP _{group} {boundary} : *"]
    examples:
      GSP_B HVPOC LVSub Gen Intermit: {gsp_group: _B, boundary: HV, intermittent: yes}
  - fits: ["_{group} 132:E *"]
    only: [FORB]
    examples:
      "_A 132:E LV Band 1": {gsp_group: _A}
  - fits: ["_{group} ({boundary}) *"]
    examples:
      _C (HVP) HV Gen: {gsp_group: _C, boundary: HVplus}
      _A (HVS) LV Band 4: {gsp_group: _A}
  - fits: ["_{group} {boundary} POC *", "{group}_ {boundary} POC *", "{group} {boundary} POC *"]
    examples:
      E LVPoC LV Imp DomAgg: {gsp_group: _E, boundary: LV}
  - fits: ["* _{group} * {boundary} POC"]
    examples:
      _D Non-Dom Agg Band 1 HV POC: {gsp_group: _D, boundary: HV}
      LVSiteSpec _H Band 4 HV+ POC: {gsp_group: _H, boundary: HVplus}
  - fits: ["_{group} * {boundary}"]
    only: [UDNL]
    examples:
      _A LVDomAggR EHV: {gsp_group: _A, boundary: EHV}
  - fits: ["EN_{group} * : {boundary} : *", "EN_{group} * : {boundary}", "EN_{group} *"]
    only: [SOUT, HYDE]
    examples:
      "EN_C_LV_HH : HVP : B2": {gsp_group: _C, boundary: HVplus}
      "EN_C_Dom CT_HH : HV": {gsp_group: _C, boundary: HV}
      EN_N_HV_HH: {gsp_group: _N}
  - fits: ["EN_FX * : {boundary}", "EN_FX *"]
    only: [SOUT]
    examples:
      "EN_FX_Dom CT_HH : HV": {boundary: HV}
  - fits: ["{boundary} : * {group} *"]
    only: [IPNL, ETCL]
    examples:
      "HV E:LV S A SS Band 2": {gsp_group: _A, boundary: HV}
      "132 :HV B Band 1": {gsp_group: _B}
  - fits: ["{boundary} : * {tag} _{group}"]
    only: [PENL]
    examples:
      "HV: Dom Agg B1 _A": {gsp_group: _A, boundary: HV}
  - fits: ["{boundary} : * _{group}", "GSP {group}_ {boundary} : *"]
    examples:
      "HV+: HV SiteSpec Band 1_P": {gsp_group: _P, boundary: HVplus}
      "GSP K_ HVplus:Dom Agg": {gsp_group: _K, boundary: HVplus}
  - fits: ["{boundary}_{group}/ *"]
    only: [FEAL]
    examples:
      HV_C/LV Dom Agg with Res: {gsp_group: _C, boundary: HV}
  - fits: ["{group}_* {boundary} POC", "{group}_*"]
    only: [STRK]
    examples:
      A_NDAggB1H+POC: {gsp_group: _A, boundary: HVplus}
      B_LV S/Specific NR: {gsp_group: _B}
  - fits: ["GSP _{group} *", "_{group} *"]
    examples:
      GSP_H Domestic Aggregated: {gsp_group: _H}

boundaries:
  LV: [LV, LV E]
  HV: [HV, HV E]
  HVplus: [HV+, HVP, HV Plus]
  EHV: [EHV, EHV E, EHV33, EHV33KV]
  132kV/EHV: [132/EHV, 132kV/EHV]
  132kV: [132kV]

# These stand where a boundary does, but could mean more than one.
unclear_boundaries: [LVS, HVS, LVEM, HVEM, "33", "132"]

# ---------------------------------------------------------------------------------------------------------------
# Facts that tell the LLFCs of one tariff apart. Of two phrases that overlap the longer counts, so
# "Non Intermittent" is not "Intermittent". A description that gives a fact two values gives it none.
hints:
  - {fact: phases, is: "1", says: [1ph], examples: [1ph_Dom_UR, 1 ph_Dom_D_E&W]}
  - {fact: phases, is: "3", says: [3ph], examples: [3ph_Dom_UR]}
  # P for polyphase: these codes pair off with the 1ph ones.
  - {fact: phases, is: "3", says: [P Dom, P ND, P NonDom], only: [HYDE], examples: [P Dom UR, LMA P ND DN]}

  - fact: prepayment
    is: yes
    says: [PPM, Prepayment, Prepaymnt, Key Meter, Key Mtr]
    examples: [Dom_UR_PPM_TM, Profile 1 Key Mtr Unrestricted]
  - {fact: prepayment, is: yes, says: [KM, TM], only: [SOUT, HYDE], examples: [1ph_Dom_UR_KM]}
  - {fact: prepayment, is: no, says: [Credit], examples: ["DOM UNRESTRICTED, CREDIT"]}
  - fact: prepayment
    is: no
    says: [1ph Dom, 1ph ND, P Dom, P ND]
    only: [HYDE]
    omission: Each of these codes has a twin marked PPM, so the unmarked one is for credit meters.
    examples: [1ph Dom UR, "P ND DN : B2"]
  - fact: prepayment
    is: no
    says: [1ph Dom UR, 1ph Dom E7]
    only: [SOUT]
    omission: These two have a twin marked KM (key meter). The others have none, and may serve either.
    examples: [1ph_Dom_UR]

  - fact: multi_rate
    is: no
    says: [UR, Unrestricted, Unrestrict, Unrestr, Single Rate, 1 Rate]
    examples: [1ph_Dom_UR, Domestic Single Rate]
  - fact: multi_rate
    is: yes
    says: [DN, Day Night, Two Rate, 2 Rate, E7, Economy 7, Economy 10, White Meter, Evening Weekend, Eve Wkd]
    examples: [1ph Dom DN, Profile 2 Economy 7, "DOM DAY/NIGHT, PPM"]
  # Evening and weekend.
  - {fact: multi_rate, is: yes, says: [EW], only: [HYDE, SOUT], examples: [1ph Dom EW, 3ph_Dom_E&W]}

  - {fact: load_managed_area, is: yes, says: [LMA, LM E7], examples: [LMA 1ph Dom DN, LV LM E7 PC4 SSC0151 - NR]}
  - fact: load_managed_area
    is: no
    says: [Dom DN, Dom SW Ht, 1ph ND DN]
    only: [HYDE]
    omission: These have a twin marked LMA. The others have none, and may serve anywhere.
    examples: [1ph Dom DN, P Dom SW Ht]

  # NGED's non-domestic codes name the voltage before the band. LVS is LV metered at the substation.
  - fact: voltage
    is: LV
    says: [LV Res, LV NR, LV No Res, LV LM, LVS Res, LVS NR, LVS No Res,
      LV Non Dom Agg, LVS Non Dom Agg, LV Sub Non Dom, Non Domestic LV, LV Network]
    only: &nged [SWEB, SWAE, MIDE, EMEB]
    examples: [LV - Res B2, LVS - Res B2 CT, LV LM E7 PC4 SSC0151 - NR]
  - {fact: voltage, is: HV, says: [HV Res, HV NR, HV No Res, HV Non Dom Agg, Non Domestic HV], only: *nged, examples: [HV - Res B2]}
  - {fact: substation, is: yes, says: [LVS Res, LVS NR, LVS No Res, LVS Non Dom Agg, LV Sub Non Dom], only: *nged, examples: [LVS - Res B2]}
  - fact: substation
    is: no
    says: [LV Res, LV NR, LV No Res, LV Non Dom Agg, LV Network Non Domestic]
    only: *nged
    omission: Each of these codes has a twin marked LVS.
    examples: [LV - Res B2]
  - {fact: voltage, is: LV, says: [LVN], only: [SPOW], examples: [Non-Dom Agg - Band 2 LVN]}
  - {fact: voltage, is: HV, says: [HVN], only: [SPOW], examples: [Non-Dom Agg - Band 2 HVN]}

  - {fact: ct_metered, is: yes, says: [CT], only: *nged, examples: [LV - Res B2 CT, Domestic Aggregated CT]}
  - {fact: ct_metered, is: no, says: [Non CT], only: *nged, examples: [LV Network Non-Domestic Non-CT]}
  - fact: ct_metered
    is: no
    says: [LV Res, LV NR, LV No Res, LVS Res, LVS NR, LVS No Res, HV Res, HV NR, HV No Res, LV LM, LMA E7,
      Profile 1, Profile 2, Profile 3, Profile 4, Domestic Single Rate, Domestic 2 Rate, LV Network Domestic,
      Non Dom Agg, LV Sub Non Dom, Medium Non Domestic]
    only: *nged
    omission: These tariffs have codes marked CT, so the unmarked ones are for whole-current meters.
    examples: [LV - Res B2, Profile 1 Unrestricted]
  - {fact: ct_metered, is: yes, says: [Domestic CT], only: [SPOW], examples: [Non-Domestic  CT Band 2]}
  - fact: ct_metered
    is: no
    says: [LVN, HVN]
    only: [SPOW]
    omission: Each band has a third code marked CT.
    examples: [Non-Dom Agg - Band 2 LVN]

  - {fact: profile_class, is: "01", says: [Profile 1], only: *nged, examples: [Profile 1 Unrestricted]}
  - {fact: profile_class, is: "02", says: [Profile 2, E7 PC2], only: *nged, examples: [LMA E7 PC2 SSC0151]}
  - {fact: profile_class, is: "03", says: [Profile 3], only: *nged, examples: [Profile 3 Unrestricted]}
  - {fact: profile_class, is: "04", says: [Profile 4, E7 PC4], only: *nged, examples: [LV LM E7 PC4 SSC0151 - NR]}
  - {fact: profile_class, is: "01", says: [Dom PC 1], only: [HYDE], examples: [TOU_DOM_PC_1]}
  - {fact: profile_class, is: "02", says: [Dom PC 2], only: [HYDE], examples: [TOU_DOM_PC_2]}
  - {fact: profile_class, is: "03", says: [ND PC 3], only: [HYDE], examples: ["TOU_ND_PC_3 : B2"]}
  - {fact: profile_class, is: "04", says: [ND PC 4], only: [HYDE], examples: ["TOU_ND_PC_4: B2"]}
  - {fact: ssc, is: "0151", says: [SSC0151], only: *nged, examples: [LMA E7 PC2 SSC0151]}
  - {fact: ssc, is: "0244", says: [SSC0244], only: *nged, examples: [LMA E7 PC2 SSC0244]}
  - {fact: ssc, is: "0986", says: [SSC0986], only: *nged, examples: [LMA E7 PC2 SSC0986]}
  - {fact: ssc, is: "0987", says: [SSC0987], only: *nged, examples: [LMA E7 PC2 SSC0987]}

  - fact: intermittent
    is: yes
    says: [Intermittent, Intermitten, Intermit, Intrmt, Gen Inter]
    examples: [EG_HV_Intermittent, LV Gen Inter no RP charge]
  - fact: intermittent
    is: no
    says: [Non Intermittent, Non Intermtnt, Non Intermit, Non Intermt, Non Interm, Non Intrmt, Non Inter, Non Int]
    examples: [EG_HV_Non_Intermittent, LVSubGenNonInter]
  - {fact: intermittent, is: yes, says: [I], only: [HYDE, SOUT], examples: [EG_HV_I_NoRP]}
  - {fact: intermittent, is: no, says: [Non I], only: [HYDE, SOUT], examples: [EG_HV_Non_I_NoRP]}

  - fact: unmetered_category
    is: A
    says: [UMS A, UMS Cat A, UMS Flat, Unmetered A, Unmetered Supplies A]
    examples: [UMS_A_CONT, "NHH UMS Cat A: Continuous"]
  - fact: unmetered_category
    is: B
    says: [UMS B, UMS Cat B, UMS Dusk to Dawn, Unmetered B, Unmetered Supplies B]
    examples: ["UMS dusk to dawn, good inv"]
  - fact: unmetered_category
    is: C
    says: [UMS C, UMS Cat C, UMS Half Night, Unmetered C, Unmetered Supplies C]
    examples: [Unmetered Supplies C]
  - fact: unmetered_category
    is: D
    says: [UMS D, UMS Cat D, UMS Dawn to Dusk, Unmetered D, Unmetered Supplies D]
    examples: [UMS_D_DA_DU]

# ---------------------------------------------------------------------------------------------------------------
# Which tariff a description names, for use where no schedule is held. It names one only if EVERY word of it is
# listed below, its words (in any order) are exactly those of one `reads`, it has a band if and only if the
# tariff does, and MDD gives the code the tariff's direction. An entry may give the `band` of a description that
# has none, and may be kept to some `codes`, with ? for any character.
#
# Distributors reword a code without starting a new life for it, so descriptions say nothing of earlier tariffs.
tariffs_from: 2022-04-01

# The storage import tariffs of 2021 became the No Residual ones.
bands:
  "0": [No Residual, No Resid, No Resi, No Res, NR, NRC, Band 0, Band ZR, B0, Storage Imp, Storge Imp, Stor Imp,
    No Res Charge]
  "1": [Band 1, B1, Bd1, Res B1, kVA-1, kWh-1]
  "2": [Band 2, B2, Bd2, Res B2, kVA-2, kWh-2]
  "3": [Band 3, B3, Bd3, Res B3, kVA-3, kWh-3]
  "4": [Band 4, B4, Bd4, Res B4, kVA-4, kWh-4]

# Each word, and its other spellings.
words:
  LV: []
  LVS: [LV Sub]
  HV: []
  Sub: []
  Dom: [Domestic, Net Dom]
  NonDom: [Non Domestic, ND, NDom, Small Non Domestic, Small NonDom, Sml NonDom, Sm NonDom, Small ND, Sml ND, Sm ND,
    Medium Non Domestic, Medium NonDom, Med NonDom, Medium ND]
  Agg: [Aggregated, AggR]
  SS: [Site Specific, Site Specifc, Site Specfc, Site Spec, Site Sp]
  HH: [HH Metered, Half Hourly]
  NHH: []
  CT: []
  Related: [Related MPAN, Rel MPAN, R MPAN, Rel MPN, Reltd, Rel, Off Peak, Off Pk]
  Residual: [with Residual, w/Residual, with Res, Resid]
  UMS: [Unmetered, Unmetered Supplies, UMS A, UMS B, UMS C, UMS D, UMS Cat A, UMS Cat B, UMS Cat C, UMS Cat D,
    Unmetered A, Unmetered B, Unmetered C, Unmetered D,
    Unmetered Supplies A, Unmetered Supplies B, Unmetered Supplies C, Unmetered Supplies D]
  Gen: [Generation, EG, Exp, Export]
  # Intermittent or not, these half-hourly tariffs became the site-specific ones.
  Intermittent: [Intemittent, Intermitten, Intermit, Intrmt, Inter, I, Non Intermittent, Non Intermtnt, Non Intermit,
    Non Intermt, Non Interm, Non Intrmt, Non Inter, Non Int, Non I]
  NoRP: [no RPC, no RP charge, no RP chrg, no Reactive, no React]

# Words that make no difference to the tariff.
ignored: [1ph, 3ph, P, LMA, UR, DN, EW, E7, PPM, KM, TM, Credit, Unrestricted, Single Rate, Two Rate, 2 Rate, TOU,
  PC1, PC2, PC3, PC4, PC5-8, NCT, Non-CT, Network, Pseudo, Imp, Cont, Continuous, DU_DA, DA_DU, HN_PD,
  Dusk to Dawn, Dawn to Dusk, Part Night, Pre Dawn, Unrestrict, Unrestr, Unrest, Unres, 1 Rate, Day Night, Preserved,
  Metered, Prepayment, Prepaymnt]

# How some distributors write. `respell` replaces text before anything is read, in order. `words`, `bands` and
# `ignored` add to those above, and outrank them.
dialects:
  - only: *nged
    words:
      # A bare "Profile 2" or "Profile 4" is written on related MPANs' codes too, and is not read.
      Dom: [Profile 1, Profile 2 Key Meter, Profile 2 Token, LMA E7 PC2]
      NonDom: [Profile 3, Prof 3, LMA E7 PC4, LM E7 PC4, SND, MND]
      HH: [PC 5-8 & HH, PC 5-8 and HH Metered]
      LVS: [S/S]
      # Restricted hours.
      Related: [RHT]
      Storage: []
    ignored: [Key Mtr, Token, Economy 7, Multi-MPAN, MEB, Manweb, EWE, MOD, SAC, exc SSEG 2005, was 300, was 344, was 400,
      was 510, was 540, was 570, SSC0151, SSC0986, SSC0987, SSC0244]
  - only: [EMEB]
    words: {LV: [LV8, LV0], HV: [HV8, HV0]}
  - only: [NORW]
    words:
      NonDom: [MD NHH, Non-MD NHH]
      Agg: [Agg HH or CT, Agg HH]
      Related: [O/P]
      Intermittent: [Int]
    bands: {"0": [Storage]}
    ignored: [MAP, Non-MAP, MAP13-16, MAP17, Smartcard, Smart 7, Token, E&W, Crop Dry, Two R, S Rate, U/R, Net, MC F, MC G]
  - only: &sp [MANW, SPOW]
    words:
      NonDom: [Business]
      Small: [PV, CHP, Wind, Hydro, Other]
      Related: [Control, Off Peak A, Off Peak C, Off Peak D, Off Peak E, Off Peak S]
      UMS: [UMS Flat, UMS Half Night]
      # Beside the band of an import, it is the import of a generator.
      SS: [Site Specific Gen, Site Specifc Gen]
    ignored: [LVN, HVN, Pre Apr 05, Post Apr 05, Pst Apr 05, Good Inv, Good I, Good, Low, Med, Hi, Standard, 8.5HR, 12HR,
      16/20HR, "781", "782", "783", "784", "785"]
  - only: [NEEB, YELG]
    words: {Agg: [Agg HH temp, NHH or Aggregate HH]}
  - only: &ssen [HYDE, SOUT]
    words:
      NonDom: [PC5-8, Small LV aggr NHH, Small LV aggr HH]
      # Switched heating, and off-peak.
      Related: [SW Ht, SW RHT, Ht, OP A, OP B, OP Bx, OP E, OP F, OP Fx, OP Ac, OP Bc, OP Ec, OP Fc]
    ignored: [CD, SmWt, FHeat, SD, Whitemeter, RM, E&W N, N E&W, STD, "909", "910"]
  - only: [LENG]
    respell: {HVPlus Unit: (HV+ POC) LV SS, HVPlus Sub: (HV+ POC) LV Sub, SubSSNRC: Sub SS NRC}
    words: {SS: [Spec]}
  - only: [HARL, MPDL]
    respell: {"POC )": POC), "( EHV": (EHV, GSPA: GSP_A, GSPE: GSP_E, GSPG: GSP_G, GSPM: GSP_M}
  - only: [MPDL]
    words: {NonDom: [no MIC], SS: [MIC], Related: [MPAN]}
  - only: [PENL]
    bands: {"0": [Stor]}
  # "SS" is the substation here: these codes stand where the others of their group say "Sub", beside "LV Site Spec".
  - only: [FEAL]
    respell: {SS Spec: Sub Site Spec, SS Gen Spec: Sub Gen Site Spec, (R MPAN): Related}
  # Where two voltages follow the stroke, the first often contradicts the second, which is the tariff's.
  - only: [FEAL]
    respell: {/LV LV: /LV, /HV LV: /LV, /LV HV: /HV, /HV HV: /HV, /HV Non-Dom: /LV Non-Dom}
  - only: [VATT]
    respell: {HHB: HH B}
  - only: [STRK]
    respell: {LPOC: " LV POC", H+POC: " HV+ POC", HPOC: " HV POC", EPOC: " EHV POC", UMSHH: UMS HH, S/Specific: SS, S/S: SS}
  - only: [AURO]
    respell: {S_Specific: SS}
  - only: [INDI]
    words: {MIC: []}
  - only: &metered_in [UTAL, INDI, EONN]
    respell: {PoD: PoC}
    ignored: [kVA, kWh]

tariffs:
  - kind: domestic
    reads: [Dom, LV Dom, Dom Agg, LV Dom Agg, Dom Agg Residual, LV Dom Agg Residual, Dom Agg CT, Dom CT HH,
      Dom CT Residual, Dom CT, Dom HH, LV Dom HH]
    examples: [_A Dom Agg Residual LV POC, _A LVDomAggR HV, GSP_A (LVPOC) Dom PC2]
  - kind: domestic_related
    reads: [Dom Related, LV Dom Related, Dom Agg Related, LV Dom Agg Related, LV Dom HH Related]
    examples: [Domestic Aggregated (related)]
  - kind: non_domestic
    reads: [NonDom, LV NonDom, NonDom Agg, LV NonDom Agg, LV Agg, NonDom CT, NonDom Agg CT, NonDom CT HH,
      LVS NonDom Agg, LV NonDom Agg CT]
    examples: [_D Non-Dom Agg Band 1 HV POC, _A NonDom Agg No Res LV POC]
  - kind: non_domestic_related
    reads: [NonDom Related, LV NonDom Related, NonDom Agg Related, LV NonDom Agg Related]
    examples: [Non-Domestic Agg (related)]
  # Beside a "Dom Related" code in every group.
  - {kind: non_domestic_related, reads: [LV Agg Related], only: [IPNL, ETCL], examples: ["HV:LV A Agg Related"]}
  - {kind: lv, reads: [LV SS, LV HH, LV NonDom SS], examples: [_A LV SiteSpec Band2 HV POC, _A LVSiteSpecStorImp LV]}
  - {kind: lv_sub, reads: [LVS SS, LVS HH], examples: [_A LVSubSiteSpec NoRes HVPOC]}
  - {kind: hv, reads: [HV SS, HV HH, HV NonDom SS], examples: [_A HV SiteSpec Band 2 EHV POC]}
  # These distributors write "Agg" on every aggregated code, so a bare voltage is site specific.
  - {kind: lv, reads: [LV], only: &terse [AENL, AGRN, AIDI, FORB, GGEN, GLPN, IDCS], examples: [_B (HV) LV Band 2]}
  - {kind: lv_sub, reads: [LVS], only: *terse, examples: [_A (HV) LV Sub Band 2]}
  - {kind: hv, reads: [HV], only: *terse, examples: [_J (HV) HV Band 1]}
  - {kind: lv_sub, reads: [LVS], only: [LENG], examples: [GSP_A (HV POC)LV Sub B2]}
  - {kind: hv, reads: [HV], only: [IPNL, ETCL], examples: ["HV+:HV A Band 3"]}
  - {kind: hv, reads: [HV], only: [MPDL], examples: [GSP_A HV Band 1]}
  - {kind: non_domestic, reads: [LV NonDom], only: [MPDL], examples: [GSP_A LV no MIC Band 1]}
  # These write "NdomAgg" on every aggregated code.
  - {kind: lv_sub, reads: [LVS NonDom, LV NonDom Sub], only: *metered_in, examples: [A HVPoC LVSub Imp Ndom kVA-1]}
  - {kind: hv, reads: [HV NonDom], only: *metered_in, examples: [A HVPoC HV Imp Ndom kVA NR]}
  # Each stands beside Bands 1 to 4 of a site-specific tariff that has no other No Residual code.
  - {kind: lv, reads: [LV NonDom Agg MIC], only: [INDI], examples: [A LVPoC LV Imp NdomAgg NR MIC]}
  - {kind: hv, reads: [HV NonDom Agg], only: [INDI], examples: [A HVPoC HV Imp NdomAgg NR]}
  # The former tariffs by profile class, at any voltage, became the aggregated one.
  - kind: non_domestic
    reads: [LVS NonDom, HV NonDom, LVS NHH]
    only: *ssen
    examples: ["LV Sub ND: B1", "EN_N_LVS_NHH : HV : B1", "EN_N_PC5_8_DN : HV : B1"]
  - {kind: non_domestic, reads: [LVS NonDom CT], only: *sp, examples: [Non-Dom  CT Band 1 LVS]}
  # These two gave new codes to No Residual and Bands 2 to 4, and left Band 1 on the old ones. The schedules of
  # MIDE and SWEB bear that out. For EMEB, SWAE and NORW it follows from the codes having no other Band 1.
  - kind: non_domestic
    reads: [NonDom, LV NonDom, LVS NonDom, HV NonDom, NonDom CT, LV NonDom CT, LV NonDom Agg, LVS NonDom Agg, HV NonDom Agg,
      LV NonDom Agg CT, LVS NonDom Agg CT, HV NonDom Agg CT]
    band: "1"
    only: &unmarked [EMEB, MIDE, SWAE, SWEB, NORW]
    examples: [Small Non Domestic 2 Rate, Preserved - MND HV8 SAC]
  - {kind: lv, reads: [LV HH], band: "1", only: *unmarked, examples: [LV Half Hourly]}
  - {kind: lv_sub, reads: [LVS HH], band: "1", only: *unmarked, examples: [LV Sub HH metered]}
  - {kind: hv, reads: [HV HH], band: "1", only: *unmarked, examples: [PC 5-8 & HH HV]}
  - {kind: lv, reads: [LV], only: [NORW], examples: [LV STORAGE (MAP)]}
  - {kind: lv_sub, reads: [LVS], only: [NORW], examples: [LVS STORAGE]}
  - {kind: hv, reads: [HV], only: [NORW], examples: [HV STORAGE]}
  # One description serves an aggregated code and a site-specific one, which only the code's letter tells apart.
  - kind: non_domestic
    reads: [LV, LVS, HV, LV CT, LVS CT, HV CT]
    codes: ["N??", "X??", "B1?", "M1?", "Y1?", "Z1?"]
    only: *nged
    examples: [HV - Res B2, LV - NR CT]
  - {kind: lv, reads: [LV, LV Storage], codes: ["L0?", LST], only: *nged, examples: [LV - Res B2, LV - Storage - NR]}
  - {kind: lv_sub, reads: [LVS, LVS Storage], codes: ["S0?", SST], only: *nged, examples: [LVS - Res B2]}
  - {kind: hv, reads: [HV, HV Storage], codes: ["H0?", HST], only: *nged, examples: [HV - NR]}
  - kind: unmetered
    reads: [UMS, LV UMS, NHH UMS, LV NHH UMS, UMS HH, LV UMS HH, LV UMS Agg]
    examples: [GSP_A (HVPOC) LV Pseudo HH UMS, _A LV NHH UMS EHV]
  - {kind: lv_export_aggregated, reads: [LV Gen Agg, LV Gen NHH, LV Gen Dom Agg], examples: [_A (LVPOC)LV Gen NHH]}
  - {kind: lv_sub_export_aggregated, reads: [LVS Gen Agg, LVS Gen NHH, LV Gen Dom Agg Sub], examples: [_A (HVPOC)LVSub Gen NHH]}
  - kind: lv_export
    reads: [LV Gen SS, LV Gen Intermittent, LV Gen HH Intermittent]
    examples: [_A (LVPOC)LV GenNonInt]
  - kind: lv_sub_export
    reads: [LVS Gen SS, LV Gen Sub SS, LVS Gen Intermittent, LVS Gen HH Intermittent]
    examples: [_A (HVPOC)LVSub GenIntermit]
  - kind: hv_export
    reads: [HV Gen SS, HV Gen Intermittent, HV Gen HH Intermittent]
    examples: [_A (EHVPOC)HV Gen NonInter]
  - kind: lv_export_no_rp
    reads: [LV Gen NoRP, LV Gen SS NoRP, LV Gen Intermittent NoRP, LV Gen HH Intermittent NoRP]
    examples: [_A LVGenSiteSpecNoRP LV]
  - kind: lv_sub_export_no_rp
    reads: [LVS Gen NoRP, LVS Gen SS NoRP, LV Gen Sub SS NoRP, LVS Gen Intermittent NoRP, LVS Gen HH Intermittent NoRP]
    examples: [_A LVSubGenSiteSpecNoRP HV]
  - kind: hv_export_no_rp
    reads: [HV Gen NoRP, HV Gen SS NoRP, HV Gen Intermittent NoRP, HV Gen HH Intermittent NoRP]
    examples: [_A HVGenSiteSpecNoRP EHV]
  # A bare "Gen" is aggregated where the site-specific codes say "Intermittent", and site specific beside "Gen Agg".
  - {kind: lv_export_aggregated, reads: [LV Gen], only: [LENG], examples: [GSP_C (HV POC)LV Gen]}
  - {kind: lv_sub_export_aggregated, reads: [LVS Gen], only: [LENG], examples: [GSP_D (HV POC)LV Sub Gen]}
  - {kind: lv_export, reads: [LV Gen], only: &beside_agg [AENL, AGRN, AIDI, GGEN, GLPN, IDCS], examples: [_B (132) LV Gen]}
  - {kind: lv_sub_export, reads: [LVS Gen], only: *beside_agg, examples: [_B (132) LV Sub Gen]}
  - {kind: hv_export, reads: [HV Gen], only: *beside_agg, examples: [_B (132) HV Gen]}
  - {kind: lv_export, reads: [LV Gen], only: *ssen, examples: ["EN_A_EG_LV : LV"]}
  - {kind: lv_export_aggregated, reads: [Dom NHH Gen, NonDom NHH Gen, LV NonDom NHH Gen], only: [EMEB], examples: [SND NHH Export]}
  # There is no aggregated tariff for HV generation.
  - {kind: hv_export, reads: [HV Gen NonDom Agg], only: [INDI], examples: [A HVPoC HV Exp NdomAgg]}
  - {kind: hv_export, reads: [HV Gen], only: [VATT, SWAE, SWEB], examples: [A_ 132kVPoC HV Gen]}
  - {kind: lv_export_aggregated, reads: [Gen Small], only: *sp, examples: [Export PV, 784 - Export Hydro]}

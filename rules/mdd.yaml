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
# customer's voltage. * is the rest of the description, and a space may be left out. The first that fits is used.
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
  - fits: ["{boundary} : * _{group}", "GSP {group}_ {boundary} : *"]
    examples:
      "HV+: HV SiteSpec Band 1_P": {gsp_group: _P, boundary: HVplus}
      "GSP K_ HVplus:Dom Agg": {gsp_group: _K, boundary: HVplus}
  - fits: ["{boundary}_{group}/ *"]
    only: [FEAL]
    examples:
      HV_C/LV Dom Agg with Res: {gsp_group: _C, boundary: HV}
  - fits: ["{group}_*"]
    only: [STRK]
    examples:
      B_LV S/Specific NR: {gsp_group: _B}
  - fits: ["GSP _{group} *", "_{group} *"]
    examples:
      GSP_H Domestic Aggregated: {gsp_group: _H}

boundaries:
  LV: [LV, LV E]
  HV: [HV, HV E]
  HVplus: [HV+, HVP, HV Plus]
  EHV: [EHV, EHV E, EHV33, EHV33KV]
  132kV/EHV: [132/EHV]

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
# tariff does, and MDD gives the code the tariff's direction.
#
# Distributors reword a code without starting a new life for it, so descriptions say nothing of earlier tariffs.
tariffs_from: 2022-04-01

# The storage import tariffs of 2021 became the No Residual ones.
bands:
  "0": [No Residual, No Resid, No Resi, No Res, NR, NRC, Band 0, Band ZR, B0, Storage Imp, Stor Imp]
  "1": [Band 1, B1, Bd1, Res B1, kVA-1, kWh-1]
  "2": [Band 2, B2, Bd2, Res B2, kVA-2, kWh-2]
  "3": [Band 3, B3, Bd3, Res B3, kVA-3, kWh-3]
  "4": [Band 4, B4, Bd4, Res B4, kVA-4, kWh-4]

# Each word, and its other spellings.
words:
  LV: []
  LVS: [LV Sub]
  HV: []
  Dom: [Domestic]
  NonDom: [Non Domestic, ND, NDom]
  Agg: [Aggregated, AggR]
  SS: [Site Specific, Site Specifc, Site Spec, Site Sp, Spec]
  HH: [HH Metered, Half Hourly]
  NHH: []
  CT: []
  Related: [Related MPAN, Rel MPAN, R MPAN, Reltd]
  Residual: [with Residual, w/Residual, with Res]
  UMS: [Unmetered, Unmetered Supplies, UMS A, UMS B, UMS C, UMS D, UMS Cat A, UMS Cat B, UMS Cat C, UMS Cat D,
    Unmetered A, Unmetered B, Unmetered C, Unmetered D,
    Unmetered Supplies A, Unmetered Supplies B, Unmetered Supplies C, Unmetered Supplies D]
  Gen: [Generation, EG, Exp]
  # Intermittent or not, these half-hourly tariffs became the site-specific ones.
  Intermittent: [Intermitten, Intermit, Intrmt, Inter, I, Non Intermittent, Non Intermtnt, Non Intermit,
    Non Intermt, Non Interm, Non Intrmt, Non Inter, Non Int, Non I]
  NoRP: [no RPC, no RP charge, no RP chrg]

# Words that make no difference to the tariff.
ignored: [1ph, 3ph, P, LMA, UR, DN, EW, E7, PPM, KM, TM, Credit, Unrestricted, Single Rate, Two Rate, 2 Rate, TOU,
  PC1, PC2, PC3, PC4, PC5-8, NCT, Non-CT, Network, Pseudo, Imp, Cont, Continuous, DU_DA, DA_DU, HN_PD,
  Dusk to Dawn, Dawn to Dusk]

tariffs:
  - kind: domestic
    reads: [Dom, LV Dom, Dom Agg, LV Dom Agg, Dom Agg Residual, LV Dom Agg Residual, Dom Agg CT, Dom CT HH,
      Dom CT Residual]
    examples: [_A Dom Agg Residual LV POC, _A LVDomAggR HV, GSP_A (LVPOC) Dom PC2]
  - kind: domestic_related
    reads: [Dom Related, LV Dom Related, Dom Agg Related, LV Dom Agg Related]
    examples: [Domestic Aggregated (related)]
  - kind: non_domestic
    reads: [NonDom, LV NonDom, NonDom Agg, LV NonDom Agg, LV Agg, NonDom CT, NonDom Agg CT, NonDom CT HH]
    examples: [_D Non-Dom Agg Band 1 HV POC, _A NonDom Agg No Res LV POC]
  - kind: non_domestic_related
    reads: [NonDom Related, NonDom Agg Related, LV NonDom Agg Related]
    examples: [Non-Domestic Agg (related)]
  # Beside a "Dom Related" code in every group.
  - {kind: non_domestic_related, reads: [LV Agg Related], only: [IPNL, ETCL], examples: ["HV:LV A Agg Related"]}
  - {kind: lv, reads: [LV SS, LV HH, LV NonDom SS], examples: [_A LV SiteSpec Band2 HV POC, _A LVSiteSpecStorImp LV]}
  - {kind: lv_sub, reads: [LVS SS, LVS HH], examples: [_A LVSubSiteSpec NoRes HVPOC]}
  - {kind: hv, reads: [HV SS, HV HH], examples: [_A HV SiteSpec Band 2 EHV POC]}
  # These distributors write "Agg" on every aggregated code, so a bare voltage is site specific.
  - {kind: lv, reads: [LV], only: &terse [AENL, AGRN, AIDI, FORB, GGEN, GLPN, IDCS], examples: [_B (HV) LV Band 2]}
  - {kind: lv_sub, reads: [LVS], only: *terse, examples: [_A (HV) LV Sub Band 2]}
  - {kind: hv, reads: [HV], only: *terse, examples: [_J (HV) HV Band 1]}
  - {kind: lv_sub, reads: [LVS], only: [LENG], examples: [GSP_A (HV POC)LV Sub B2]}
  - {kind: hv, reads: [HV], only: [IPNL, ETCL], examples: ["HV+:HV A Band 3"]}
  - kind: unmetered
    reads: [UMS, LV UMS, NHH UMS, LV NHH UMS, UMS HH, LV UMS HH]
    examples: [GSP_A (HVPOC) LV Pseudo HH UMS, _A LV NHH UMS EHV]
  - {kind: lv_export_aggregated, reads: [LV Gen Agg, LV Gen NHH], examples: [_A (LVPOC)LV Gen NHH]}
  - {kind: lv_sub_export_aggregated, reads: [LVS Gen Agg, LVS Gen NHH], examples: [_A (HVPOC)LVSub Gen NHH]}
  - kind: lv_export
    reads: [LV Gen SS, LV Gen Intermittent, LV Gen HH Intermittent]
    examples: [_A (LVPOC)LV GenNonInt]
  - kind: lv_sub_export
    reads: [LVS Gen SS, LVS Gen Intermittent, LVS Gen HH Intermittent]
    examples: [_A (HVPOC)LVSub GenIntermit]
  - kind: hv_export
    reads: [HV Gen SS, HV Gen Intermittent, HV Gen HH Intermittent]
    examples: [_A (EHVPOC)HV Gen NonInter]
  - kind: lv_export_no_rp
    reads: [LV Gen NoRP, LV Gen SS NoRP, LV Gen Intermittent NoRP, LV Gen HH Intermittent NoRP]
    examples: [_A LVGenSiteSpecNoRP LV]
  - kind: lv_sub_export_no_rp
    reads: [LVS Gen NoRP, LVS Gen SS NoRP, LVS Gen Intermittent NoRP, LVS Gen HH Intermittent NoRP]
    examples: [_A LVSubGenSiteSpecNoRP HV]
  - kind: hv_export_no_rp
    reads: [HV Gen NoRP, HV Gen SS NoRP, HV Gen Intermittent NoRP, HV Gen HH Intermittent NoRP]
    examples: [_A HVGenSiteSpecNoRP EHV]

# Each finding code's title. The rules that raise the codes are in decisions/findings/.
#
# An error points to the verdict `wrong`, and a review to `review`, unless its code gives another `verdict` here.
# decisions/verdict/ weighs them. `leaves_out` marks a note which shows that a right MPAN was checked only in part.

BACKUP_NOT_IN_STATEMENT: {title: The statement has no Back-up rule}
BAND_FROM_HISTORY: {title: Banded on the site's history}
BAND_REVIEW: {title: Band in doubt}
BAND_WINDOW_UNKNOWN: {title: The band depends on the banding window}
BAND_WRONG: {title: Wrong residual band}
BASIS_LAPSED: {title: Banding figure out of date}
CERTIFICATE_OLD: {title: Certificate may need renewing}
CLAIM_INVALID: {title: Certificate or evidence does not count}
CLASS_CHANGE_DATE: {title: Class changed on the wrong day}
COMBINATION_INVALID: {title: Invalid settlement combination}
COMBINATION_NOT_CHECKED: {title: Settlement combination not checked, leaves_out: the settlement combination}
COMBINATION_PRESERVED: {title: Combination closed to new MPANs}
DEFAULT_IN_DOUBT: {title: Default tariff in doubt}
DE_ENERGISED: {title: De-energised}
EHV_LISTED_TWICE: {title: EHV site listed twice}
EHV_NOT_LISTED: {title: EHV site not listed}
ESTIMATE_REVIEW: {title: Banded on an estimate and now has a year of readings}
EXEMPT_IN_PART: {title: Exempt from generation charges in part}
FACTS_CONFLICT: {title: The facts contradict each other, verdict: unchecked}
FACT_ASSUMED: {title: Fact taken from the LLFC, leaves_out: facts that were taken from the LLFC}
FACT_DOUBTFUL: {title: A fact is in doubt}
FACT_MISSING: {title: A fact that decides the tariff is blank, verdict: unchecked}
HISTORY_INCOMPLETE: {title: Another row's date cannot be read}
LDNO_NOT_PUBLISHED: {title: No LDNO tariff at this boundary}
LLFC_AGAINST_POLICY: {title: LLFC differs from the policy}
LLFC_AMBIGUOUS: {title: Several LLFCs fit}
LLFC_BY_DESCRIPTION: {title: LLFC chosen on facts that were not given}
LLFC_BY_POLICY: {title: LLFC chosen by the policy}
LLFC_CLOSED: {title: LLFC closed to new customers}
LLFC_CONFLICT: {title: No open LLFC fits}
LLFC_DESCRIPTION_DIFFERS: {title: LLFC meant for another kind of supply}
LLFC_FROM_OTHER_YEAR: {title: LLFC read from another year's schedule, leaves_out: the year's own schedule}
LLFC_NOT_GIVEN: {title: No registered LLFC given}
LLFC_NOT_IN_SCHEDULE: {title: LLFC in use but not in the schedule}
LLFC_UNKNOWN: {title: LLFC not in the schedule}
LLFC_WITHDRAWN: {title: LLFC no longer in use}
MPAN_INVALID: {title: The MPAN is not valid, verdict: unchecked}
NOT_YET_EFFECTIVE: {title: Not yet in force}
NO_OPEN_LLFC: {title: The tariff has no open LLFC}
NO_RESIDUAL_UNEVIDENCED: {title: No Residual without evidence}
NO_RULES: {title: No rules held, verdict: unchecked}
NO_SCHEDULE: {title: No schedule held}
OFF_PEAK_CLOSED: {title: Off-peak terms are closed}
POLICY_GAP: {title: The LLFC policy has no row for the MPAN}
POLICY_INVALID: {title: The LLFC policy gives a code that is not allowed}
PRIMARY_UNKNOWN: {title: Primary MPAN not given}
PRIVATE_NETWORK_UNSTATED: {title: Who pays on this private network is not stated}
PROFILE_NOT_ALLOWED: {title: Profile class not allowed on the tariff}
REBAND_POSSIBLE: {title: The site may be re-banded}
RECERTIFICATION_DUE: {title: New certificate due}
RESIDENCES_NOT_CHECKED: {title: Several residences of unknown demand}
RESIDENCES_OVER_LIMIT: {title: Several residences above the domestic limit}
RESIDUAL_WRONG: {title: Residual wrongly paid or unpaid}
SCHEDULE_DRAFT: {title: The schedule is a draft, leaves_out: the final schedule}
SITE_BANDED_TOGETHER: {title: Banded on the site's total}
STAND_IN_OPTION: {title: Turns on another distributor's statement, leaves_out: the distributor's own statement}
SUBSTATION_KEPT: {title: Existing customer keeps its tariff}
SUPPLY_ENDED: {title: The supply has ended}
TARIFF_REVIEW: {title: Tariff in doubt}
TARIFF_UNCONFIRMED: {title: No statement of that year is held, leaves_out: that year's charging statement}
TARIFF_WRONG: {title: Wrong kind of tariff}
VALUE_INVALID: {title: A cell cannot be read, verdict: unchecked}

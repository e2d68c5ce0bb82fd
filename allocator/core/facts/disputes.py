"""The facts of the disputes job, which are declared in rules/disputes/facts.yaml."""

from allocator.core.facts import Declares, choice, day, flag, number, text


class DisputeFact(Declares, job="disputes", origin="looked_up"):
    """Supplied by the code, except those that rules decide."""

    ON = day("on")
    EXPLAINED = flag("explained")
    JUSTIFIED = flag("justified")
    EVIDENCED = flag("evidenced")
    NATION = choice("nation", "scotland", "england_and_wales")
    STATEMENT_NAME = text("statement.name")
    STATEMENT_OWN = flag("statement.own")
    NFD_RECEIVED = day("nfd_received")
    BACKUP_MONTH = day("backup_month")
    GAINS_RESIDUAL = flag("gains_residual")
    GAINS_LV_SUB = flag("gains_lv_sub")
    LIMIT_DAY = day("limit_day")
    FINDING_CODE = text("finding.code")
    FINDING_DIFFERS = choice("finding.differs", "direction", "voltage", "substation", "other")
    FINDING_AT_SUBSTATION = flag("finding.at_substation")
    FINDING_BACKUP = flag("finding.backup")
    REQUESTER = choice("requester", "customer", origin="input")
    GROUND = choice("ground", origin="input")
    LETTER_OF_AUTHORITY = flag("letter_of_authority", origin="input")
    SUPPLIER_ACKNOWLEDGED = flag("supplier_acknowledged", origin="input")
    BAND_UNRESOLVED = flag("band_unresolved", origin="input")
    INCORRECT_SINCE = day("incorrect_since", origin="input")
    ROUTE = choice("route", origin="decided")
    ESCALATION = choice("escalation", origin="decided")
    INCOMPLETE = flag("incomplete", origin="decided")
    ADMISSIBLE = flag("admissible", origin="decided")
    DECISION_MONTHS = number("decision_months", origin="decided")
    LIMIT_MONTHS = number("limit_months", origin="decided")
    CLAIM_FROM = day("claim_from", origin="decided")
    EARLIEST = day("earliest", origin="decided")
    BACKDATING = choice("backdating", "allowed", "silent", "not_allowed", origin="decided")
    BACKDATE_FROM = day("backdate_from", origin="decided")
    SUGGESTED_GROUND = choice("suggested_ground", origin="decided")

"""The facts behind choosing an LLFC by a distributor's policy, which are declared in rules/facts/policy.yaml."""

from allocator.core.facts import Declares, choice, flag, text


class PolicyFact(Declares, job="allocation", origin="looked_up"):
    LLFC = text("policy.llfc", optional=True)
    ROW = text("policy.row", optional=True)
    FAULT = text("policy.fault", optional=True)
    GAP = flag("policy.gap", optional=True)
    DESCRIBED_OTHERWISE = text("policy.described_otherwise", optional=True)
    OFFER_TAKEN = text("offer.taken", optional=True)
    SUPPLY_CLASS = choice("supply.class", origin="decided")
    SUPPLY_CT_METERED = flag("supply.ct_metered", origin="decided", optional=True)


class Reference(Declares, job="allocation", origin="input"):
    """Declared in rules/facts/certificates.yaml."""

    NFD = text("nfd_reference", optional=True)
    BACKUP = text("backup_reference", optional=True)

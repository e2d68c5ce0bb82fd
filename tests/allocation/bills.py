"""Made-up bills on the distributors' real LLFCs, each with what an auditor should be told of it.

A bill starts as a true supply, and is then put on the right code or a wrong one. What is expected follows from that
and from what the bill prints. The rule pack is not consulted: even the band limits are written out here.
Only the profile class, SSC, capacity and core count as evidence: `duos` does not read what an MTC describes.
"""

import random
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import count, product

from tests.mpans import with_check_digit

HOME, HOME_RELATED = "domestic aggregated", "domestic aggregated (related mpan)"
SHOP, SHOP_RELATED = "non-domestic aggregated", "non-domestic aggregated (related mpan)"
LV, LV_SUB, HV = "lv site specific", "lv sub site specific", "hv site specific"
LAMPS, SOLAR = "unmetered supplies", "lv generation aggregated"
LV_EXPORT, HV_EXPORT = "lv generation site specific", "hv generation site specific"

# The upper limits of Bands 1 to 3 in kVA, by the year in which they began.
LIMITS = {
    2022: {LV: (80, 150, 231), LV_SUB: (80, 150, 231), HV: (422, 1000, 1800)},
    2026: {LV: (90, 150, 250), LV_SUB: (90, 150, 250), HV: (500, 1100, 2000)},
}
GSP_GROUPS = 14
KIND_BORNE_OUT = ("right", None, frozenset({"kind"}))
NOTHING_TESTED = ("unchecked", None, frozenset())


@dataclass(frozen=True)
class Supply:
    name: str
    tariff: str
    profile_class: str
    mtc: str
    ssc: str
    # Wrong tariffs that the profile class gives away, and those that only the SSC of the longer top line does.
    shown_by_class: tuple[str, ...] = ()
    shown_by_ssc: tuple[str, ...] = ()
    # Wrong tariffs that neither gives away.
    hidden: tuple[str, ...] = ()


SUPPLIES = (
    Supply("home", HOME, "01", "801", "0393", (SHOP, LV, HV, HOME_RELATED, HV_EXPORT), (LAMPS,)),
    Supply("Economy 7 home", HOME, "02", "811", "0151", (SHOP, LV_SUB), (HOME_RELATED,)),
    Supply("home's heating", HOME_RELATED, "02", "811", "0003", (SHOP_RELATED,), (HOME,)),
    Supply("shop", SHOP, "03", "801", "0393", (HOME, LV, HV, SHOP_RELATED, LV_EXPORT)),
    Supply("Economy 7 shop", SHOP, "04", "811", "0151", (HOME,), (SHOP_RELATED,)),
    Supply("shop's heating", SHOP_RELATED, "04", "811", "0003", (HOME_RELATED,), (SHOP,)),
    Supply("street lamps", LAMPS, "08", "857", "0428", (HOME, LV), (SHOP,)),
    Supply("solar roof", SOLAR, "08", "867", "0482", (LV_EXPORT,), (SHOP, LAMPS)),
    Supply("half-hourly home", HOME, "00", "845", "0000", hidden=(SHOP,)),
    Supply("half-hourly lamps", LAMPS, "00", "863", "0000"),
    Supply("works at LV", LV, "00", "845", "0000", hidden=(LV_SUB, HV)),
    Supply("works at a substation", LV_SUB, "00", "845", "0000", hidden=(LV,)),
    Supply("works at HV", HV, "00", "845", "0000", hidden=(LV,)),
    Supply("turbine at LV", LV_EXPORT, "00", "845", "0000", hidden=(HV_EXPORT,)),
    Supply("turbine at HV", HV_EXPORT, "00", "845", "0000"),
)


@dataclass(frozen=True)
class Bill:
    story: str
    top_line: str
    core: str
    capacity: int | None
    verdict: str
    # The finding that names the fault, and the tests that the bill allows, where the verdict does not settle them.
    finding: str | None = None
    checked: frozenset[str] | None = None


class Network:
    """One schedule's usable codes: open, live in MDD, and printed for only one tariff and GSP group."""

    def __init__(self, schedule, mdd, printed, on, groups_held):
        self.schedule, self.id = schedule, schedule.edition.distributor
        self.all_codes_held = int(self.id) <= 23 or groups_held == GSP_GROUPS
        self.limits = LIMITS[2026 if schedule.edition.effective_from.year >= 2026 else 2022]
        self.codes, self.profile_classes = defaultdict(list), {}
        for tariff in schedule.tariffs:
            name = re.sub(r" or ct| with residual", "", tariff.name.lower())
            name, band = re.fullmatch(r"(.*?)(?: band (\d)| no residual)?", name).groups()
            band = int(band) if band else 0 if "no residual" in tariff.name.lower() else None
            self.profile_classes[name] = tariff.profile_classes
            for code in tariff.open_llfcs:
                if printed[code] == 1 and (life := mdd.llfc(code, on)) and not life.do_not_use:
                    self.codes[name, band].append(code)
        self.unissued = next(code for code in ("ZZ9", "ZZ8") if not printed[code] and not mdd.lives(code))


def make_bills(library, distributors, on, seed):
    maker = _Maker(random.Random(seed))
    for distributor in distributors:
        schedules = library.schedules(distributor, on)
        printed = Counter(code for schedule in schedules for code in _printed_codes(schedule))
        networks = [Network(each, library.mdd(distributor), printed, on, len(schedules)) for each in schedules]
        # An embedded network has a schedule for each GSP group, and each of its bills comes from any of them.
        for supply, long_form in product(SUPPLIES, (False, True)):
            for story in (maker.on_right_kind, maker.on_wrong_kind, maker.misprinted):
                yield from story(maker.random.choice(networks), supply, long_form)
        for network in networks:
            yield from maker.ehv(network)


def _printed_codes(schedule):
    for tariff in schedule.tariffs:
        yield from {*tariff.open_llfcs, *tariff.closed_llfcs}
    yield from {site.llfc for site in schedule.sites}


class _Maker:
    def __init__(self, random):
        self.random, self._serial = random, count(1)

    def on_right_kind(self, network, supply, long_form):
        if supply.profile_class not in network.profile_classes[supply.tariff]:
            return
        for (tariff, band), codes in network.codes.items():
            if tariff != supply.tariff:
                continue

            def bill(story, capacity, *expected, codes=codes):
                return self._bill(network, supply, long_form, self.random.choice(codes), story, capacity, *expected)

            # No profile class shows that there is no meter; only an SSC does.
            tests_kind = supply.profile_class != "00" and (long_form or tariff != LAMPS)
            if band == 0:
                yield bill("with no residual", None, "review", "NO_RESIDUAL_UNEVIDENCED")
            elif tariff in (HOME_RELATED, SHOP_RELATED):
                yield bill("with no word of its primary", None, "review", "PRIMARY_UNKNOWN")
            else:
                yield bill("on its own tariff", None, *(KIND_BORNE_OUT if tests_kind else NOTHING_TESTED))
            for true_band in (1, 2, 3, 4) if band and tariff in network.limits else ():
                capacity = self._capacity(network.limits[tariff], true_band)
                if true_band == band:
                    yield bill("in its own band", capacity, "right", None, frozenset({"band"}))
                else:
                    # A band is set on a past figure, so today's capacity can only raise the question.
                    yield bill("in another band", capacity, "review", "BAND_REVIEW")

    def on_wrong_kind(self, network, supply, long_form):
        for tariff in (*supply.shown_by_class, *supply.shown_by_ssc, *supply.hidden):
            codes = [code for (name, band), of in network.codes.items() if name == tariff and band != 0 for code in of]
            if not codes:
                continue
            if tariff in supply.hidden:
                expected = NOTHING_TESTED
            elif tariff in supply.shown_by_class or long_form:
                expected = ("wrong", "TARIFF_WRONG")
            elif tariff in (HOME_RELATED, SHOP_RELATED):
                expected = ("review", "PRIMARY_UNKNOWN")
            else:
                # The short top line of such a supply is that of a rightly charged one.
                expected = NOTHING_TESTED if tariff == LAMPS else KIND_BORNE_OUT
            yield self._bill(network, supply, long_form, self.random.choice(codes), f"on {tariff}", None, *expected)

    def misprinted(self, network, supply, long_form):
        # An embedded network's code could be from a GSP group whose schedule is not held.
        expected = ("wrong", "LLFC_UNKNOWN") if network.all_codes_held else ("unchecked", "FACT_MISSING")
        yield self._bill(network, supply, long_form, network.unissued, "on no real code", None, *expected)
        bill = self._bill(network, supply, long_form, network.unissued, "mistyped", None, "unchecked", "MPAN_INVALID")
        yield replace(bill, core=bill.core[:12] + str((int(bill.core[12]) + 1) % 10))

    def ehv(self, network):
        rows = Counter(id for site in network.schedule.sites for id in site.ids)
        listed = [
            (site, id)
            for site in network.schedule.sites
            for id in site.ids
            if site.llfc and not site.amended and rows[id] == 1 and id == with_check_digit(id[:12])
            if id.startswith(network.id) and len(id) == 13
        ]
        for number, (site, core) in enumerate(self.random.sample(listed, min(len(listed), 60))):
            others = [other.llfc for other, _ in listed if other.llfc != site.llfc]
            wrong = [("another site's code", others), ("an HV code", network.codes.get((HV, 4)))]
            story, codes = wrong[number % 2] if number % 3 == 2 else ("its own code", [site.llfc])
            if codes:
                expected = ("right",) if codes == [site.llfc] else ("wrong", "TARIFF_WRONG")
                top_line = f"00 {self.random.choice(('845', '0000'))} {self.random.choice(codes)}"
                yield Bill(f"EHV {site.direction} on {story}", top_line, core, None, *expected)

    def _capacity(self, limits, band):
        lowest, highest = (1, *(limit + 1 for limit in limits))[band - 1], (*limits, 2 * limits[-1])[band - 1]
        return self.random.choice((lowest, highest, self.random.randint(lowest, highest)))

    def _bill(self, network, supply, long_form, llfc, story, capacity, *expected):
        top_line = f"{supply.profile_class} {supply.ssc if long_form else supply.mtc} {llfc}"
        core = with_check_digit(f"{network.id}98{next(self._serial):08}")
        return Bill(f"{supply.name} {story}, {22 if long_form else 21} characters", top_line, core, capacity, *expected)

"""What an LLFC's description in MDD reveals, by the patterns in rules/mdd.yaml."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from allocator.engine.files import PackFiles
from allocator.engine.vocabulary import Value
from allocator.reference.catalogue import Catalogue, TariffId


@dataclass(frozen=True)
class Reading:
    hints: Mapping[str, Value]
    tariff: TariffId | None


class DescriptionReader:
    def __init__(self, files: PackFiles, catalogue: Callable[[], Catalogue]) -> None:
        self._files, self._catalogue = files, catalogue

    def read(self, participant: str, description: str, direction: str | None) -> Reading:
        return Reading({}, None)

    def forbids(self, description: str) -> bool:
        return "DO NOT USE" in description.upper()

    def stem(self, description: str) -> str:
        return description

# The facts behind reading the registered LLFC and choosing a new one.
format: 1

looked_up:
  registered.several_kinds: {label: LLFC printed on several kinds of tariff, type: flag, blank: none, means: The schedule prints the registered LLFC on more than one kind of tariff.}

  # The correct tariff's LLFCs are sifted twice: from those that are open to those that are usable, and then to those that fit.
  open_llfcs: {label: number of open LLFCs, type: number, whole: yes, blank: none, means: How many open LLFCs the schedule prints for the correct tariff. Blank with no schedule.}
  usable_llfcs: {label: number of usable LLFCs, type: number, whole: yes, blank: none, means: "How many open LLFCs Market Domain Data allows on the day, for this direction and settlement combination."}
  fitting_llfcs: {label: number of LLFCs that fit, type: number, whole: yes, blank: none, means: How many usable LLFCs have a description that no known fact contradicts.}
  only_usable_llfc: {label: only usable LLFC, type: text, blank: none, means: "The usable LLFC, where there is exactly one."}
  only_fitting_llfc: {label: only LLFC that fits, type: text, blank: none, means: "The LLFC that fits, where there is exactly one."}
  family_llfc: {label: LLFC of the same family, type: text, blank: none, means: "The LLFC that fits and is in the registered one's family, by the signs in decisions/llfc-family.yaml."}

decided:
  benefit_of_doubt: {label: benefit of the doubt, type: flag, blank: none, means: "An LLFC that is printed on several kinds of tariff is taken to stand for the correct kind, if that is among them."}
  family.by_position: {label: family shown by place in the list, labels: {yes: by place in the list, no: not by place in the list}, type: flag, blank: none, means: "Where two bands list equally many open LLFCs, those in the same place are of one family."}
  family.by_description: {label: family shown by description, labels: {yes: by description, no: not by description}, type: flag, blank: none, means: LLFCs whose descriptions in Market Domain Data differ only in the band are of one family.}
  family.by_numbering: {label: family shown by numbering, labels: {yes: by numbering, no: not by numbering}, type: flag, blank: none, means: "LLFCs that count up with the band, as R51 in Band 1 and R53 in Band 3, are of one family."}
  family.doubts_mixed_codes: {label: doubt of a family that mixes numeric and lettered codes, labels: {yes: with care where numeric and lettered codes mix, no: even where numeric and lettered codes mix}, type: flag, blank: none, means: A numeric LLFC and a lettered one are of one family only if their descriptions bear that out.}

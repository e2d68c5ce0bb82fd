# Wrong results of earlier releases' look-ups, which this release corrects. `duos audit replay` names the correction
# where a record differs for that reason, and does not fail. A change to the rules needs no entry, because a record
# keeps its own pack. Entries are never removed.
#
#   id       a short name, which replay prints
#   says     what was wrong and what is right, in a sentence that stands alone
#   when     facts as this release finds them, each with a value or a list of values; all must hold
#   was      looked-up facts as the earlier release found them; with these, the rules must give the recorded result
#   changes  result columns that may differ even so, for a correction that no fact expresses, such as one of pounds
#
# Write `blank` for no value, and in `when` write `given` for any other. Prefer `was`: it is checked, and `changes` is not.
- id: annex-2-blank-band
  says: A dash or a blank in Annex 2's band column means that the site pays no residual. It was read as not stated.
  when: {ehv.band: "0"}
  was: {ehv.band: blank}
- id: ehv-yearly-pounds
  says: An EHV site's yearly pounds now allow for a change of its residual band. They were for the rows of Annex 2 alone.
  when: {methodology: EDCM}
  changes: [yearly_difference_gbp, yearly_review_gbp]

# ../../findings.yaml says which verdict each finding points to.
question: What does the check make of the registration?
decides: [verdict]
applies_when: {checking: yes}

rules:
  - id: verdict.untested
    says: A registration that nothing has tested is unchecked, which is not the same as right.
    source: duos
    then: {verdict: unchecked}

  - id: verdict.right
    says: A registration is right if its LLFC is known to stand for the correct tariff, and passed at least one test.
    source: duos
    overrides: verdict.untested
    when: {registered.fits: yes, checked.tests: given}
    then: {verdict: right}

  - id: verdict.review
    says: A registration about which a finding raises a doubt needs review.
    source: duos
    overrides: verdict.right
    when: {found.review: yes, registered.state: given}
    then: {verdict: review}

  - id: verdict.undecided
    says: A row that cannot be decided is unchecked.
    source: duos
    overrides: verdict.review
    when: {found.unchecked: yes}
    then: {verdict: unchecked}

  - id: verdict.other-kind
    says: An LLFC that seems to be of another kind of tariff needs review, even if the band cannot be decided.
    source: duos
    overrides: verdict.undecided
    when: {found.review: yes, tariff.kind: given, same_kind: no}
    then: {verdict: review}

  - id: verdict.wrong
    says: A registration with a proven error is wrong, whatever else is unknown.
    source: duos
    overrides: verdict.other-kind
    when: {found.wrong: yes}
    then: {verdict: wrong}

examples_given: {checking: yes, registered.state: open}
examples:
  - {name: Allocating gives no verdict, given: {checking: no}}
  - {name: A top line alone, given: {registered.fits: yes}, expect: {verdict: unchecked}}
  - {name: A capacity bears out the band, given: {registered.fits: yes, checked.tests: band}, expect: {verdict: right}}
  - {name: A code of unknown meaning, given: {checked.tests: combination}, expect: {verdict: unchecked}}
  - {name: A doubt, given: {registered.fits: yes, checked.tests: band, found.review: yes}, expect: {verdict: review}}
  - {name: A doubt with no LLFC, given: {registered.state: blank, found.review: yes}, expect: {verdict: unchecked}}
  - {name: A blank that matters, given: {found.review: yes, found.unchecked: yes}, expect: {verdict: unchecked}}
  - {name: Described as another kind, given: {found.review: yes, found.unchecked: yes, tariff.kind: LV, kind: lv, registered.kind: hv}, expect: {verdict: review}}
  - {name: The wrong kind and no band, given: {found.wrong: yes, found.unchecked: yes}, expect: {verdict: wrong}}

"""What a verification of the trail or of a bundle found, and whose key vouches for it."""

from collections.abc import Callable, Sequence
from pathlib import Path

from allocator.core.errors import InputError
from allocator.core.words import counted
from allocator.evidence.listing import Plain
from audit import Loss, Trail, read_head


def verify_trail(
    trail: Trail,
    head: str | None = None,
    signature: Path | None = None,
    signer: Path | str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Plain:
    if signer is not None and signature is None:
        raise InputError("A signer is checked against a signature. Give --signature, or --bundle.")
    expected, signed_by, faults = _fingerprint(signer), None, []
    if signature:
        from audit.signing import SignatureError, read_signature

        try:
            signed = read_signature(signature)
        except SignatureError as fault:
            faults.append(str(fault))
        else:
            if head not in (None, signed.head):
                raise InputError(f"{signature} is for another head than the one given. Check them one at a time.")
            head, signed_by = signed
            faults += _signer_faults(signed_by, expected)
    found = trail.verify(head, progress)
    problems = [{"run": problem.run_id, "message": problem.message} for problem in found.problems]
    return {
        "ok": found.ok and not faults,
        "folder": str(trail.folder),
        "head": found.head.hash,
        **{name: getattr(found, name) for name in ("runs", "decisions", "attachments", "kept_head_at")},
        "problems": problems + [{"run": None, "message": fault} for fault in faults],
        "lost": [each._asdict() for loss in found.losses for each in loss.missing],
        "warnings": [*map(loss_in_words, found.losses), *found.repairs],
        "signed_by": signed_by,
        "signer_checked": expected is not None and expected == signed_by,
    }


def verify_bundle(path: Path, head: str | None, signer: Path | str | None) -> Plain:
    from allocator.evidence.bundle import Bundle, BundleError

    head, expected = None if head is None else read_head(head), _fingerprint(signer)
    try:
        opened = Bundle(path)
    except BundleError as fault:
        problems = [{"run": None, "message": str(fault)}]
        return {"ok": False, "head": None, "problems": problems, "signed_by": None, "signer_checked": False}
    seal, faults = opened.seal, _signer_faults(opened.signed_by, expected)
    if head not in (None, seal.hash):
        faults.append(f"The bundle's export has another head than {head}: it was rewritten, or is another export.")
    return {
        "ok": not faults,
        "head": seal.hash,
        "bundle_hash": opened.hash,
        "mpan": opened.mpan,
        "mpans": len(opened.mpans),
        "export_run": seal.id,
        "runs": len(opened.runs),
        "decisions": len(list(opened.entries())),
        "kept_head_at": seal.seq if head == seal.hash else None,
        "problems": [{"run": seal.id, "message": fault} for fault in faults],
        "signed_by": opened.signed_by,
        "signer_checked": expected is not None and expected == opened.signed_by,
    }


def _fingerprint(signer: Path | str | None) -> str | None:
    if signer is None:
        return None
    from audit.signing import read_signer

    return read_signer(signer)


def _signer_faults(signed_by: str | None, expected: str | None) -> list[str]:
    if expected in (None, signed_by):
        return []
    return [f"It is {f'signed by {signed_by}' if signed_by else 'not signed'}, and you expected {expected}."]


def loss_in_words(loss: Loss) -> str:
    said = list(loss.record.details["faults"])
    if missing := loss.missing:
        held = f"{counted(len(missing), 'run')} with {counted(sum(each.decisions for each in missing), 'decision')}"
        said.insert(0, f"It had lost {held}, recorded from {missing[0].at} to {missing[-1].at}.")
    return f"The trail was resumed on {loss.record.at:%Y-%m-%d}, by run {loss.record.id}. {' '.join(said)}"


def loss_warnings(losses: Sequence[Loss]) -> list[str]:
    """For any answer that speaks of all the decisions of some kind."""
    return [f"{loss_in_words(loss)} What was lost is not here." for loss in losses]

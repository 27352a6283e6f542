"""A verification in words, and as JSON."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from stabcheck.model.editions import TODAY
from stabcheck.records.signatures import Signature
from stabcheck.records.verification import Outcome, Verification
from stabcheck.report.words.strength import HARBOUR_ONLY
from stabcheck.version import __version__

MOST_PROBLEMS_SHOWN = 20
_BOTTOM_LINES = {
    Outcome.VERIFIED: "VERIFIED: unaltered, trusted, and its figures follow from its inputs.",
    Outcome.NOT_VERIFIED: "NOT VERIFIED: do not rely on this file.",
    Outcome.UNREADABLE: "UNREADABLE.",
    Outcome.NOT_TRUSTED: "UNALTERED, BUT THE SIGNER IS NOT TRUSTED. Confirm the fingerprint, or use --trust CERT.",
}
_TOO_NEW = "NOT VERIFIED: this stabcheck is too old to recompute it. Upgrade, and verify it again."


@dataclass(frozen=True)
class Fact:
    name: str
    text: str
    is_good: bool | None = None
    alarm: str = ""


def facts_of(found: Verification) -> Iterator[Fact]:
    record, result = found.record, found.result
    if record:
        supersedes = f", superseding no. {record.supersedes}" if record.supersedes else ""
        imo = f", IMO {result['imo']}" if result.get("imo") else ""
        yield Fact(
            "Report",
            f"{record.report_id}, no. {record.number}{supersedes}: {result.get('vessel')}{imo}, {result.get('name')}",
        )
    if found.readable:
        yield Fact("Unaltered", "yes" if found.unaltered else "NO", found.unaltered)
    for signature in found.signatures:
        yield from _signature_facts(signature)
    if found.unaltered:
        yield Fact("Trusted", "yes" if found.trusted else "NO", found.trusted)
        versions = f" (signed with stabcheck {record.program_version}, recomputed with {__version__})" if record else ""
        yield Fact("Recomputes", ("yes" if found.recomputes else "NO") + versions, found.recomputes)
    if record:
        yield Fact("Method", f"edition {record.edition}")
    for problem in found.problems[:MOST_PROBLEMS_SHOWN]:
        yield Fact("", problem, False)
    if len(found.problems) > MOST_PROBLEMS_SHOWN:
        yield Fact("", f"and {len(found.problems) - MOST_PROBLEMS_SHOWN} more, which --json lists.", False)
    if found.recomputes:
        # A signature binds the pages to the signer, but only a reader can compare them with the figures.
        if isinstance(gm_m := result.get("gm_m"), float):
            yield Fact("Page 1 must say", f"displacement {result['displacement_t']:.1f} t, GM {gm_m:.3f} m")
        name = "Ship's verdict" if record and record.kind == "stability_report" else "Test result"
        verdict, passes = verdict_in_words(found), result["verdict"] == "pass" and not found.is_for_harbour
        yield Fact(name, verdict, passes, "" if passes else f"The {name.lower()} in this report is {verdict}.")
    if (today := found.today) and today.is_worse:
        yield Fact("Worse today", today.in_words, False, "This report is judged worse today. The cause is given below.")
    elif today:
        yield Fact("Judged today", today.in_words)
    bottom_line = _TOO_NEW if record and record.edition > TODAY.number else _BOTTOM_LINES[found.outcome]
    yield Fact("This file", bottom_line, found.outcome is Outcome.VERIFIED)


def verdict_in_words(found: Verification) -> str:
    return str(found.result["verdict"]).upper() + f" ({HARBOUR_ONLY.upper()})" * found.is_for_harbour


def _signature_facts(signature: Signature) -> Iterator[Fact]:
    if signature.is_time_proven:
        basis = f"proven by the time stamp of {signature.stamped_by}"
    else:
        stamp = f" (the time stamp of {signature.stamped_by} is not trusted here)" if signature.stamped_by else ""
        basis = f"only claimed, by the signer's clock{stamp}"
    when = f"{signature.time:%Y-%m-%d %H:%M} UTC, {basis}" if signature.time else "at no stated time"
    yield Fact("Signed by" if signature.role == "officer" else "Countersigned", f"{signature.signer}, {when}")
    issuer = f"issued by {signature.issuer}" if signature.issuer else "self-issued"
    yield Fact(
        "",
        f"certificate of {signature.subject}, {issuer}, {'trusted' if signature.trusted else 'not trusted'} here",
    )
    yield Fact("", f"fingerprint {signature.fingerprint}")


def json_of(found: Verification) -> dict[str, Any]:
    """`verdict` is the ship's, and is null unless it has been recomputed."""
    record = found.record
    return {
        "status": found.outcome.name.lower(),
        "unaltered": found.unaltered,
        "trusted": found.trusted,
        "recomputes": found.recomputes,
        "verdict": found.result["verdict"] if found.recomputes else None,
        "for_harbour": found.is_for_harbour if found.recomputes else None,
        **{name: getattr(record, name, None) for name in ("report_id", "kind", "ship", "number", "supersedes")},
        **{name: found.result.get(name) if found.recomputes else None for name in ("vessel", "imo", "name", "voyage")},
        "signed_with_version": record.program_version if record else None,
        "recomputed_with_version": __version__,
        "signatures": [
            {
                **{
                    name: getattr(each, name)
                    for name in ("role", "signer", "subject", "issuer", "fingerprint", "trusted")
                },
                "time": each.time.isoformat() if each.time else None,
                "time_proven": each.is_time_proven,
                "stamped_by": each.stamped_by,
            }
            for each in found.signatures
        ],
        "problems": list(found.problems),
        "edition": record.edition if record else None,
        "today": found.today.as_json() if found.today else None,
    }

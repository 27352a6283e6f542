"""What advice must achieve: a pass, upright, and no deeper than she may load."""

from stabcheck.rules.assessment import Assessment
from stabcheck.rules.results import Status
from stabcheck.rules.safeguards import overdraught

UPRIGHT_DEG = 0.5


def is_too_deep(assessment: Assessment) -> bool:
    """Her summer draught is the limit, unless the criteria judge her load line."""
    has_limit = assessment.condition.vessel.summer_draught_m and not assessment.covers("load_line")
    return bool(has_limit and overdraught(assessment.state))


def is_fit(assessment: Assessment) -> bool:
    is_upright = abs(assessment.heel_deg or 0.0) <= UPRIGHT_DEG
    return assessment.verdict is Status.PASS and is_upright and not is_too_deep(assessment)

"""The distributor's LLFC policy: drafting, checking, keeping and removing it."""

import base64
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import Field, StrictBool
from starlette.concurrency import run_in_threadpool

from allocator.api import policy
from allocator.api.chosen_files import ChosenFile
from allocator.api.models.policy import (
    CheckedPolicy,
    DraftedPolicy,
    KeptPolicy,
    cells_of,
    checked_policy,
    drafted_policy,
)
from allocator.api.models.requests import StrictRequest
from allocator.core.errors import InputError
from allocator.web.bodies import BodyRoute
from allocator.web.problems import documented
from allocator.web.requests import EXAMPLE_DAY, Day, example
from allocator.web.service import RunningService
from allocator.web.tables import File, tables_of
from allocator.web.uploads import tasks

router = APIRouter(prefix="/policy", tags=["LLFC policy"], route_class=BodyRoute)

_BODY_FAULTS = documented(400, 413, 415)
_EXAMPLE = b"distributor,tariff,profile_class,llfc\n17,Domestic Aggregated or CT with Residual,01,100\n"
_ON = "The day whose schedules it is held against. Default: today in the UK."


class PolicyRequest(StrictRequest):
    model_config = example(file={"name": "policy.csv", "base64": base64.b64encode(_EXAMPLE).decode()}, on=EXAMPLE_DAY)

    file: File
    on: Day | None = Field(default=None, description=_ON)
    keep: StrictBool = Field(default=False, description="Unless it has errors, every later job then uses it.")


class PolicyDraftRequest(StrictRequest):
    model_config = example(distributor="17", on=EXAMPLE_DAY)

    files: list[ChosenFile] = Field(default=[], max_length=9, description="A register of existing MPANs.")
    distributor: str | None = Field(default=None, pattern="^[0-9]{2}$", description="Needed with no register.")
    on: Day | None = Field(default=None, description=_ON)


@router.get("")
def kept_policy(service: RunningService, on: Annotated[Day | None, Query(description=_ON)] = None) -> KeptPolicy:
    """The policy that is kept, if any, and what is wrong with it."""
    try:
        if (table := policy.kept_policy(service.workspace)) is None:
            return KeptPolicy(kept=False)
        found = policy.check_policy(on=on, workspace=service.workspace)
    except InputError as error:
        return KeptPolicy(kept=True, problem=str(error))
    return KeptPolicy(kept=True, table=cells_of(table), check=checked_policy(found))


@router.post("", responses=_BODY_FAULTS)
def check_policy(request: PolicyRequest, service: RunningService) -> CheckedPolicy:
    """Check a policy against the schedules, and for gaps and overlaps. With `keep`, it replaces the kept one."""
    with tables_of(service) as tables:
        path = tables.file("file", request.file)
        if request.keep:
            return checked_policy(policy.keep_policy(path, request.on, service.workspace))
        return checked_policy(policy.check_policy(path, on=request.on, workspace=service.workspace))


@router.delete("", status_code=204)
def forget_policy(service: RunningService) -> None:
    """Stop using the kept policy. The audit trail still holds it for the decisions that it made."""
    policy.forget_policy(service.workspace)


@router.post("/draft", response_model=DraftedPolicy, responses=_BODY_FAULTS | documented(404, 409, 429))
async def draft_policy(request: PolicyDraftRequest, service: RunningService) -> Any:
    """Draft a policy from a register, or list a distributor's codes to choose from. Nothing is recorded or kept."""
    inputs = await run_in_threadpool(service.kept.inputs, request.files)
    draft = partial(drafted_policy, inputs.portfolio, inputs.options, request.distributor, request.on)
    if inputs.portfolio:
        return await service.jobs.answer(partial(tasks.answer, draft))
    return await run_in_threadpool(draft, service.workspace)

"""The statements, as the settings under which a job is proved."""

from datetime import date

from allocator.allocation.statements import OPTION, Statement, Statements
from allocator.core.days import EARLIEST
from allocator.core.facts.allocation import LookedUp
from allocator.engine.model import Job
from allocator.engine.pack import ALLOCATION
from allocator.engine.proof.survey import Setting

# Code supplies these two. Every other fact that starts with OPTION is fixed by the statement's file.
NOT_OPTIONS = (LookedUp.STATEMENT_NAME, LookedUp.STATEMENT_OWN)


def settings_of(job: Job, statements: Statements) -> list[Setting]:
    settings = [setting_of(statement, job) for statement in statements.all.values()]
    # Allocation answers a row that no statement covers. The other jobs start from an allocation.
    if job.name == ALLOCATION or not settings:
        blanks = {name: None for name in job.vocabulary if name.startswith(OPTION)}
        settings.append(Setting("no statement", blanks, EARLIEST, date.max, needs_parameters=False))
    return settings


def setting_of(statement: Statement, job: Job) -> Setting:
    """A statement that stands in for others is used from then on, without end."""
    blanks = {name: None for name in job.vocabulary if name.startswith(OPTION) and name not in NOT_OPTIONS}
    stands_in = statement.stands_in
    first, last = (min(statement.first, stands_in.first), date.max) if stands_in else (statement.first, statement.last)
    return Setting(statement.name, {**blanks, **statement.facts(job)}, first, last, home=statement.first)

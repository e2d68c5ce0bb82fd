"""The uploads that the service holds: their queue, their progress, and when they are forgotten."""

import asyncio
import shutil
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Literal

import fastapi
from pydantic import BaseModel, ConfigDict, Field
from starlette.concurrency import run_in_threadpool

from allocator.api.workspace import Workspace
from allocator.web.limits import Limits
from allocator.web.problems import Refusal
from allocator.web.uploads.folders import INPUTS, Scratch, without_folders
from allocator.web.uploads.worker import IdleWorkers, Task, Worker

State = Literal["waiting", "running", "done", "failed"]

_WORKERS = 2
_SWEEP_SECONDS = 60
_IDLE_SECONDS = 300
_DIED = "The work stopped unexpectedly, perhaps for want of memory. The service's log may say why."


@dataclass(eq=False)
class Job:
    kind: str
    folder: Path
    name: str = ""
    started: bool = False
    stage: str = "Waiting for another upload to finish"
    done: int = 0
    total: int = 0
    outcome: dict[str, Any] | None = None
    error: str | None = None
    ended: float | None = None
    dropped: bool = False
    worker: Worker | None = None
    future: Future[None] = field(default_factory=Future)

    @property
    def id(self) -> str:
        return self.folder.name

    @property
    def state(self) -> State:
        if self.outcome is not None:
            return "done"
        return "failed" if self.ended else "running" if self.started else "waiting"


class Jobs:
    def __init__(self, workspace: Workspace, limits: Limits) -> None:
        self._workspace, self._limits = workspace, limits
        self.scratch = Scratch(workspace.home)
        self._jobs: dict[str, Job] = {}
        self._arriving = 0
        self.idle = IdleWorkers()
        self._lock = threading.Lock()

    @contextmanager
    def running(self) -> Iterator[None]:
        closing = threading.Event()

        def sweep() -> None:
            while not closing.wait(_SWEEP_SECONDS):
                self._forget_old()
                self.idle.dismiss(_IDLE_SECONDS)

        self.scratch.open()
        self._pool = ThreadPoolExecutor(_WORKERS, "uploads")
        threading.Thread(target=sweep, daemon=True).start()
        try:
            yield
        finally:
            closing.set()
            for job in reversed(list(self._jobs.values())):
                self.drop(job)
            self._pool.shutdown()
            self.idle.dismiss()
            self.scratch.close()

    @contextmanager
    def arriving(self) -> Iterator[None]:
        """Holds a place in the queue while a body is read."""
        most = self._limits.uploads_at_once
        with self._lock:
            if self._arriving + sum(not job.ended for job in self._jobs.values()) >= most:
                message = f"The limit is {most} uploads and downloads in hand at once. Try again when one has finished."
                raise Refusal(429, message, headers={"Retry-After": "10"})
            self._arriving += 1
        try:
            yield
        finally:
            with self._lock:
                self._arriving -= 1

    @contextmanager
    def new(self, kind: str) -> Iterator[Job]:
        """Fill the job's folder and call `start` inside. After an exception nothing is left."""
        job = Job(kind, self.scratch.new_folder())
        try:
            yield job
        except BaseException:
            shutil.rmtree(job.folder, ignore_errors=True)
            raise

    def start(self, job: Job, task: Task) -> None:
        self._forget_old()
        with self._lock:
            job.future = self._pool.submit(self._run, job, task)
            self._jobs[job.id] = job

    async def finished(self, kind: str, task: Task) -> Job:
        """Runs a task that a request waits for. The caller drops the job, unless it fails."""
        with self.arriving(), self.new(kind) as job:
            await run_in_threadpool(self.start, job, task)
        await asyncio.wait([asyncio.wrap_future(job.future)])
        if job.outcome is None:
            await run_in_threadpool(self.drop, job)
            raise Refusal(409, job.error or "The work was stopped.")
        return job

    async def answer(self, task: Task) -> dict[str, Any]:
        """The outcome of a task that leaves no file."""
        job = await self.finished("answer", task)
        await run_in_threadpool(self.drop, job)
        return job.outcome or {}

    def held(self, id: str, kind: str) -> Job | None:
        job = self._jobs.get(id)
        return job if job and job.kind == kind else None

    def find(self, id: str, kind: str) -> Job:
        if (job := self.held(id, kind)) is None:
            raise Refusal(404, "That upload is no longer held. Upload the file again.", "id")
        return job

    def drop(self, job: Job) -> None:
        """Stop the job and delete its files. What it has recorded or imported stays."""
        with self._lock:
            self._jobs.pop(job.id, None)
            job.dropped = True
            worker = job.worker
        if worker:
            worker.stop()
        if not job.future.cancel():
            wait([job.future])
        shutil.rmtree(job.folder, ignore_errors=True)

    def _run(self, job: Job, task: Task) -> None:
        ran = False
        try:
            job.started, job.stage = True, "Starting"
            job.worker = self.idle.take()
            if not (ran := not job.dropped and job.worker.do(task, self._workspace, job.folder, vars(job).update)):
                job.error = job.error or _DIED
        except OSError as error:
            job.error = f"The work could not be started: {error.strerror}."
        finally:
            self._release(job, ran)
            shutil.rmtree(job.folder / INPUTS, ignore_errors=True)
            job.error = job.error and without_folders(job.error, job.folder)
            job.ended = time.monotonic()

    def _release(self, job: Job, ran: bool) -> None:
        with self._lock:
            # Whoever dropped the job may yet stop its worker.
            worker, job.worker, sound = job.worker, None, ran and not job.dropped
        if worker:
            self.idle.take_back(worker, sound)

    def _forget_old(self) -> None:
        with self._lock:
            ended = [(job, job.ended) for job in self._jobs.values() if job.ended]
        surplus, oldest = len(ended) - self._limits.uploads_kept, time.monotonic() - self._limits.upload_kept_seconds
        for position, (job, at) in enumerate(ended):
            if position < surplus or at < oldest:
                self.drop(job)


JobId = Annotated[str, fastapi.Path(max_length=64, description="From the answer to the upload.")]


class Progress(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: str
    name: str
    state: State = Field(description="Ask again until it is done or failed.")
    stage: str
    done: int
    total: int = Field(description="An estimate; 0 until it is known.")
    error: str | None

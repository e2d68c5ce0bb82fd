"""What a caller is told of an upload."""

from typing import Annotated

from fastapi import Path
from pydantic import BaseModel, ConfigDict, Field

from allocator.web.uploads.jobs import State

JobId = Annotated[str, Path(max_length=64, description="From the answer to the upload.")]


class Progress(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    id: str
    name: str
    state: State = Field(description="Ask again until it is done or failed.")
    stage: str
    done: int
    total: int = Field(description="An estimate; 0 until it is known.")
    error: str | None

"""Uploads that stop arriving give up their places."""

import asyncio

import httpx
import pytest

from allocator.web.limits import Limits
from allocator.web.server import create_app

FORM = {"Content-Type": "multipart/form-data; boundary=b"}
START = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\nmpan\n'


@pytest.mark.parametrize(
    ("pause", "piece", "status"), [(100, b"\n", 408), (0.05, b"\n", 408), (0.05, b"\n" * 5000, 422)]
)
def test_a_stall_or_a_trickle_times_out_and_a_slow_upload_does_not(workspace, pause, piece, status):
    app = create_app(workspace, limits=Limits(uploads_at_once=1, stalled_seconds=1))

    async def body():
        yield START
        for _ in range(25):
            await asyncio.sleep(pause)
            yield piece
        yield b'\r\n--b\r\nContent-Disposition: form-data; name="misspelt"\r\n\r\n\r\n--b--\r\n'

    async def send():
        async with httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://localhost") as client:
            first = await client.post("/api/portfolios", content=body(), headers=FORM)
            return first.status_code, (await client.post("/api/portfolios", files={"other": b""})).status_code

    # A misspelt field is refused only once the whole body is in, and starts no job.
    assert asyncio.run(send()) == (status, 422)

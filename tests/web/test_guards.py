import socket

import pytest

from allocator.web import server
from allocator.web.access import Access
from allocator.web.limits import Limits
from tests.web.serving import TOKEN, row

JSON = {"Content-Type": "application/json"}


@pytest.mark.parametrize(
    ("headers", "field"),
    [
        ({"Host": "other.example"}, "Host"),
        ({"Host": "localhost.other.example"}, "Host"),
        ({"Host": "localhost@other.example"}, "Host"),
        ({"Host": "192.0.2.1"}, "Host"),
        ({"Origin": "https://other.example"}, "Origin"),
        ({"Origin": "http://localhost:1"}, "Origin"),
        ({"Origin": "null"}, "Origin"),
        ({"Sec-Fetch-Site": "cross-site"}, "Sec-Fetch-Site"),
    ],
)
def test_another_sites_page_is_refused(client, workspace, headers, field):
    response = client.post("/api/check", json={"rows": [row()]}, headers=headers)
    assert (response.status_code, response.json()["errors"][0]["field"]) == (403, field)
    assert workspace.trail.head().runs == 0


def test_every_name_for_loopback_is_answered(client):
    for host in ("localhost:8000", "127.0.0.1:8000", "[::1]:8000", "LOCALHOST"):
        assert client.get("/api/health", headers={"Host": host, "Origin": f"http://{host}"}).status_code == 200


def test_a_token_guards_all_but_the_page(start):
    client = start(access=Access(token=TOKEN, names=("duos.example",)))
    for given in ("", "Bearer", f"Bearer {TOKEN}x", f"Basic {TOKEN}", "Bearer £".encode()):
        assert client.get("/api/health", headers={"Authorization": given}).status_code == 401
    proxied = {"Authorization": f"Bearer {TOKEN}", "Host": "duos.example", "Origin": "https://duos.example"}
    assert client.get("/api/health", headers=proxied).status_code == 200
    assert [client.get(path).status_code for path in ("/", "/static/main.js", "/openapi.json")] == [200] * 3


@pytest.mark.parametrize(
    "options", [("--host", "0.0.0.0"), ("--host", "::"), ("--host", ""), ("--allow-host", "duos.example")]
)
def test_any_other_address_is_refused_without_a_token(duos, monkeypatch, options):
    monkeypatch.delenv("DUOS_TOKEN", raising=False)
    monkeypatch.setattr(server, "listen", lambda *_: pytest.fail("It went on to listen."))
    ran = duos("serve", *options)
    assert (ran.status, "needs a token" in ran.err) == (2, True)
    monkeypatch.setenv("DUOS_TOKEN", "short")
    assert "at least 16" in duos("serve", *options).err


def test_a_service_for_other_machines_answers_to_addresses_but_not_to_any_name():
    access = Access("0.0.0.0", TOKEN)
    assert [access.answers_to(host) for host in ("192.0.2.1:8000", "other.example:8000")] == [True, False]


def test_a_port_in_use_is_a_clear_error(duos):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = duos("serve", "--port", taken.getsockname()[1])
    assert (ran.status, "Try another --port" in ran.err) == (2, True)


def test_every_answer_carries_the_policy(client):
    for path in ("/", "/static/main.js", "/api/health", "/nowhere"):
        policy = client.get(path).headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy
        assert "unsafe" not in policy
    assert [client.get(path).status_code for path in ("/docs", "/redoc", "/static/%2e%2e/app.py")] == [404] * 3


def test_a_body_over_the_limit_is_refused_whether_or_not_it_says_so(start):
    client = start(limits=Limits(body_bytes=1000, upload_bytes=2000))
    declared = client.post("/api/check", content=b" " * 1001, headers=JSON)
    streamed = client.post("/api/check", content=iter([b" " * 600] * 2), headers=JSON)
    upload = client.post("/api/portfolios", files={"file": b"1" * 2001})
    assert [each.status_code for each in (declared, streamed, upload)] == [413] * 3
    assert "1,000 bytes" in streamed.json()["detail"]
    assert "2,000 bytes" in upload.json()["detail"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b'{"rows": [', "not valid JSON"),
        (b'{"rows": [{"mic_kva": NaN}]}', "NaN"),
        (b'{"rows": [{"llfc": "P81", "llfc": "P82"}]}', "'llfc'"),
        (b"[" * 100_000, "nested"),
        (b'{"rows": [{"mpan": ' + b"1" * 5000 + b"}]}", "digits"),
        (b"\xff\xfe{}", "UTF-8"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_body_that_cannot_be_parsed_says_why(client, content, words):
    response = client.post("/api/check", content=content, headers=JSON)
    assert (response.status_code, words in response.json()["detail"]) == (400, True)


def test_odd_text_is_only_text(client):
    content = rb'{"rows": [{"mpan": "\ud800<b>", "\udfff\r\nX: y": 1e999, "supplier": "\u0000"}]}'
    response = client.post("/api/check", content=content, headers=JSON)
    assert response.json()["results"][0]["mpan"] == "?<b>"
    assert client.post("/api/check", content=content, headers={"Content-Type": "text/plain"}).status_code == 415

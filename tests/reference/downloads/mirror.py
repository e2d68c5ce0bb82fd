"""A server on loopback that plays the collection, a mirror, NESO's portal and a proxy, and can be told to misbehave."""

import hashlib
import json
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import quote, unquote, urlsplit


def git_hash(content):
    return hashlib.sha1(b"blob %d\0" % len(content) + content).hexdigest()


class Site(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files, self.large, self.resource = {}, {}, None
        # Each request's target, headers and status.
        self.log = []
        # By part of a path, what to do instead for the next requests: "cut", or a status, headers and body.
        self.faults = {}
        self.has_api, self.most_entries = True, 100_000

    def asked(self, part):
        return [each for each in self.log if part in unquote(each.target)]

    def entries(self, folder):
        folders = {path[: at + 1] for path in self.files for at, letter in enumerate(path) if letter == "/"}
        found = [(each, "tree", git_hash(each.encode())) for each in folders]
        found += [(path, "blob", git_hash(content)) for path, content in self.files.items()]
        return [
            {"path": path.removeprefix(folder).rstrip("/"), "type": kind, "sha": sha}
            for path, kind, sha in sorted(found)
            if path.startswith(folder) and path != folder
        ]

    def tree(self, name, recursive):
        folder = "" if name == "main" else next(f"{each['path']}/" for each in self.entries("") if each["sha"] == name)
        entries = [each for each in self.entries(folder) if recursive or "/" not in each["path"]]
        return {"tree": entries[: self.most_entries], "truncated": len(entries) > self.most_entries}


class Handler(BaseHTTPRequestHandler):
    def do_CONNECT(self):
        self.send(407)

    def do_GET(self):
        site, parts = self.server, urlsplit(self.path)
        path = unquote(parts.path)[1:]
        fault = next((faults.pop(0) for part, faults in site.faults.items() if part in path and faults), None)
        if fault and fault != "cut":
            self.send(*fault)
        elif path.startswith("git/trees/") and site.has_api:
            self.send(200, {}, json.dumps(site.tree(path.rpartition("/")[2], "recursive" in parts.query)).encode())
        elif path == "ckan/resource_show" and site.resource:
            self.send(200, {}, json.dumps({"success": True, "result": site.resource}).encode())
        elif (content := site.files.get(path, site.large.get(path.removeprefix("large/")))) is not None:
            self.send_file(content, cut=bool(fault))
        elif path[-1:] in ("", "/"):
            children = (each for each in site.entries(path) if "/" not in each["path"])
            links = ["../", "?C=N", *(quote(each["path"]) + "/" * (each["type"] == "tree") for each in children)]
            self.send(200, {}, "".join(f'<a href="{link}">.</a>' for link in links).encode())
        else:
            self.send(404)

    def send_file(self, content, cut):
        tag = f'"{git_hash(content)}"'
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        if self.headers.get("If-None-Match") == tag:
            self.send(304)
        elif start >= len(content):
            self.send(416)
        else:
            self.send(206 if start else 200, {"ETag": tag}, content[start:], cut)

    def send(self, status, headers=(), body=b"", cut=False):
        self.server.log.append(SimpleNamespace(target=self.path, headers=self.headers, status=status))
        self.send_response(status)
        for name, value in {**dict(headers), "Content-Length": len(body)}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if cut else body)

    def log_message(self, *_):
        pass

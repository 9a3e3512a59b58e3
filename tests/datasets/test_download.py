"""Every download here goes to a server that the test starts on loopback."""

import hashlib
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from syntagma.base.errors import InputError
from syntagma.datasets import download
from syntagma.datasets.manifest import Source

CONTENT = b"acgt" * 5000
NAME = "set/data-1.0.tar.gz"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if self.path.startswith("/simple/"):
            self.reply(200, self.server.page, "text/html")
            return
        self.server.requests += 1
        fault = self.server.faults.pop(0) if self.server.faults else None
        body = {"wrong": CONTENT[::-1], "cut": CONTENT[:100]}.get(fault, CONTENT)
        self.reply(404 if fault == "absent" else 200, body, "application/x-tar", len(CONTENT))

    def reply(self, status, body, kind, length=None):
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(length or len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.faults, server.requests = [], 0
        server.page = b'<a href="/data-1.0.tar.gz">data-1.0.tar.gz</a>'
        server.url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("PIP_INDEX_URL", f"{server.url}/simple/")
        monkeypatch.delenv("SYNTAGMA_DATA", raising=False)
        monkeypatch.setattr(download, "PAUSES", (0, 0, 0))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def pin(server, monkeypatch):
    def pin(kind):
        address = {"url": f"{server.url}/file", "python": "data", "debian": "data=1.0"}[kind]
        source = Source(NAME, kind, address, hashlib.sha256(CONTENT).hexdigest())
        monkeypatch.setattr(download, "manifest", lambda: {NAME: source})

    return pin


@pytest.fixture
def target(tmp_path):
    return tmp_path / "out" / "file"


@pytest.mark.parametrize("kind", ["url", "python"])
def test_a_cut_or_wrong_download_is_retried(server, pin, target, kind):
    pin(kind)
    server.faults = ["cut", "wrong"]
    download.fetch(NAME, target)
    assert target.read_bytes() == CONTENT
    assert server.requests == 3
    assert list(target.parent.iterdir()) == [target]


@pytest.mark.parametrize("fault", ["cut", "wrong", "absent"])
def test_a_download_that_keeps_failing_is_refused_and_leaves_nothing(server, pin, target, fault):
    pin("url")
    server.faults = [fault] * 3
    with pytest.raises(InputError, match=r"3 attempts.*SYNTAGMA_DATA"):
        download.fetch(NAME, target)
    assert list(target.parent.iterdir()) == []


def test_an_index_without_the_version_says_so(server, pin, target):
    pin("python")
    server.page = server.page.replace(b"1.0", b"2.0")
    with pytest.raises(InputError, match="does not list this version"):
        download.fetch(NAME, target)


def test_an_index_password_is_not_repeated(server, pin, target, monkeypatch):
    pin("python")
    monkeypatch.setenv("PIP_INDEX_URL", server.url.replace("//", "//me:secret@") + "/simple/")
    server.faults = ["absent"] * 3
    with pytest.raises(InputError, match="404") as refusal:
        download.fetch(NAME, target)
    assert "secret" not in str(refusal.value)


def test_a_local_copy_is_preferred_and_checked(server, pin, target, tmp_path, monkeypatch):
    pin("url")
    local = tmp_path / "upstream" / NAME
    local.parent.mkdir(parents=True)
    monkeypatch.setenv("SYNTAGMA_DATA", str(tmp_path))
    local.write_bytes(CONTENT[1:])
    with pytest.raises(InputError, match=re.escape(f"{local}: its sha256")):
        download.fetch(NAME, target)
    assert not target.exists()
    local.write_bytes(CONTENT)
    download.fetch(NAME, target)
    assert target.read_bytes() == CONTENT
    assert server.requests == 0


def test_a_debian_package_comes_from_apt(pin, target, tmp_path, monkeypatch):
    pin("debian")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="no apt-get"):
        download.fetch(NAME, target)
    apt = tmp_path / "apt-get"
    apt.write_text(f'#!/bin/sh\n[ "$2" = data=1.0 ] && printf {CONTENT.decode()} >data-1.0.tar.gz')
    apt.chmod(0o755)
    download.fetch(NAME, target)
    assert target.read_bytes() == CONTENT

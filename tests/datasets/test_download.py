"""Every download here goes to a server that the test starts on loopback."""

import hashlib
import os
import re
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import requests

from syntagma.base.errors import InputError
from syntagma.datasets import download
from syntagma.datasets.manifest import Source

CONTENT = b"acgt" * 5000
NAME = "set/data-1.0.tar.gz"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.paths.append(self.path)
        if "/simple/" in self.path:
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
        server.faults, server.paths, server.requests = [], [], 0
        server.page = b'<a href="/data-1.0.tar.gz">data-1.0.tar.gz</a>'
        server.url = f"http://127.0.0.1:{server.server_port}"
        for name in [name for name in os.environ if name.startswith("PIP_")]:
            monkeypatch.delenv(name)
        monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("PIP_INDEX_URL", f"{server.url}/simple/")
        monkeypatch.delenv("SYNTAGMA_DATA", raising=False)
        monkeypatch.setattr(download, "PAUSES", (0, 0, 0))
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def pin(server, monkeypatch):
    def pin(kind, name=NAME):
        address = "data" if kind == "python" else f"{server.url}/file"
        source = Source(name, kind, address, hashlib.sha256(CONTENT).hexdigest())
        monkeypatch.setattr(download, "manifest", lambda: {name: source})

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


@pytest.mark.parametrize(("apt_has", "fetched"), [(None, 1), ("data=0.9", 1), ("data=1.0", 0)])
def test_a_debian_package_needs_no_apt(
    server, pin, target, monkeypatch, tmp_path, apt_has, fetched
):
    pin("debian", name := "packages/data_1.0_all.deb")
    monkeypatch.setenv("PATH", str(tmp_path))
    if apt_has:
        script = f'[ "$2" = {apt_has} ] && printf {CONTENT.decode()} >data_1.0_all.deb'
        (tmp_path / "apt-get").write_text(f"#!/bin/sh\n{script}")
        (tmp_path / "apt-get").chmod(0o755)
    download.fetch(name, target)
    assert (target.read_bytes(), server.requests) == (CONTENT, fetched)


def test_pips_proxy_is_used(server, pin, target, tmp_path, monkeypatch):
    """The server is its own proxy, and a proxy is asked for whole addresses."""
    pin("python")
    (tmp_path / "pip.conf").write_text(f"[global]\nproxy = {server.url}\n")
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    download.fetch(NAME, target)
    assert server.paths == [f"{server.url}/simple/data/", f"{server.url}/data-1.0.tar.gz"]


@pytest.fixture
def certificate(server, tmp_path, monkeypatch):
    """Puts the index behind a certificate of its own, which the environment does not trust."""
    pem = tmp_path / "index.pem"
    options = "-x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    command = ["openssl", "req", *options.split(), "-keyout", tmp_path / "key", "-out", pem]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem, tmp_path / "key")
    server.get_request = lambda: _secured(context, *server.socket.accept())
    monkeypatch.setenv("PIP_INDEX_URL", server.url.replace("http", "https") + "/simple/")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", requests.certs.where())
    return pem


def _secured(context, connection, address):
    return context.wrap_socket(connection, server_side=True), address


@pytest.mark.filterwarnings("ignore:Unverified HTTPS")
@pytest.mark.parametrize("setting", ["PIP_CERT", "PIP_TRUSTED_HOST"])
def test_pips_certificate_settings_are_used(pin, target, certificate, monkeypatch, setting):
    pin("python")
    with pytest.raises(InputError, match="CERTIFICATE_VERIFY_FAILED"):
        download.fetch(NAME, target)
    monkeypatch.setenv(setting, str(certificate) if setting == "PIP_CERT" else "127.0.0.1")
    download.fetch(NAME, target)
    assert target.read_bytes() == CONTENT

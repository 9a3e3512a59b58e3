"""Fetch a file of the manifest. Only a file with the pinned hash ever reaches its target."""

import ast
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import pooch
import pypi_simple
import requests

from syntagma.base.errors import InputError
from syntagma.datasets.manifest import Source, manifest

PAUSES = (0.0, 2.0, 10.0)  # seconds before each attempt
TIMEOUT = 60.0  # seconds of silence from a server


class DownloadError(OSError):
    """An attempt that did not give the pinned file."""


def fetch(name: str, target: Path) -> None:
    """Copy `name` from $SYNTAGMA_DATA/upstream when it is there, or else download it."""
    if name not in manifest():
        raise InputError(f"'{name}' is not in the manifest, resources/downloads.tsv.")
    source = manifest()[name]
    mirror = os.environ.get("SYNTAGMA_DATA")
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".download-") as scratch:
        partial = Path(scratch, "partial")
        if mirror and (local := Path(mirror, "upstream", name)).is_file():
            shutil.copyfile(local, partial)
            if mismatch := _mismatch(source, partial):
                raise InputError(f"{local}: {mismatch}. Delete it, and it will be downloaded.")
        else:
            _download(source, partial)
        partial.replace(target)


def _mismatch(source: Source, path: Path) -> str | None:
    found = pooch.file_hash(str(path))
    return None if found == source.sha256 else f"its sha256 is {found}, not {source.sha256}"


def _download(source: Source, path: Path) -> None:
    transfer = {"url": _from_url, "python": _from_index, "debian": _from_debian}[source.kind]
    for pause in PAUSES:
        time.sleep(pause)
        try:
            transfer(source, path)
            problem = _mismatch(source, path)
        except (
            OSError,
            pypi_simple.NoSuchProjectError,
            pypi_simple.UnsupportedContentTypeError,
        ) as error:
            problem = re.sub(r"(?<=://)[^/@\s]+@", "", str(error))  # an index's password
        if problem is None:
            return
    raise InputError(
        f"{source.name}: {len(PAUSES)} attempts to download {source.address} failed ({problem}). "
        f"Try again later, or {_by_hand(source)}"
    )


def _by_hand(source: Source) -> str:
    return f"put the file at FOLDER/upstream/{source.name} and set SYNTAGMA_DATA=FOLDER."


def _from_url(source: Source, path: Path) -> None:
    pooch.HTTPDownloader(timeout=TIMEOUT)(source.address, str(path), None)


def _from_index(source: Source, path: Path) -> None:
    """Follow the index's link with the pinned file name: pip itself would build an sdist."""
    settings = _pip_settings()
    index = os.environ.get("UV_DEFAULT_INDEX") or pypi_simple.PYPI_SIMPLE_ENDPOINT
    with pypi_simple.PyPISimple(
        settings.get("index-url", index), session=_PipSession(settings)
    ) as client:
        for package in client.get_project_page(source.address, timeout=TIMEOUT).packages:
            if package.filename == Path(source.name).name:
                client.download_package(package, path, verify=False, timeout=TIMEOUT)
                return
    raise DownloadError("the package index does not list this version")


class _PipSession(requests.Session):
    """Gives pip's settings with each request, since the environment's outrank a session's own."""

    def __init__(self, settings: dict[str, str]) -> None:
        super().__init__()
        self._settings = settings

    def request(self, method: Any, url: Any, *args: Any, **options: Any) -> requests.Response:
        given, place = self._settings.get, urlsplit(url)
        if proxy := given("proxy"):
            options["proxies"] = {"http": proxy, "https": proxy}
        trusted = {place.hostname, f"{place.hostname}:{place.port}"}
        if trusted & set(given("trusted-host", "").split()):
            options["verify"] = False
        elif authorities := given("cert"):
            options["verify"] = str(Path(authorities).expanduser())
        if identity := given("client-cert"):
            options["cert"] = str(Path(identity).expanduser())
        return super().request(method, url, *args, **options)


def _pip_settings() -> dict[str, str]:
    """The settings that `pip download` would use: from its files, and then the environment."""
    pip = [found] if (found := shutil.which("pip")) else [sys.executable, "-m", "pip"]
    listing = subprocess.run([*pip, "config", "list"], capture_output=True, text=True, check=False)
    settings = {
        key: ast.literal_eval(value)
        for section in ("global", "download")
        for key, value in re.findall(rf"^{section}\.([\w-]+)=(.*)$", listing.stdout, re.MULTILINE)
    }
    for key in ("index-url", "proxy", "cert", "client-cert", "trusted-host"):
        if value := os.environ.get(f"PIP_{key.upper().replace('-', '_')}"):
            settings[key] = value
    return settings


def _from_debian(source: Source, path: Path) -> None:
    """From its pinned address, unless apt has this very version on a mirror nearer by."""
    package = path.with_name(Path(source.name).name)
    if shutil.which("apt-get"):
        command = ["apt-get", "download", "=".join(package.stem.split("_")[:2])]
        subprocess.run(command, cwd=path.parent, capture_output=True, check=False)
    if package.exists() and not _mismatch(source, package):
        package.replace(path)
    else:
        _from_url(source, path)

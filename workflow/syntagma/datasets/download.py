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

import pooch
import pypi_simple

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
    transfer = {"url": _from_url, "python": _from_index, "debian": _from_apt}[source.kind]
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
    with pypi_simple.PyPISimple(settings.get("index-url", index)) as client:
        client.s.verify = settings.get("cert", True)
        for package in client.get_project_page(source.address, timeout=TIMEOUT).packages:
            if package.filename == Path(source.name).name:
                client.download_package(package, path, verify=False, timeout=TIMEOUT)
                return
    raise DownloadError("the package index does not list this version")


def _pip_settings() -> dict[str, str]:
    """The settings that `pip download` would use; none where pip is not installed."""
    pip = [found] if (found := shutil.which("pip")) else [sys.executable, "-m", "pip"]
    listing = subprocess.run([*pip, "config", "list"], capture_output=True, text=True, check=False)
    settings = {
        key: ast.literal_eval(value)
        for section in ("global", "download")
        for key, value in re.findall(rf"^{section}\.([\w-]+)=(.*)$", listing.stdout, re.MULTILINE)
    }
    for key, variable in (("index-url", "PIP_INDEX_URL"), ("cert", "PIP_CERT")):
        if value := os.environ.get(variable):
            settings[key] = value
    return settings


def _from_apt(source: Source, path: Path) -> None:
    if shutil.which("apt-get") is None:
        raise InputError(
            f"{source.name} is a Debian package, and this system has no apt-get. "
            f"Download it from any Debian mirror, {_by_hand(source)}"
        )
    command = ["apt-get", "download", source.address]
    result = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, check=False)
    package = path.with_name(Path(source.name).name)
    if result.returncode != 0 or not package.exists():
        raise DownloadError(f"{' '.join(result.stderr.split())}; has `apt-get update` been run?")
    package.replace(path)

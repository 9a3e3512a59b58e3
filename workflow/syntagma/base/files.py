"""Reading whole text files, and writing files that appear whole or not at all."""

import os
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from syntagma.base.decoding import decode
from syntagma.base.errors import InputError, suggestion

PathLike = str | os.PathLike[str]


def display_name(path: PathLike) -> str:
    return "standard input" if str(path) == "-" else str(path)


def missing_file(path: PathLike) -> InputError:
    folder = Path(path).parent
    neighbours = [entry.name for entry in folder.iterdir()] if os.access(folder, os.R_OK) else []
    hint = suggestion(Path(path).name, neighbours) or " Check the path."
    return InputError(f"{path}: no such file.{hint}")


def read_bytes(path: PathLike) -> bytes:
    """The bytes of a file, or of standard input for "-"."""
    try:
        return sys.stdin.buffer.read() if str(path) == "-" else Path(path).read_bytes()
    except FileNotFoundError:
        raise missing_file(path) from None
    except OSError as error:
        raise InputError(
            f"{display_name(path)}: {error.strerror.lower() if error.strerror else error}. "
            "Give the path of a readable file."
        ) from None


def read_text(path: PathLike) -> str:
    """The decoded text of a file, or of standard input for "-". An empty file is refused."""
    return decode(read_bytes(path), display_name(path))


def check_writable(path: PathLike | None) -> None:
    """Refuse an output path now, rather than after the work is done."""
    if path is None or is_stream(path):
        return
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file to write.")
    folder = next(parent for parent in target.absolute().parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{path}: cannot write in {folder}. Choose another place.")


def is_stream(path: PathLike) -> bool:
    """Whether it is standard output, a device or a pipe, rather than a file to replace."""
    named = str(path) == "-" or str(path).startswith(("/dev/std", "/dev/fd/"))
    return named or Path(path).is_char_device() or Path(path).is_fifo()


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """A temporary path that takes the place of `path` if the block succeeds."""
    check_writable(path)
    target = Path(path).resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    temporary = target.with_name(f".{uuid.uuid4().hex[:12]}.partial{target.suffix}")
    try:
        yield temporary
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


@contextmanager
def writing(path: PathLike | None) -> Iterator[TextIO]:
    """A UTF-8 stream to `path`, atomically; to standard output for None or "-"."""
    if path is None or str(path) == "-":
        yield sys.stdout
    elif is_stream(path):
        with Path(path).open("a", encoding="utf-8", newline="\n") as stream:
            yield stream
    else:
        with replacing(path) as new, new.open("w", encoding="utf-8", newline="\n") as stream:
            yield stream


@contextmanager
def filling(folder: PathLike) -> Iterator[Path]:
    """A temporary folder that takes the place of `folder` if the block succeeds."""
    target = Path(folder)
    temporary = target.with_name(f".{target.name}.partial")
    shutil.rmtree(temporary, ignore_errors=True)
    temporary.mkdir(parents=True)
    try:
        yield temporary
        shutil.rmtree(target, ignore_errors=True)
        temporary.replace(target)
    finally:
        shutil.rmtree(temporary, ignore_errors=True)


def copy(source: PathLike, target: PathLike) -> None:
    with replacing(target) as new:
        shutil.copyfile(source, new)

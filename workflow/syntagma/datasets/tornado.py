"""RNAs with known structures (Rivas, Lang & Eddy 2012). The B sets' families are not in A."""

import shutil
from collections.abc import Mapping
from pathlib import Path

SOURCES: tuple[str, ...] = tuple(f"tornado/{name}.sto" for name in ("TrA", "TestA", "TrB", "TestB"))
FILES = ("TrainSetA.sto", "TestSetA.sto", "TrainSetB.sto", "TestSetB.sto")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for source, name in zip(SOURCES, FILES):
        shutil.copyfile(sources[source], folder / name)

"""Oxidoreductases (EC 1) as classified in 2001, with their Swiss-Prot sequences."""

import re
import shutil
import subprocess
import tarfile
import tempfile
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path

from syntagma.base.errors import InputError
from syntagma.datasets.records import write_fasta, write_lines

ENZYME = "enzyme/enzyme.dat"
SWISS_PROT = "packages/metastudent-data_2.0.1-8_all.deb"
SOURCES: tuple[str, ...] = (ENZYME, SWISS_PROT)
FILES = ("enzymes_ec1_2001.tsv.gz", "enzymes_ec1_2001.fa.gz")
SMALLEST_CLASS = 50
DATABASE_FILE = re.compile(r"dataset_201401/(MFO|BPO|CCO)/goasp\.fasta\.(phr|pin|psq)$")


def prepare(sources: Mapping[str, Path], folder: Path) -> None:
    sequences = _swiss_prot(sources[SWISS_PROT])
    entries = [entry for entry in oxidoreductases(sources[ENZYME]) if entry[0] in sequences]
    classes = [ec.rsplit(".", 2)[0] for _, _, ec in entries]
    rows = [("accession", "entry_name", "ec", "ec2", "ec3", "split", "sequence")]
    for (accession, name, ec), ec2, split in zip(entries, classes, _split(classes), strict=True):
        rows.append((accession, name, ec, ec2, ec.rsplit(".", 1)[0], split, sequences[accession]))
    write_lines(folder / FILES[0], map("\t".join, rows))
    write_fasta(folder / FILES[1], ((f"{row[0]} {row[1]}", row[-1]) for row in rows[1:]))


def oxidoreductases(path: Path) -> list[tuple[str, str, str]]:
    """Accession, entry name and EC number of each protein whose only EC number is in class 1."""
    numbers, names = defaultdict(set), {}
    for line in path.read_text(encoding="latin-1").splitlines():
        if line.startswith("ID "):
            ec = line.split()[1]
        elif line.startswith("DR "):
            for accession, name in re.findall(r"(\w+), (\w+)", line):
                numbers[accession].add(ec)
                names[accession] = name
    single = {accession: found.pop() for accession, found in numbers.items() if len(found) == 1}
    return sorted((key, names[key], ec) for key, ec in single.items() if ec.startswith("1."))


def _split(classes: list[str]) -> list[str]:
    from sklearn.model_selection import train_test_split

    sizes = Counter(classes)
    common = [i for i, label in enumerate(classes) if sizes[label] >= SMALLEST_CLASS]
    train, test = train_test_split(
        common, test_size=0.25, stratify=[classes[i] for i in common], random_state=0
    )
    splits = dict.fromkeys(train, "train") | dict.fromkeys(test, "test")
    return [splits.get(i, "rare") for i in range(len(classes))]


def _swiss_prot(package: Path) -> dict[str, str]:
    if shutil.which("blastdbcmd") is None:
        raise InputError(
            "The enzymes data set is read with blastdbcmd, which is not on the PATH. "
            "Install BLAST+ (ncbi-blast+ in Debian, blast in Bioconda)."
        )
    sequences = {}
    with tempfile.TemporaryDirectory() as scratch:
        _unpack_databases(package, Path(scratch))
        for index in sorted(Path(scratch).glob("*.pin")):
            command = ["blastdbcmd", "-db", index.stem, "-entry", "all", "-outfmt", "%s %t"]
            dump = subprocess.run(command, cwd=scratch, capture_output=True, text=True, check=True)
            for sequence, accession in re.findall(r"^(\S+) (\w+)", dump.stdout, re.MULTILINE):
                sequences[accession] = sequence
    return sequences


def _unpack_databases(package: Path, folder: Path) -> None:
    """A .deb is an ar archive: 8 bytes, then members padded to even sizes under 60-byte headers."""
    with package.open("rb") as stream:
        stream.seek(8)
        while not (header := stream.read(60)).startswith(b"data.tar"):
            size = int(header[48:58])
            stream.seek(size + size % 2, 1)
        with tarfile.open(fileobj=stream, mode="r|xz", bufsize=1 << 16) as archive:
            for member in archive:
                if found := DATABASE_FILE.search(member.name):
                    content = archive.extractfile(member)
                    assert content is not None
                    (folder / ".".join(found.groups())).write_bytes(content.read())

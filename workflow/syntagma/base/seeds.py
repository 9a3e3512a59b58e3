"""Independent seeds from one seed."""

import hashlib


def derive(seed: int, *keys: object) -> int:
    """A seed below 2**32 that depends on `seed` and the keys' text, and on nothing else."""
    text = "\0".join(str(part) for part in (seed, *keys))
    return int.from_bytes(hashlib.blake2b(text.encode(), digest_size=4).digest(), "big")

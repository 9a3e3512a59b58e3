"""Fonts for the words of any script."""

from pathlib import Path

from matplotlib import font_manager

from syntagma.base.errors import warn

_MONOSPACED = "DejaVu Sans Mono"


def font_families(text: str) -> list[str]:
    """A monospaced font, and others for the letters that it lacks."""
    return [*_covering(text)[0], "monospace"]


def warn_of_missing_letters(text: str, picture: Path) -> None:
    """An SVG file keeps its words as text, so the viewer's fonts supply them."""
    if picture.suffix.lower() != ".svg" and _covering(text)[1]:
        warn(
            f"{picture}: no installed font has all of its letters. Draw it as .svg, or install one."
        )


def _covering(text: str) -> tuple[list[str], set[int]]:
    """The families that the text needs, and the code points that no installed font has."""
    families, missing = [_MONOSPACED], set(map(ord, text))
    installed = sorted((font.name, font.fname) for font in font_manager.fontManager.ttflist)
    for name, path in [(_MONOSPACED, font_manager.findfont(_MONOSPACED)), *installed]:
        if missing and not name.startswith("Last Resort") and Path(path).exists():
            found = missing & set(font_manager.get_font(path).get_charmap())
            if found and name not in families:
                families.append(name)
            missing -= found
    return families, missing

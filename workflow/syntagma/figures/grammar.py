"""A grammar as a picture: a track for each nonterminal, which branches into its productions."""

from collections import defaultdict
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba

from syntagma.figures.style import COLOURS, Picture, canvas, save_as, text_width
from syntagma.grammar import Grammar, Production, Symbol, Terminal

MOST_ROWS = 70
MOST_BRANCHES = 8
MOST_COLUMNS = 100  # characters across
_FONT = {"family": "monospace", "size": 9, "va": "center"}
_CHARACTER, _ROW = 9 * 0.602 / 72, 0.27  # inches
_GAP = 3


def _label(symbol: Symbol) -> str:
    text = symbol.word if isinstance(symbol, Terminal) else symbol
    return text if len(text) <= 20 else f"{text[:19]}…"


def _is_class(productions: list[Production]) -> bool:
    return len(productions) > 1 and all(
        len(p.rhs) == 1 and isinstance(p.rhs[0], Terminal) for p in productions
    )


def _shown(grammar: Grammar) -> dict[str, list[Production]]:
    """The likeliest productions of the first nonterminals, as many as fit."""
    options: dict[str, list[Production]] = defaultdict(list, {grammar.start_symbol: []})
    for production in sorted(grammar.productions, key=lambda production: -production.probability):
        options[production.lhs].append(production)
    shown, rows = {}, 0
    for name in dict.fromkeys([grammar.start_symbol, *grammar.nonterminals]):
        productions = options[name]
        chosen = productions[: 2 * MOST_BRANCHES if _is_class(productions) else MOST_BRANCHES]
        rows += 1 if _is_class(productions) else len(chosen)
        if rows > MOST_ROWS:
            break
        if chosen:
            shown[name] = chosen
    return shown


def _boxes(axes: Axes, symbols: list[Symbol], x: float, y: float, colours: dict[str, str]) -> float:
    """Draw symbols from x rightward, and return where they end."""
    for symbol in symbols:
        text = _label(symbol) if x < MOST_COLUMNS else "…"
        box: dict[str, Any] = {
            "boxstyle": "round,pad=0.3,rounding_size=0.7",
            "facecolor": "white",
            "edgecolor": COLOURS[-1],
        }
        if isinstance(symbol, str):
            colour = colours[symbol]
            pale = tuple(0.75 + 0.25 * part for part in to_rgba(colour))
            box = {"boxstyle": "square,pad=0.3", "facecolor": pale, "edgecolor": colour}
        axes.text(x, y, text, _FONT, bbox=box)
        if x >= MOST_COLUMNS:
            return x + 1
        x += text_width(text) + _GAP
    return x - _GAP


def grammar_picture(grammar: Grammar) -> Picture:
    shown = _shown(grammar)
    colours = {symbol: COLOURS[index % 6] for index, symbol in enumerate(grammar.nonterminals)}
    figure = canvas()
    axes = figure.subplots()
    fork = max(text_width(_label(lhs)) for lhs in shown) + _GAP
    y, right = 0.0, 40.0
    for lhs, productions in shown.items():
        top = y
        _boxes(axes, [lhs], fork - _GAP - text_width(_label(lhs)), y, colours)
        if _is_class(productions):
            axes.text(fork - 1, y, "one of", _FONT, color="dimgrey")
            right = max(right, _boxes(axes, [p.rhs[0] for p in productions], fork + 8, y, colours))
            y += 1
        else:
            for _, rhs, probability in productions:
                end = _boxes(axes, list(rhs) or [Terminal("ε")], fork + 8, y, colours)
                track: dict[str, Any] = {
                    "color": COLOURS[-1],
                    "linewidth": 0.5 + 2.5 * probability,
                    "zorder": 0,
                }
                axes.plot([fork - _GAP, fork - 1, fork - 1, end], [top, top, y, y], **track)
                axes.text(
                    fork + 1,
                    y,
                    f"{probability:.2f}",
                    _FONT,
                    color="dimgrey",
                    backgroundcolor="white",
                    size=8,
                )
                right, y = max(right, end), y + 1
        y += 0.4
    drawn = [production for productions in shown.values() for production in productions]
    caption = "Each nonterminal (a coloured box) with its productions and their probabilities."
    if len(drawn) < len(grammar):
        part = f"{len(drawn):,} of the {len(grammar):,} productions"
        axes.text(0, y, part, _FONT, color="dimgrey")
        caption, y = f"{caption} The picture shows {part}.", y + 1
    axes.set(xlim=(-2, right + 2), ylim=(y - 0.4, -1))
    axes.set_axis_off()
    figure.set_layout_engine("none")
    figure.set_size_inches((right + 4) * _CHARACTER, (y + 0.6) * _ROW)
    axes.set_position((0, 0, 1, 1))
    table = pd.DataFrame(
        {"production": map(str, drawn), "probability": [p.probability for p in drawn]}
    )
    return Picture("grammar", figure, caption, table)


def save_grammar_picture(grammar: Grammar, path: Path) -> None:
    save_as(lambda: grammar_picture(grammar), path)

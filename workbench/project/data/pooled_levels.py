"""Columns that look like groups or levels of a stress, whose units are analysed together."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from workbench.project.data.sheet import Sheet
from workbench.project.data.stress_columns import stress_numbers
from workbench.stats.arrays import Ints

_ROWS_EXAMINED = 1000


def pooled_columns(sheet: Sheet) -> list[int]:
    """Their places in `sheet.extras`. A column in which the analysed rows no longer differ is not one of them."""
    places = [place for place, extra in enumerate(sheet.extras) if extra.holds_levels and not extra.stress]
    rows = _spread_rows(sheet) if places else np.arange(0)
    return [place for place in places if len(set(sheet.extras[place].texts(rows))) > 1]


def could_be_stress(sheet: Sheet, place: int) -> bool:
    column = sheet.extras[place]
    numbers = np.isfinite(stress_numbers(column, np.flatnonzero(column.sizes)[:_ROWS_EXAMINED]))
    return bool(numbers.sum() > numbers.size / 2)


def marking_levels(sheet: Sheet, places: Collection[int], holds_levels: bool) -> Sheet:
    extras = (
        replace(extra, holds_levels=holds_levels) if place in places else extra
        for place, extra in enumerate(sheet.extras)
    )
    return replace(sheet, extras=tuple(extras))


def _spread_rows(sheet: Sheet) -> Ints:
    """Not evenly spaced, since levels often take turns from row to row."""
    rows = np.flatnonzero(sheet.analysed)
    if rows.size <= _ROWS_EXAMINED:
        return rows
    return rows[np.random.default_rng(0).integers(rows.size, size=_ROWS_EXAMINED)]

"""Keeps the date on which a table's working units had their ages."""

import numpy as np

from workbench.project.data.dating import Dating
from workbench.project.data.sheet import Sheet
from workbench.stats.data.life_data import SUSPENDED
from workbench.tables.body.table_body import TableBody
from workbench.tables.cells.dates import date_of, date_order
from workbench.tables.layouts.ages import DateScale
from workbench.tables.layouts.named_roles import Roles
from workbench.tables.options import Options


def dating_of(sheet: Sheet, body: TableBody, roles: Roles, options: Options) -> Dating | None:
    """The as-of date, or else the one day on which all the working units were last seen."""
    if "installed" not in roles or "time" in roles or options.between_events:
        return None
    columns = [body.columns[roles[role]] for role in ("installed", "ended", "last_seen") if role in roles]
    scale, as_of = DateScale(columns, options), options.as_of
    if as_of is None and scale.unit == "days" and len(sheet) == len(body.grid):
        seen = np.floor(scale.read(columns[0]) + sheet.time + 1e-6)[sheet.state == SUSPENDED]
        if seen.size and np.ptp(seen) == 0:
            as_of = date_of(float(seen[0]))
    month_first = (options.date_order or date_order(columns)) == "mdy"
    return Dating(as_of, "mdy" if month_first else "dmy") if as_of else None

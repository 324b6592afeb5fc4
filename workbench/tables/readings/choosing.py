"""The one place that chooses between readings, and decides whether a second one is asked about or warned of."""

from collections.abc import Iterable

from workbench.errors import WorkbenchError
from workbench.notes import Note
from workbench.tables.layouts.data_sets import Draft, drafts_of, with_levels_marked
from workbench.tables.layouts.named_roles import Roles, named_roles
from workbench.tables.layouts.roles import RoleFinder
from workbench.tables.outcome import Ambiguous, Choice, Doubt, Question
from workbench.tables.readings import lives, not_a_sample, repeats, spare_columns, survival_marks, totals
from workbench.tables.readings.dated import find_dates
from workbench.tables.readings.lives import Proposal


def _on_states(finder: RoleFinder, roles: Roles) -> list[Doubt]:
    return list(spare_columns.on_states(finder, roles)) or list(survival_marks.on_marks(finder, roles))


_ON_ROLES = (
    spare_columns.on_start_and_stop,
    _on_states,
    survival_marks.on_last_seen,
    spare_columns.on_starts,
    spare_columns.on_entry_dates,
    spare_columns.on_counts,
    totals.on_totals,
    totals.on_row_numbers,
)
_ON_ROWS = (spare_columns.on_suspensions_with_two_ends, repeats.on_repeats)


def choose_reading(name: str, finder: RoleFinder, ask: bool, notes: list[Note]) -> tuple[list[Draft], list[Doubt]]:
    """The reading, and the doubts to warn of.

    Raises Ambiguous if no reading leads, or if a second is plausible and there is someone to `ask`.
    """
    roles = named_roles(finder.body, finder.options)
    finder.sets = [roles]
    doubts = _choose_lives(finder, roles)
    examined = len(finder.sets) == 1 and not finder.is_export
    if examined:
        for propose in _ON_ROLES:
            doubts += propose(finder, roles)
        doubts = list(not_a_sample.on_curves(finder, roles)) or doubts
    _raise_first(doubt for doubt in doubts if doubt.blocking or ask)
    if finder.options.between_events:
        repeats.find_item(finder, roles)

    drafts = drafts_of(name, finder.body, finder.sets, finder.options)
    if examined:
        for check in _ON_ROWS:
            doubts += check(finder, drafts[0])
    for draft in drafts:
        doubts += [*draft.built.doubts, *not_a_sample.on_run_outs(finder, draft)]
    _raise_first(doubt for doubt in doubts if doubt.blocking or ask)

    explained = {place for doubt in doubts if doubt.code != "check-columns" for place in doubt.places}
    notes += not_a_sample.cautions(finder, finder.sets[0])
    if levels := not_a_sample.level_columns(finder, finder.sets[0], explained):
        notes.append(not_a_sample.on_pooling(finder, finder.sets[0], levels))
        drafts = [with_levels_marked(draft, levels) for draft in drafts]
    return drafts, doubts


def _raise_first(doubts: Iterable[Doubt]) -> None:
    for doubt in doubts:
        question = doubt.question
        raise Ambiguous(question.text, question.option, question.choices, question.codes)


def _choose_lives(finder: RoleFinder, roles: Roles) -> list[Doubt]:
    """Fills in `finder.sets`."""
    body, options = finder.body, finder.options
    if not body.has_header and finder.by_position(roles):
        return []
    proposals: list[Proposal] = []
    if "time" not in roles and find_dates(finder, roles):
        if not options.columns.keys() & {"installed", "ended", "time"}:
            proposals += lives.beside_dates(finder, roles)
    elif "time" not in roles:
        if "time" in options.columns:
            raise WorkbenchError("No column is the time. Choose one, or an in-service date and a failure date.")
        best = lives.named_times(finder, roles)
        if not best:
            raise lives.no_times()
        repeated = len({body.meanings[place].words for place in best}) == 1 and body.meanings[best[0]].role
        if len(best) > 1 and (options.side_by_side or repeated):
            finder.side_by_side(best, finder.places)
            return []
        proposals += [*lives.from_times(finder, roles, best), *lives.from_dates(finder, roles, best)]
        leader = _leader(finder, proposals, len(best) > 1)
        roles.update({role: place for role, place in leader.roles.items() if place is not None})
    finder.complete(roles, finder.places)
    return [] if finder.is_export else _rival_lives(finder, roles, proposals)


def _leader(finder: RoleFinder, proposals: list[Proposal], several: bool) -> Proposal:
    leaders = [proposal for proposal in proposals if proposal.leads]
    if len(leaders) == 1:
        return leaders[0]
    choices = [proposal.choice(finder) for proposal in proposals]
    if several and sum(found.role == "state" for found in finder.body.meanings) != 1:  # one state: the same units
        choices.append(Choice("Each is a data set", "--side-by-side", {"side_by_side": True}))
    raise Ambiguous("Several columns could hold the times. Which one does?", "--columns", choices)


def _rival_lives(finder: RoleFinder, roles: Roles, proposals: list[Proposal]) -> list[Doubt]:
    leader = next((proposal for proposal in proposals if proposal.leads), None)
    if leader is None:
        return []
    # A column that has since been given a role is explained, unless that role rests on a header such as N.
    used = {place for role, place in roles.items() if role != "count"}
    rivals = [p for p in proposals if p.plausible and not p.leads and set(p.roles.values()) - used - {None}]
    # Where the only doubt is about a second column beside the times, `on_starts` raises it.
    if all(p.roles.keys() & {"start", "entry"} and None not in p.roles.values() for p in rivals):
        return []
    read_from = leader.label[0].lower() + leader.label[1:]
    text = f"The times are read as {read_from}, but the table allows another reading. Which is right?"
    choices = tuple(proposal.choice(finder) for proposal in (*rivals, leader))
    return [Doubt(Question(text, "--columns", choices))]

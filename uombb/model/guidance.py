"""The formulas that lead a user through a workbook: what each entry, list and block still needs.

Each single input has a flag beside it, and each list a cell that names a row to correct. From these a block has
its state and a sentence, which the steps on the opening sheet repeat. None of them can show an error value.
"""

import textwrap
from itertools import groupby
from typing import Any

from uombb.model.definition import (
    ALWAYS,
    COMPLETE,
    INVALID,
    MET,
    NOT_APPLICABLE,
    NOT_USED,
    ROW_FAULTS,
    Block,
    Check,
    Column,
    Input,
    Output,
    Table,
)
from uombb.model.phrases import BLANK, all_of, any_of, cases, if_error, quoted, text_cases
from uombb.model.rule_figures import RULE

ERROR_VALUE, TO_CORRECT, TO_DO = "error value", "to correct", "to do"
DONE, OPTIONAL, NOT_NEEDED, NEEDED = "done", "optional", "not needed", "needed"
WAITS = "This waits on an error value: see 'Still to do' on the first sheet."

NO_ERROR_VALUES = f"COUNTIF([steps.states],{quoted(ERROR_VALUE)})=0"
NEXT_STEP = (
    "ISNUMBER([steps.next])",
    """INDEX([steps.needs],[steps.next])&" Go to step "&[steps.next]&", '"&INDEX([steps.names],[steps.next])"""
    """&"', on the sheet '"&INDEX([steps.sheets],[steps.next])&"'.\"""",
)
"""Whether a step is waiting, and the sentence that names its next entry and its place."""

_LONGEST_STRING = 240


def first_waiting_step() -> str:
    """Return the formula for the number of the step to take next, or "". Faults come before what is missing."""
    formula = BLANK
    for state in (TO_DO, TO_CORRECT, ERROR_VALUE):
        formula = f"IFERROR(MATCH({quoted(state)},[steps.states],0),{formula})"
    return formula


def entry_flag(key: str, item: Input) -> str:
    """Return the formula for the word beside a single input: "error value", "to correct", "needed" or none."""
    entry = f"[!{key}]"
    branches = []
    if item.options_from:
        branches.append((f'AND({entry}<>"",SUMPRODUCT(--([{item.options_from}]={entry}))=0)', TO_CORRECT))
    elif item.type != "text":
        branches.append((f"[{key}]={quoted(INVALID)}", TO_CORRECT))
    if item.needed:
        blank = f'TRIM({entry})=""'
        branches.append((blank if item.needed == ALWAYS else all_of(blank, item.needed), NEEDED))
    rest = if_error(text_cases(*branches), "") if branches else BLANK
    return cases((f"ISERROR({entry})", quoted(ERROR_VALUE)), otherwise=rest)


def input_runs(table: Table) -> list[list[Column]]:
    """Return each run of input columns that have no calculated column between them."""
    runs = groupby(table.columns, lambda column: isinstance(column, Input))
    return [list(columns) for typed, columns in runs if typed]


def list_fault(key: str, table: Table) -> str:
    """Return the formula that names a row to correct, as in "row 7: not a number", or gives ""."""
    runs = [f"[{key}.entries_{place}]" for place in range(len(input_runs(table)))]
    has_error = f"ISERROR(MAX({','.join(runs)}))"
    last_row = ",".join(f"SUMPRODUCT(MAX(ISERROR({run})*[{key}.row_numbers]))" for run in runs)
    marked = BLANK
    for column in reversed(table.columns):
        for word in ROW_FAULTS if isinstance(column, Output) else ():
            if isinstance(column, Output) and quoted(word) in "".join(column.formula):
                marked = f'IFERROR("row "&MATCH({quoted(word)},[{key}.{column.key}],0)-1&": {word}",{marked})'
    # Gnumeric cannot find the row in this way, and says only that there is an error value.
    return cases(
        (has_error, f'IFERROR("row "&MAX({last_row})&": ","")&{quoted(ERROR_VALUE)}'), otherwise=f'{marked}&""'
    )


def can_be_unneeded(block: Block) -> bool:
    return bool(block.needed or block.optional) and ALWAYS not in (block.needed, block.optional)


def step_cells(block: Block) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the details of the two cells under a block's title: its state, and what it needs."""
    step = _Step(block)
    frame = {"block": block.key, "tint": block.tint}
    return (
        {"key": f"{block.key}.step_state", "label": "State of this step", "formula": step.state(), **frame},
        {"key": f"{block.key}.step_needs", "label": "What this step needs", "formula": step.needs(), **frame},
    )


class _Step:
    def __init__(self, block: Block) -> None:
        self.block = block
        self.singles = [item for item in block.items if isinstance(item, Input)]
        self.lists = [item for item in block.items if isinstance(item, Table) and item.has_inputs]
        self.outputs = {item.key for item in block.items if isinstance(item, Output)}
        self.status = f"[{block.status or 'status'}]" if block.status or "status" in self.outputs else ""
        self.asks = any(item.needed for item in self.singles)

    def state(self) -> str:
        block = self.block
        errors = [f"RIGHT({self._fault(table)},{len(ERROR_VALUE)})={quoted(ERROR_VALUE)}" for table in self.lists]
        faults = [f'{self._fault(table)}<>""' for table in self.lists]
        if self.singles:
            errors.append(self._flagged(ERROR_VALUE))
            faults.append(self._flagged(TO_CORRECT))
        if "problems" in self.outputs:
            faults.append("[problems]>0")
        complete = [f"NOT({self._flagged(NEEDED)})"] if self.asks else []
        if self.status:
            complete.append(f"LEFT({self.status},{len(COMPLETE)})={quoted(COMPLETE)}")
        needed = text_cases((all_of(*complete), DONE), otherwise=TO_DO) if complete else quoted(DONE)
        state = quoted(OPTIONAL)
        if self.status:
            state = text_cases((all_of(*complete), DONE), otherwise=OPTIONAL)
        if can_be_unneeded(block):
            state = cases(*([(block.optional, state)] if block.optional else []), otherwise=quoted(NOT_NEEDED))
        if block.needed:
            state = needed if block.needed == ALWAYS else cases((block.needed, needed), otherwise=state)
        readable = if_error(cases((any_of(*faults), quoted(TO_CORRECT)), otherwise=state), TO_DO)
        return cases((any_of(*errors), quoted(ERROR_VALUE)), otherwise=readable)

    def needs(self) -> str:
        branches = [
            (f'{self._fault(table)}<>""', f"""{quoted(f"Correct '{table.title}', ")}&{self._fault(table)}&".\"""")
            for table in self.lists
        ]
        if self.singles:
            branches.insert(0, self._naming(ERROR_VALUE, "Correct the error value in"))
            branches.append(self._naming(TO_CORRECT, "Correct"))
        if can_be_unneeded(self.block):
            unneeded = "Not needed for the choices made on the first sheet. Leave it blank."
            branches.append((f"[step_state]={quoted(NOT_NEEDED)}", quoted(unneeded)))
        if self.asks:
            branches.append(self._naming(NEEDED, "Fill in"))
        if self.status:
            empty = all_of(f"[step_state]={quoted(TO_DO)}", f"{self.status}={quoted(NOT_USED)}")
            first = self.lists[0].title if self.lists else self.singles[0].label
            branches.append((empty, self.block.begin or quoted(f"Begin with '{first}'.")))
        last = text_cases((f"[step_state]={quoted(DONE)}", COMPLETE), otherwise="Fill in what applies, if anything.")
        return if_error(cases(*branches, otherwise=self.status or last), WAITS)

    def _fault(self, table: Table) -> str:
        return f"[{self.block.key}.{table.key}_fault]"

    def _flagged(self, word: str) -> str:
        return f"COUNTIF([{self.block.key}.entry_flags],{quoted(word)})>0"

    def _naming(self, word: str, verb: str) -> tuple[str, str]:
        """Return whether any input has this flag, and a sentence that names the first."""
        label = f"INDEX([{self.block.key}.entry_labels],MATCH({quoted(word)},[{self.block.key}.entry_flags],0))"
        return self._flagged(word), f'''"{verb} '"&{label}&"'."'''


def advice_while_unmet(key: str, check: Check) -> str:
    """Return the formula that shows a check's advice until it is met."""
    parts = textwrap.wrap(check.advice, _LONGEST_STRING, drop_whitespace=False) or [""]
    advice = RULE.sub(r'"&\g<0>&"', "&".join(map(quoted, parts)))
    return cases((any_of(f"[{key}]={quoted(MET)}", f"[{key}]={quoted(NOT_APPLICABLE)}"), BLANK), otherwise=advice)

"""Damage sound workbooks in every way that we know, rewrite them harmlessly, and print the tables for the docs.

    python scripts/mutation_campaign.py [--only damage|changes|sound] [--share 0.1] [--seed N] [WORKBOOK ...]

`--share` takes a seeded sample of each part. It exits with 1 if anything is missed, misplaced or a false alarm.
"""

import argparse
import random
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import TypeVar

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from scripts.mutation.changes import CHANGES
from scripts.mutation.damage import a_few_each, edits_of
from scripts.mutation.detection import ChangeOutcome, Outcome, subject_at, try_changes, try_edits
from scripts.mutation.edits import Edit
from scripts.mutation.sound import BY_LIBREOFFICE, REWRITINGS, Alarm, try_form, write_fillings
from uombb.common import libreoffice
from uombb.common.pool import Lost, default_jobs, run_each

ROOT = Path(__file__).resolve().parent.parent
_CHUNK = 250
_Work = TypeVar("_Work")
_Result = TypeVar("_Result")


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "workbooks", nargs="*", type=Path, help="sound workbooks; by default the golden and the kept ones"
    )
    parser.add_argument("--jobs", type=int, default=default_jobs())
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--each", type=int, default=2, help="the most kinds of damage for one formula; 99 for all")
    parser.add_argument("--share", type=float, default=1.0, help="the share of the copies to make")
    parser.add_argument("--files", type=int, default=5, help="copies of each workbook to damage as real files too")
    parser.add_argument("--fillings", type=int, default=3, help="random fillings of each kind, for false alarms")
    parser.add_argument("--only", choices=("damage", "changes", "sound"), help="run one part")
    return parser.parse_args()


def run_all(function: Callable[[_Work], _Result], work: Sequence[_Work], jobs: int) -> Iterator[_Result]:
    with closing(run_each(function, work, jobs=jobs, seconds=1200)) as results:
        for done, result in enumerate(results, 1):
            if isinstance(result, Lost):
                raise SystemExit(f"Part {done} of the work {result.words}.")
            if sys.stderr.isatty():
                print(f"\r{done} of {len(work)}", end="\n" * (done == len(work)), file=sys.stderr)
            yield result


def damage(paths: Sequence[Path], chosen: argparse.Namespace) -> bool:
    work: list[tuple[Path, list[Edit], bool]] = []
    for path in paths:
        chance = random.Random(f"{chosen.seed} {path.name}")
        if (sound_copy := try_form(("", path))).errors:
            raise SystemExit(f"{path} is not sound to begin with: {sound_copy.errors[0]}")
        every = list(edits_of(subject_at(path).matched, chance.getrandbits(32)))
        edits = [edit for edit in a_few_each(every, chosen.each, chance) if chance.random() < chosen.share]
        work += [(path, edits[start : start + _CHUNK], False) for start in range(0, len(edits), _CHUNK)]
        work.append((path, chance.sample(every, chosen.files), True))
    kinds: dict[str, list[Outcome]] = defaultdict(list)
    real: list[Outcome] = []
    for (path, _, is_real), outcomes in zip(work, run_all(try_edits, work, chosen.jobs), strict=True):
        for outcome in outcomes:
            (real if is_real else kinds[outcome.edit.damage]).append(outcome)
            if not outcome.placed:
                print(f"{path.name}: {outcome.edit} gave {outcome.errors}", file=sys.stderr)
    rows = dict(sorted(kinds.items())) | {f"**All, on {len(paths)} workbooks**": [*chain(*kinds.values())]}
    print("| Damage | Copies | Found | One error, at the right cell | Found by values alone |\n|---|--:|--:|--:|--:|")
    for name, some in (rows | {"A sample, as real files": real}).items():
        counts = (sum(getattr(outcome, column) for outcome in some) for column in ("found", "placed", "by_values"))
        print(f"| {name} | {len(some):,} | " + " | ".join(_share(count, len(some)) for count in counts) + " |")
    return all(outcome.placed for some in (*kinds.values(), real) for outcome in some)


def changes(paths: Sequence[Path], chosen: argparse.Namespace) -> bool:
    chance = random.Random(chosen.seed)
    work = [(path, [name for name in CHANGES if chance.random() < chosen.share], chosen.seed) for path in paths]
    kinds: dict[str, list[ChangeOutcome]] = defaultdict(list)
    for (path, _, _), outcomes in zip(work, run_all(try_changes, work, chosen.jobs), strict=True):
        for outcome in outcomes:
            kinds[" ".join(CHANGES[outcome.name].finding or ("none",))].append(outcome)
            if not outcome.right:
                print(f"{path.name}: {outcome.name} gave {outcome.findings}", file=sys.stderr)
    print("| Finding called for | Kinds of change | Files | Just that finding, at the right cell |\n|---|--:|--:|--:|")
    for name, some in sorted(kinds.items()):
        right = _share(sum(outcome.right for outcome in some), len(some))
        print(f"| {name} | {len({outcome.name for outcome in some})} | {len(some):,} | {right} |")
    return all(outcome.right for some in kinds.values() for outcome in some)


def _share(count: int, whole: int) -> str:
    """Rounded down, so that 100 % means all."""
    return f"{1000 * count // whole / 10:g} %" if whole else ""


def sound(paths: Sequence[Path], chosen: argparse.Namespace) -> bool:
    with tempfile.TemporaryDirectory(prefix="uombb-") as scratch:
        originals = [*paths, *write_fillings(Path(scratch), chosen.fillings, chosen.seed)]
        chance = random.Random(chosen.seed)
        work = [(form, path) for path in originals for form in REWRITINGS if chance.random() < chosen.share]
        work += [(BY_LIBREOFFICE, path) for path in libreoffice.recalculate(originals, Path(scratch) / "saved")]
        forms: dict[str, list[Alarm]] = defaultdict(list)
        for alarm in run_all(try_form, work, chosen.jobs):
            forms[alarm.form].append(alarm)
            for error in alarm.errors:
                print(f"{alarm.workbook}, {alarm.form}: {error}", file=sys.stderr)
    print("| Sound workbooks | Copies | False alarms |\n|---|--:|--:|")
    for form, alarms in forms.items():
        print(f"| {form} | {len(alarms):,} | {sum(bool(alarm.errors) for alarm in alarms):,} |")
    return not any(alarm.errors for alarms in forms.values() for alarm in alarms)


def main() -> int:
    chosen = options()
    kept = sorted((ROOT / "tests" / "issued").glob("*-1.xlsx"))
    paths = chosen.workbooks or [*sorted((ROOT / "golden_workbooks").glob("*.xlsx")), *kept]
    passed = True
    for part in (damage, changes, sound):
        if chosen.only in (None, part.__name__):
            passed &= part(paths, chosen)
            print(flush=True)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())

"""Runs a seeded sample of mutants of the reference MS against the suite, or those given by id."""

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from textwrap import indent

from . import readings
from .judging import Judgement, Outcome, judge, warm_up
from .mutants import Mutant, mutants_of, sample, source_files
from .reach import ControlFailed, all_trials, measure_once
from .readings import KINDS, Reading

_ALIVE = (Outcome.SURVIVED, Outcome.NOT_REACHED)


def account(mutant: Mutant, judgement: Judgement, reading: Reading | None) -> str:
    detail = judgement.detail
    if judgement.outcome in _ALIVE:
        detail = f"{reading.kind}: {reading.reason}" if reading else "UNREAD"
    head = f"{mutant.id} {mutant.place}: {judgement.outcome}"
    return f"{head}\n{indent(detail, '  ')}\n{indent(mutant.diff, '    ')}\n"


def summary(outcomes: Mapping[str, Outcome], read: Mapping[str, Reading]) -> Iterator[str]:
    counts = Counter(outcomes.values())
    yield from (f"{counts[outcome]:5}  {outcome}" for outcome in Outcome)
    alive = [name for name, outcome in outcomes.items() if outcome in _ALIVE]
    kinds = Counter(read[name].kind for name in alive if name in read)
    yield f"Of the {len(alive)} that survived or were not reached:"
    yield from (f"{kinds[kind]:5}  {kind}: {meaning}" for kind, meaning in KINDS.items())
    unread = [name for name in alive if name not in read]
    yield f"{len(unread):5}  unread {' '.join(unread)}".rstrip()
    caught = counts[Outcome.FAILED] + counts[Outcome.INCONCLUSIVE]
    if ran := caught + len(alive):
        yield f"Score: {caught} caught of the {ran} that did not crash or hang, {caught / ran:.0%}"


def _arguments() -> tuple[argparse.Namespace, list[Mutant]]:
    parser = argparse.ArgumentParser(prog="python -m tools.mutate", description=__doc__)
    parser.add_argument("ids", nargs="*", metavar="ID", help="run these in place of a sample")
    parser.add_argument("--seed", type=int, default=1, help="of the sample (default: 1)")
    parser.add_argument("--size", type=int, default=300, help="of the sample (default: 300)")
    parser.add_argument("--all-pics", action="store_true", help="run items under each profile")
    parser.add_argument("--verbose", action="store_true", help="show the caught mutants too")
    args = parser.parse_args()
    if args.size < 1:
        parser.error("--size must be 1 or more")
    known = {m.id: m for path in source_files() for m in mutants_of(path, path.read_text())}
    if unknown := [name for name in args.ids if name not in known]:
        parser.error(f"no mutant has the id {', '.join(unknown)}; an id changes with its statement")
    chosen = [known[name] for name in args.ids] or sample(known.values(), args.seed, args.size)
    print(f"{len(chosen)} of {len(known)} mutants{'' if args.ids else f', seed {args.seed}'}\n")
    return args, chosen


def main() -> None:
    args, chosen = _arguments()
    try:
        read = readings.load()
    except ValueError as error:
        sys.exit(f"The readings cannot be used: {error}")
    trials = all_trials()
    try:
        reach = measure_once(trials)
    except ControlFailed as error:
        sys.exit(f"The MS does not pass as it is: {error}")
    warm_up(trials)
    outcomes = {}
    for mutant in chosen:
        reaching = reach.trials_for(mutant, trials, all_pics=args.all_pics)
        judgement = judge(mutant.path, mutant.source, reaching)
        outcomes[mutant.id] = judgement.outcome
        if judgement.outcome in _ALIVE or args.ids or args.verbose:
            print(account(mutant, judgement, read.get(mutant.id)), flush=True)
    print(*summary(outcomes, read), sep="\n")


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit("Interrupted.")

"""Which columns of a PICS table hold the keys, and which the answers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .. import words
from ..errors import PicsError
from ..words import is_no_answer, meaning_of, word_in
from .sheets import MAX_COLUMNS, Row

# The most telling heading comes first.
_ANSWER_HEADINGS = ("support", "supported", "answer", "value", "response", "yes no", "y n")
VALUE_HEADINGS = ("value", "wert", "valeur", "valor", "valore", "waarde")
_FOREIGN_HEADINGS = (
    *sorted(words.SUPPORTED),
    *VALUE_HEADINGS,
    *("unterstutzung", "antwort", "reponse", "respuesta", "soporte", "risposta", "supporto"),
    *("resposta", "antwoord", "ja nein", "oui non", "si no"),
)
_KEY_HEADING = re.compile(r"\b(items?|id|no|number|key|p?ics|mnemonics?|name|parameter)\b")
_OTHER_HEADING = re.compile(r"status|allowed|relevant|start ?value|default|mandatory|release")
_BEFORE_LABEL = re.compile(r"^(support(ed)?|answer)\b\W*(?=\w+\W*$)|\)$", re.IGNORECASE)


def heading(cell: str) -> str:
    """`Support (Y/N)?` becomes `support`."""
    return " ".join(re.findall(r"[^\W_]+", words.unaccented(cell[:100]).partition("(")[0]))


@dataclass(frozen=True)
class Columns:
    """The default is for a table with no header: a key may stand in any column."""

    headings: tuple[str, ...] = ()
    keys: Sequence[int] = range(MAX_COLUMNS)
    answers: tuple[int, ...] = ()
    # The proforma numbers its items 1, 2, 3 under a caption such as "Table A.25".
    short_number: int | None = 0
    # The columns Yes and No, where an answer is a mark in one of them.
    boxes: tuple[int, int] | None = None
    # The columns under one merged heading of answers.
    spanned: tuple[int, ...] = ()

    @classmethod
    def from_header(cls, row: Row) -> "Columns | None":
        """None if the row is not a header."""
        names = tuple(map(heading, row.cells))
        answers = _named(names, _ANSWER_HEADINGS) or _named(names, _FOREIGN_HEADINGS)
        boxes = _boxes(row)
        if boxes and not set(answers) <= set(boxes):
            boxes = None
        keys = [n for n, x in enumerate(names) if _KEY_HEADING.search(x) and n not in (boxes or ())]
        # Unlike Support, these headings are answers too, so a row of data could hold them.
        is_sure = boxes is None and any(meaning_of(row.cell(n)) is None for n in answers)
        is_sure = is_sure or (boxes is None and "supported" in names)
        telling = keys if is_sure else [n for n in keys if _KEY_HEADING.match(names[n])]
        is_header = ((answers or boxes) and telling) or {"item", "mnemonic"} & set(names)
        if not is_header or sum(map(bool, names)) < 2:
            return None
        unnamed = [n for n, name in enumerate(names) if not name]
        short_number = next((n for n in keys if names[n].startswith("item")), None)
        spanned = next((tuple(row.span(n)) for n in answers if len(row.span(n)) > 1), ())
        return cls(names, keys + unnamed, boxes or answers, short_number, boxes, spanned)

    def with_second_line(self, row: Row) -> "Columns | None":
        """None unless the row divides a heading, as Yes and No do under Support."""
        if boxes := _boxes(row):
            above = {self.headings[n] if n < len(self.headings) else "" for n in boxes}
            only_labels = all(is_no_answer(c) for n, c in enumerate(row.cells) if n not in boxes)
            if (len(above - {""}) <= 1) if self.headings else only_labels:
                is_about_answers = not self.answers or any(
                    min(boxes) - 1 <= n <= max(boxes) for n in self.answers
                )
                if is_about_answers:
                    return replace(self, answers=boxes, boxes=boxes, spanned=())
        names = [heading(row.cell(n)) if n in self.spanned else "" for n in range(len(row.cells))]
        if (answers := _named(names, _ANSWER_HEADINGS)) and row.cell(
            answers[0]
        ).lower() != "supported":
            return replace(self, answers=answers, spanned=())
        return None

    def texts(self, row: Row) -> list[str]:
        """The answers that a row gives."""
        if self.boxes:
            return _ticked(*(_shown(row, column) for column in self.boxes))
        return [text for n in self.answers if not is_no_answer(text := _shown(row, n))]

    def settled(self, rows: Sequence[Row], key_columns: set[int]) -> "Columns":
        """With the columns that hold the answers in these rows, if any do."""
        if self.boxes:
            return self
        hidden = rows[0].hidden_columns
        answers = tuple(n for n in self.answers if n not in self.spanned)
        answers += _used_under_merged_heading(rows, [n for n in self.spanned if n not in hidden])
        answers = tuple(n for n in answers or self.answers if n not in hidden)
        answers = answers or self._guess(rows, key_columns | hidden)
        if not answers and (unseen := self.answers or self._guess(rows, key_columns)):
            raise PicsError(
                f"{rows[0].place}: column {unseen[0] + 1} holds the answers, but is hidden; show it"
            )
        return replace(self, answers=answers)

    def _guess(self, rows: Sequence[Row], barred: set[int]) -> tuple[int, ...]:
        """For a table that names no column of answers: the only one that is mostly answers."""
        lead: Counter[int] = Counter()
        for row in rows:
            for column, cell in enumerate(row.cells):
                if column not in barred and not is_no_answer(cell):
                    lead[column] += -1 if meaning_of(cell) is None else 1
        others = {
            column
            for column, name in enumerate(self.headings)
            if _OTHER_HEADING.search(name) or meaning_of(name) is False
        }
        found = sorted(column for column in lead.keys() - others if lead[column] >= 0)
        if len(found) > 1:
            raise PicsError(
                f"{rows[0].place}: columns {' and '.join(str(n + 1) for n in found)} could each "
                "hold the answers; put a header above, with Item or Mnemonic, and Support"
            )
        return tuple(found)


def _named(names: Sequence[str], wanted: Sequence[str]) -> tuple[int, ...]:
    return tuple(n for each in wanted if each in names for n, x in enumerate(names) if x == each)


def _shown(row: Row, column: int) -> str:
    merged = row.merged.get(column, "")
    return merged if meaning_of(merged) is not None else row.cell(column)


def _boxes(row: Row) -> tuple[int, int] | None:
    """The nearest columns that are headed yes and no. Further off, No is a running number."""
    labels = {n: _label(cell) for n, cell in enumerate(row.cells) if cell}
    labels = {n: label for n, label in labels.items() if not label[:1].isdigit() and label != "x"}
    pairs = [
        (abs(yes - no), yes, no)
        for yes in labels
        if meaning_of(labels[yes])
        for no in range(yes - 2, yes + 3)
        if meaning_of(labels.get(no, "")) is False
        and (labels[yes] in words.SUPPORTED) == (labels[no] in words.UNSUPPORTED)
    ]
    return min(pairs)[1:] if pairs else None


def _label(cell: str) -> str:
    """`Support (No)` and `No (tick)*` become `no`."""
    return word_in(_BEFORE_LABEL.sub("", cell).partition("(")[0].rstrip("*: "))


def _ticked(under_yes: str, under_no: str) -> list[str]:
    """A cross ticks a box as a tick does, and so does the word of the column."""
    texts = []
    for text, answer in ((under_yes, "yes"), (under_no, "no")):
        if meaning_of(text) or word_in(text) in words.CROSSES:
            texts.append(answer)
        elif not is_no_answer(text) and word_in(text) not in words.UNTICKED:
            texts.append(text)
    return texts or ["no"] * (word_in(under_yes) in words.UNTICKED and not under_no)


def _used_under_merged_heading(rows: Sequence[Row], spanned: list[int]) -> tuple[int, ...]:
    answers = {n: [meaning_of(_shown(row, n)) for row in rows] for n in spanned}
    used = [n for n in spanned if set(answers[n]) != {None}]
    if any(answers[n] != answers[used[0]] for n in used):
        raise PicsError(
            f"{rows[0].place}: the heading of the answers is merged over columns "
            f"{' and '.join(str(n + 1) for n in used)}, which differ; head them Yes and No, "
            "or only one of them Support"
        )
    return tuple(used[:1])

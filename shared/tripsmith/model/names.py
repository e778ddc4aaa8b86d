"""Finding a place by a name that is typed in part, without accents, or with a slip."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from anyascii import anyascii
from numpy.typing import NDArray

LONGEST_QUERY = 200
_MOST_WORDS = 8
_WHOLE, _START, _INSIDE, _ONE_SLIP, _TWO_SLIPS = 1.0, 0.9, 0.75, 0.65, 0.5
SURE = _INSIDE
"""The least quality of a match that needed no typing slip to be forgiven."""


def folded(name: str) -> str:
    """In lower-case Latin letters and digits, with one space between words."""
    return " ".join(re.findall(r"[a-z0-9]+", anyascii(name).lower().replace("'", "")))


def _letter_set(word: str) -> int:
    """A bit for each letter in it. Digits share the letters' bits."""
    return sum({1 << (ord(letter) % 32) for letter in word})


@dataclass(frozen=True)
class Matches:
    """One element for each item that matches, the best match first."""

    items: NDArray[np.intp]
    quality: NDArray[np.float64]
    """1 for the whole name, and less for a part of it or a slip."""
    is_sure: NDArray[np.bool_]
    name_indexes: NDArray[np.intp]


class NameIndex:
    """Every word of a query must be found in one name: whole, in part, or nearly."""

    def __init__(self, names_by_item: Iterable[Sequence[str]]) -> None:
        self.names: list[str] = []
        owners, lengths, word_counts = [], [], []
        word_indexes: list[int] = []
        vocabulary: dict[str, int] = {}
        for item, names in enumerate(names_by_item):
            # Reversed, so that of two spellings that fold alike the earlier is kept.
            spellings = {folded(name): name for name in reversed(names)}
            for key, name in reversed(spellings.items()):
                if key:
                    self.names.append(name)
                    owners.append(item)
                    lengths.append(len(key.replace(" ", "")))
                    word_counts.append(key.count(" ") + 1)
                    word_indexes += [vocabulary.setdefault(w, len(vocabulary)) for w in key.split()]
        self._owners, self._lengths = np.array(owners, np.intp), np.array(lengths, np.intp)
        self._word_indexes = np.array(word_indexes, np.intp)
        self._name_indexes = np.repeat(np.arange(len(self.names)), word_counts)
        self._words = list(vocabulary)
        self._text = "".join(f" {word}" for word in self._words) + " "
        self._word_offsets = np.cumsum([0, *(len(word) + 1 for word in self._words)])
        self._word_lengths = np.diff(self._word_offsets) - 1
        self._letter_sets = np.array(list(map(_letter_set, self._words)), np.uint32)
        self._initials = np.array([word[0] for word in self._words])

    def match(self, query: str) -> Matches:
        words = list(dict.fromkeys(folded(query[:LONGEST_QUERY]).split()))[:_MOST_WORDS]
        quality, worst = np.zeros(len(self.names)), np.zeros(len(self.names))
        if words and self.names:
            found = np.array([self._best_in_each_name(word) for word in words])
            letters = np.array([len(word) for word in words])
            worst = found.min(axis=0)
            if not worst.any() and len(words) > 1:
                # One word may be a stray, such as "the" or "museum", if the rest is the bulk.
                is_bulk = letters @ (found >= SURE) >= letters.sum() / 2
                worst = 0.1 * (is_bulk & ((found == 0).sum(axis=0) == 1))
            covered = np.minimum(letters @ (found > 0) / self._lengths, 1)
            quality = (worst > 0) * (letters @ found / letters.sum()) * (0.85 + 0.15 * covered)
        hits = np.flatnonzero(quality)
        hits = hits[np.argsort(-quality[hits], kind="stable")]
        hits = hits[np.sort(np.unique(self._owners[hits], return_index=True)[1])]
        return Matches(self._owners[hits], quality[hits], worst[hits] >= SURE, hits)

    def _best_in_each_name(self, word: str) -> NDArray[np.float64]:
        by_word = np.zeros(len(self._words))
        if len(word) >= 4 and not word.isdigit():
            one_slip, two_slips = self._slips(word, most=1 if len(word) < 8 else 2)
            by_word[two_slips], by_word[one_slip] = _TWO_SLIPS, _ONE_SLIP
        # Inside a word too, since German and Finnish join theirs: "kirkko" in "tuomiokirkko".
        if len(word) == 1:
            starting = np.flatnonzero(self._initials == word)
        else:
            offsets = np.array([each.start() for each in re.finditer(word, self._text)], np.intp)
            holding = np.searchsorted(self._word_offsets, offsets, side="right") - 1
            starting = holding[offsets == self._word_offsets[holding] + 1]
            if len(word) >= 3:
                by_word[holding] = _INSIDE
        by_word[starting] = np.where(self._word_lengths[starting] == len(word), _WHOLE, _START)
        uses = np.flatnonzero((by_word > 0)[self._word_indexes])
        best = np.zeros(len(self.names))
        np.maximum.at(best, self._name_indexes[uses], by_word[self._word_indexes[uses]])
        return best

    def _slips(self, word: str, most: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The words within one slip of it, and within `most`."""
        from rapidfuzz import process  # Most processes never search.
        from rapidfuzz.distance import OSA

        # A slip changes the length by one at most, and drops one letter and adds one at most.
        other_letters = np.bitwise_count(self._letter_sets ^ np.uint32(_letter_set(word)))
        is_close = (np.abs(self._word_lengths - len(word)) <= most) & (other_letters <= 2 * most)
        close = np.flatnonzero(is_close)
        words = [self._words[n] for n in close.tolist()]
        (slips,) = process.cdist([word], words, scorer=OSA.distance, score_cutoff=most)
        return close[slips <= 1], close[slips <= most]

"""When two spellings are one name."""

import re
import unicodedata
from functools import lru_cache

_MARKS = re.compile(r"[\W_]+")
_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\W_]+(?=\d)")
_WHOLE_LETTERS = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "æ": "ae", "œ": "oe", "þ": "th"})
"""Unicode parts no accent from these."""


def plain_letters(name: str) -> str:
    """In lower case, with each accent apart from its letter."""
    return unicodedata.normalize("NFKD", name).casefold().translate(_WHOLE_LETTERS)


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Names that differ only in letter case or spaces are one name."""
    return "".join(name.casefold().split())


@lru_cache(maxsize=4096)
def exposure_key(name: str) -> str:
    """Without accents or punctuation too, as two spellings would pass for two smaller exposures.

    Yet lot 1-12 is not lot 11-2.
    """
    parts = _BETWEEN_DIGITS.split(plain_letters(name))
    return "-".join([_MARKS.sub("", part) for part in parts]) or name_key(name)

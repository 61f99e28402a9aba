"""When two spellings are one name."""

import re
import unicodedata
from functools import lru_cache

_MARKS = re.compile(r"[\W_]+")
_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\W_]+(?=\d)")


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Names that differ only in letter case or spaces are one name."""
    return "".join(name.casefold().split())


@lru_cache(maxsize=4096)
def exposure_key(name: str) -> str:
    """Without accents or punctuation too, as two spellings would pass for two smaller exposures.

    Yet lot 1-12 is not lot 11-2.
    """
    parts = _BETWEEN_DIGITS.split(unicodedata.normalize("NFKD", name).casefold())
    return "-".join([_MARKS.sub("", part) for part in parts]) or name_key(name)

"""Remembers the annotated templates that the user gave, one workbook for each taxonomy, and what was read from it."""

import hashlib
import json
import os
from contextlib import suppress
from datetime import date
from functools import lru_cache
from pathlib import Path

import platformdirs

from ... import __version__
from ..._errors import InputError, MissingInput
from ..._output import drafted
from .annotated import built, extract
from .mapping import RELEASES, Dpm, taxonomy_name

_MAX_BYTES = 50_000_000
_PAGE = "https://www.eiopa.europa.eu/tools-and-data/supervisory-reporting-dpm-and-xbrl_en"


def dpm_folder() -> Path:
    return Path(os.environ.get("XLSOLV_DPM_FOLDER") or platformdirs.user_data_path("xlsolv", appauthor=False) / "dpm")


def _keep(name: str, content: bytes) -> None:
    """A folder that cannot be written only means that the workbook must be given again."""
    with suppress(OSError):
        dpm_folder().mkdir(parents=True, exist_ok=True)
        with drafted(dpm_folder() / name) as file:
            file.write(content)


@lru_cache(maxsize=3)
def _parsed(content: bytes) -> Dpm:
    name = f"{hashlib.sha256(content).hexdigest()[:32]}-{__version__}.json"
    with suppress(OSError, ValueError, LookupError, TypeError):
        return built(json.loads((dpm_folder() / name).read_bytes()))
    data = extract(content)
    try:
        dpm = built(data)
    except KeyError as error:
        raise ValueError(f"its contents list the table {error}, which it does not have") from error
    _keep(name, json.dumps(data).encode())
    return dpm


def remember_dpm(path: str | Path) -> Dpm:
    """Reads the workbook, and keeps a copy, so that the user's own may be moved."""
    path = Path(path)
    try:
        if path.stat().st_size > _MAX_BYTES:
            raise ValueError(f"it is over the limit of {_MAX_BYTES // 10**6} MB")
        content = path.read_bytes()
        dpm = _parsed(content)
    except OSError as error:
        raise InputError("dpm", f"{path} cannot be read: {error.strerror}") from error
    except ValueError as error:
        reason = f"{path} is not EIOPA's annotated templates in their table group arrangement: {error}"
        raise InputError("dpm", f"{reason}. They are at {_PAGE}") from error
    _keep(f"{dpm.published}.xlsx", content)
    return dpm


def forget_dpm() -> None:
    for pattern in ("????-??-??.xlsx", f"{'[0-9a-f]' * 32}-*.json"):
        for path in dpm_folder().glob(pattern):
            path.unlink()
    dpm_folder().rmdir()


def remembered(published: date) -> Dpm | None:
    try:
        return _parsed((dpm_folder() / f"{published}.xlsx").read_bytes())
    except (OSError, ValueError):
        return None


def needed(published: date, why: str, given: Dpm | None = None) -> Dpm:
    if dpm := given or remembered(published):
        if dpm.published == published:
            return dpm
        raise InputError("dpm", f"this workbook is of {taxonomy_name(dpm.published)}, but {_request(published, why)}")
    raise MissingInput("dpm", _request(published, why))


def _request(published: date, why: str) -> str:
    return (
        f"{why} needs EIOPA's annotated templates of {taxonomy_name(published)}. Download the workbook "
        f'"Annotated Templates template grouping" from {_PAGE} and give it once: on the sheet Filing of a closing, or'
        " as --dpm FILE on the command line"
    )


def release_on(reference_date: date) -> date | None:
    return next((day for day, release in RELEASES.items() if release.first <= reference_date <= release.last), None)


def dpm_for(reference_date: date, path: str | Path | None = None) -> Dpm:
    """The mapping that applies on a date. A taxonomy later than those we know is taken on the user's word."""
    given = remember_dpm(path) if path else None
    if given and max(RELEASES) < given.published <= reference_date:
        return given
    if (published := release_on(reference_date)) is None:
        oldest = RELEASES[min(RELEASES)]
        reason = f"{reference_date} is too early: xlsolv writes taxonomy {oldest.version} or later, from {oldest.first}"
        raise InputError("reference_date", reason)
    return needed(published, f"XBRL for {reference_date}", given)

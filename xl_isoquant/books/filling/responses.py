"""Peaks into the templates of one compound, sorted into standards, QCs and samples."""

from collections.abc import Sequence

from xl_isoquant.books.filling.compound import quantifiers
from xl_isoquant.books.filling.draft import Draft, listing, name_key
from xl_isoquant.books.filling.entries import check_unit
from xl_isoquant.books.filling.lists import of_the_method
from xl_isoquant.books.filling.peaks import Peak, nominal_column, read_peaks
from xl_isoquant.cells.text import quoted
from xl_isoquant.cells.values import Cell
from xl_isoquant.labfiles.grid import as_text
from xl_isoquant.labfiles.numbers import NOT_DETECTED
from xl_isoquant.labfiles.table import Table
from xl_isoquant.labfiles.tidy import tidy_titles
from xl_isoquant.sheets.blocks import EXCLUDE
from xl_isoquant.sheets.inputs import Row

STANDARD, QC = "standard", "qc"
_TYPES = {"sample": "sample", "blank": "blank", QC: "QC", "": None}


def take_calibration(draft: Draft, tables: Sequence[Table]) -> None:
    _check_units(draft, tables, "standards", "nominal")
    peaks = quantifiers(draft, read_peaks(draft, tables, "standards", ["sample"]))
    listed = _take_listed_standards(draft)
    standards, samples = [], []
    for peak in peaks:
        row = _areas(peak)
        if name_key(peak.sample) in listed:
            standards.append(row | {"nominal": listed[name_key(peak.sample)]["nominal"]})
        elif _type(peak) == STANDARD:
            standards.append(row | {"nominal": peak.nominal})
            if not peak.tidy.get("type"):
                draft.note(
                    "With no sample types, rows of known concentration are standards, the rest samples."
                )
            if peak.tidy.get("dilution") not in (None, 1):
                draft.note("The standards' dilution factors are not used: give concentrations as injected.")
        else:
            expected = peak.nominal if _type(peak) == QC else None
            samples.append(
                row
                | {"type": _TYPES[_type(peak)], "nominal": expected, "dilution": peak.tidy.get("dilution")}
            )
    measured = {name_key(peak.sample) for peak in peaks}
    draft.add("standards", [*standards, *(row for name, row in listed.items() if name not in measured)])
    draft.add("samples", samples)


def _take_listed_standards(draft: Draft) -> dict[str, Row]:
    """Standards that another file gave with no areas. They say which of the injections are standards."""
    rows = draft.inputs.tables.get("standards", [])
    if not all(row.get("sample") and "nominal" in row and "area" not in row for row in rows):
        return {}
    return {name_key(as_text(row["sample"])): row for row in draft.inputs.tables.pop("standards", [])}


def take_limits(draft: Draft, tables: Sequence[Table]) -> None:
    """Standards are the calibration study. Blanks, and the others of known concentration, test recovery."""
    _check_units(draft, tables, "standards", "nominal")
    peaks = quantifiers(draft, read_peaks(draft, tables, "standards", ["sample"]))
    unknown = [peak for peak in peaks if _type(peak) not in (STANDARD, QC, "blank") and not peak.nominal]
    if len(unknown) == len(peaks):
        raise peaks[0].refusal("no injection has a known concentration. Add that column to the export.")
    if unknown:
        draft.note(f"Left out, as they have no known concentration: {listing(p.sample for p in unknown)}.")
    for peak in (peak for peak in peaks if peak not in unknown):
        nominal = 0.0 if _type(peak) == "blank" else peak.nominal
        draft.add("standards" if _type(peak) == STANDARD else "spikes", [_areas(peak) | {"nominal": nominal}])
    if any(_type(peak) == "blank" for peak in peaks):
        draft.note("The blanks are in the recovery study. Move any that belong to the calibration.")


def take_budget(draft: Draft, tables: Sequence[Table]) -> None:
    """The calibrators, and the one sample that the budget is for."""
    peaks = quantifiers(draft, read_peaks(draft, tables, "standards", ["sample", "sd"]))
    solutions = set(map(name_key, draft.names("solutions", "name")))
    standards = [p for p in peaks if name_key(p.sample) in solutions or _type(p) == STANDARD]
    rows = [_areas(peak) | {"sd": peak.own.get("sd")} for peak in standards]
    draft.add("standards", of_the_method(draft, "standards", rows, tables[0].grid.name))
    others, wanted = [peak for peak in peaks if peak not in standards], draft.choices.sample
    chosen = [peak for peak in others if not wanted or name_key(peak.sample) == name_key(wanted)]
    if len(chosen) == 1:
        if chosen[0].excluded:
            draft.note(f"The sample {chosen[0].sample} is used, though it is {chosen[0].excluded}.")
        draft.inputs.fields |= {
            "sample_area": chosen[0].area,
            "sample_istd_area": chosen[0].tidy.get("istd_area"),
        }
        draft.inputs.fields["subject"] = draft.field("subject") or chosen[0].sample
    elif others or wanted:
        raise peaks[0].refusal(
            "a budget is for one injection of one sample. Name it with --sample; the files have: "
            f"{', '.join(peak.sample for peak in others) or 'only calibrators'}."
        )


def _areas(peak: Peak) -> Row:
    return {
        "sample": peak.sample or None,
        "area": peak.area,
        "istd_area": peak.tidy.get("istd_area"),
        EXCLUDE: peak.excluded,
    }


def take_validation(draft: Draft, tables: Sequence[Table]) -> None:
    """Standards calibrate and QCs validate. With no column for the series, each file is one."""
    _check_units(draft, tables, "standards", "conc")
    peaks = quantifiers(draft, read_peaks(draft, tables, "standards", ["series", "matrix"]))
    rows: dict[str, list[Row]] = {STANDARD: [], QC: []}
    for peak in _of_types(draft, peaks, STANDARD, QC):
        row = {
            "series": peak.own.get("series") or peak.tidy["file"],
            "response": response(draft, peak),
            EXCLUDE: peak.excluded,
        }
        own = (
            {"nominal": peak.nominal}
            if _type(peak) == QC
            else {"conc": peak.nominal, "matrix": peak.own.get("matrix")}
        )
        rows[_type(peak)].append(row | own)
    draft.add("standards", rows[STANDARD])
    draft.add("validation", rows[QC])


def take_recoveries(draft: Draft, tables: Sequence[Table]) -> None:
    """The QCs, with the concentrations that the instrument's software found and expected."""
    rows: list[Row] = []
    peaks = read_peaks(draft, tables, "recoveries", [])
    for peak in _of_types(draft, [p for p in peaks if p.role in ("", "quantifier")], QC):
        amounts = {
            "found": _found(peak),
            "added": peak.tidy.get("nominal"),
        }
        rows.append(
            {
                "sample": peak.sample,
                "analyte": peak.compound,
                "level": peak.tidy.get("level"),
                EXCLUDE: peak.excluded,
            }
            | amounts
        )
    draft.add("recoveries", of_the_method(draft, "recoveries", rows, tables[0].grid.name))
    draft.note("On Data, add what each QC's matrix held before spiking: 0 if nothing.")


def take_weighings(draft: Draft, tables: Sequence[Table]) -> None:
    """The samples, with the concentrations that the instrument's software found."""
    peaks = [
        p for p in read_peaks(draft, tables, "weighings", ["mass", "volume"]) if p.role in ("", "quantifier")
    ]
    rows = [
        {"sample": p.sample, "analyte": p.compound, "conc": _found(p), EXCLUDE: p.excluded} | p.own
        for p in _of_types(draft, peaks, "sample", "")
    ]
    draft.add("weighings", of_the_method(draft, "weighings", rows, tables[0].grid.name))
    unit = draft.form.tables["weighings"]["conc"].unit
    draft.note(f"The export's concentrations are taken to be in {unit}. Make sure that they are.")


def _found(peak: Peak) -> Cell:
    if "conc" not in peak.tidy:
        raise peak.refusal("the template needs the concentration found. Add that column to the export.")
    return NOT_DETECTED if peak.tidy["conc"] is None else peak.tidy["conc"]


def response(draft: Draft, peak: Peak) -> Cell:
    """The area or, with an internal standard, the ratio of the two, for a template that takes one number."""
    istd = peak.tidy.get("istd_area")
    if istd is None or not isinstance(peak.area, float):
        return peak.area
    draft.note("Each response is the area divided by the internal standard's area.")
    return peak.area / istd if isinstance(istd, float) and istd > 0 else "no internal standard"


def _of_types(draft: Draft, peaks: Sequence[Peak], *types: str) -> list[Peak]:
    wanted = " or ".join(filter(None, types)).replace(QC, "QC")
    if not (kept := [peak for peak in peaks if _type(peak) in types]):
        raise peaks[0].refusal(
            f"no injection is of the type {wanted}. Export the sample types, or use a plain table."
        )
    if others := [peak.sample for peak in peaks if _type(peak) not in types]:
        draft.note(f"Left out, as they are no {wanted}: {listing(others)}.")
    return kept


def _type(peak: Peak) -> str:
    """With no column for the type, an injection of known concentration is a standard."""
    word = as_text(peak.tidy.get("type")) or (STANDARD if peak.nominal is not None else "")
    if word not in (STANDARD, *_TYPES):
        raise peak.refusal(f"the type {quoted(word)} is not known. Write standard, QC, blank or sample.")
    return word


def _check_units(draft: Draft, tables: Sequence[Table], target: str, column: str) -> None:
    for table in tables:
        if title := tidy_titles(table).get(nominal_column(table)):
            check_unit(draft, table, title, draft.form.tables[target][column])

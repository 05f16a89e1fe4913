"""The sheet Audit: each set's mean, precision and u(c) from its recoveries."""

from xl_isoquant.sheets import OK, Book, Sheet, Step
from xl_isoquant.steps.nordtest import DECIMALS, from_recoveries
from xl_isoquant.templates.recovery.audit_outliers import audit_outliers
from xl_isoquant.templates.recovery.audit_recoveries import SPIKES, audit_recoveries
from xl_isoquant.templates.recovery.audit_references import audit_references
from xl_isoquant.templates.recovery.audit_spike import audit_spike
from xl_isoquant.templates.recovery.sources import SET, SET_NAME, of_line, set_rows

_IN_USE, _HAS_RESULT = '[@name]<>""', '[@own.n]<>""'


def audit(book: Book) -> None:
    rows = set_rows(book.rows)
    _precision(book.audit, rows)
    _budget(book.audit, rows)
    sheet = book.audit
    for name, declare in (
        ("recoveries", audit_recoveries),
        ("outliers", audit_outliers),
        ("spike", audit_spike),
        ("references", audit_references),
    ):
        declare(book, sheet := book.add_sheet(f"Audit {name}", after=sheet))


def _precision(sheet: Sheet, rows: int) -> None:
    u_rw = 'IF([@status.controlled]="no",[@rsd],IF([@status.pairs]>0,[@own_pair.u_rw],[@status.control]))'
    sd = f"SQRT({SPIKES.total('scatter')}/([@n]-1))"
    outside = f'COUNTIFS([qc.counted],{SET},[each_qc.outside],"yes")'
    sheet.heading(
        "Mean recovery and precision",
        "A set is one analyte at one level by one method. Each Σ runs over the values that the set keeps, "
        "which are on Audit recoveries.",
    )
    sheet.table(
        "own",
        rows,
        SET_NAME,
        SPIKES.count("Recoveries kept", f'[@status.usable]="{OK}"'),
        Step("rejected", "Outliers", "[@hampel.n]-[@n]", symbol="outliers", check="[@wanted.rejected]"),
        Step("outside", "Outside the limits", outside, symbol="n_out", check="[@wanted.outside]"),
        SPIKES.term("mean", "Mean recovery", f"{SPIKES.total('kept')}/[@n]", "mean"),
        Step("sd", "Standard deviation", sd, when="N([@n])>1", unit="%", format=DECIMALS, symbol="s"),
        SPIKES.term(
            "rsd",
            "Relative standard deviation",
            "100*[@sd]/ABS([@mean])",
            "RSD",
            'AND([@sd]<>"",ABS(N([@mean]))>1E-10)',
        ),
        Step(
            "u_rw",
            "Uncertainty from precision",
            u_rw,
            when=_IN_USE,
            unit="%",
            format=DECIMALS,
            symbol="u(Rw)",
        ),
        when=_HAS_RESULT,
    )


def _budget(sheet: Sheet, rows: int) -> None:
    def of_spike(name: str, label: str, symbol: str) -> Step:
        return Step(
            name, label, of_line(f"own_spike.{name}"), when=_IN_USE, unit="%", format=DECIMALS, symbol=symbol
        )

    sheet.heading("Uncertainty from recoveries", "u(conc) and u(vol) come from Audit spike.")
    sheet.table(
        "own_qc",
        rows,
        SET_NAME,
        SPIKES.term("u_rw", "Uncertainty from precision", "[@own.u_rw]", "u(Rw)"),
        of_spike("u_conc", "Uncertainty of the spike's concentration", "u(conc)"),
        of_spike("u_vol", "Uncertainty of the spike's volume", "u(vol)"),
        *from_recoveries(SPIKES, "[@own.n]", "[@u_conc]", "[@u_vol]", "[@u_rw]"),
        when=_HAS_RESULT,
    )

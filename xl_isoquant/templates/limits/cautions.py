"""The line Cautions: each of the `doubts` with its cure, and the add-in's warnings."""

from xl_isoquant.sheets import Book, Step
from xl_isoquant.sheets.formulas import literal
from xl_isoquant.templates.limits import doubts
from xl_isoquant.templates.limits.inputs import ALWAYS
from xl_isoquant.templates.limits.studies import CURVES, RANGES, RECOVERY, STUDIES, Study, din_line


def cautions(book: Book) -> None:
    recovery, line = RECOVERY.curve(book), din_line(book)
    _declare(book, "Recovery study", doubts.of_spikes())
    for study, span in CURVES:
        _declare(book, study.title(span), doubts.of_curve(study.curve(book, span), span))
    _declare(book, RECOVERY.title("low"), doubts.of_recovery_band())
    for study in STUDIES:
        _declare(book, _hubaux_vos(study), doubts.of_hubaux_vos(study.curve(book)))
    _declare(book, "LCMRL", doubts.of_lcmrl(recovery))
    _declare(book, "MDL", doubts.of_mdl())
    _declare(book, "Limits", doubts.against_din(book), f'AND([din_given]="{ALWAYS}",[din_decision]<>"")')
    _declare(book, "DIN 32645 detection limit", doubts.of_din(line, "detection"), '[din_left_out]=""')
    _warnings(book)


def _hubaux_vos(study: Study) -> str:
    return f"Hubaux-Vos limit, {study.kind}"


def _declare(book: Book, about: str, reasons: list[doubts.Doubt], when: str = "") -> None:
    for condition, finding, cure in reasons:
        words = f"{about}: {finding}. "
        message = f"={literal(words)}&{cure[1:]}" if cure.startswith("=") else words + cure
        book.caution(about, f"AND({when},{condition})" if when else condition, message)


def _of_limit(book: Book, call: str, about: str, name: str) -> None:
    """Gives the Report the field `<name>_line`, in place of `<name>_remark`."""
    remark, warned = f"[{name}_remark]", f"[{name}_warned]"
    said = f'OR(LEFT({remark},7)="Caution",LEFT({remark},8)="No limit")'
    book.warnings_of(call, about, unless=said)
    words = f'IF(OR({said},[{call}.warning]=""),"","Caution: see the line Cautions.")'
    book.checks.fields(
        Step(f"{name}_warned", f"{about}: from the add-in", words, text=True, from_core=True),
        Step(f"{name}_line", about, f'IF({warned}="",{remark},{warned})', text=True),
    )


def _warnings(book: Book) -> None:
    """The cells have a twin of each of the add-in's warnings. One gets through only where they are silent."""
    for study, span in CURVES:
        fit, title = study.curve(book, span), study.title(span)
        explained = fit('OR([~doubt]<>"",[~flaw]<>"OK")')
        book.warnings_of(f"{fit.name}_fit", title, unless=explained)
        book.warnings_of(f"{fit.name}_band", title, general_unless=explained)
    book.checks.heading("The remarks on the Report", "Each is the cells' own, unless only the add-in warns.")
    for study in STUDIES:
        _of_limit(book, f"{study.name}_low_detection", _hubaux_vos(study), f"{study.name}_low_hv")
    _of_limit(book, "reporting", "LCMRL", "rec_low_lcmrl")
    _of_limit(book, "method_limit", "MDL", "mdl")
    # This call also warns of its Hubaux-Vos limit, which is not reported. The rest are `against_din`.
    book.warnings_of("din_limits", "DIN 32645", unless="TRUE")
    for span in RANGES:
        # Blanks and the highest spikes scatter beyond the standards; Input names a level that lies beyond
        # them. The warnings of the curve are those of its own call.
        book.warnings_of(f"read_{span}", "The spikes", unless="TRUE")

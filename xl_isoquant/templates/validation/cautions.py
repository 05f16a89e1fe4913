"""The reasons to doubt the profile: the calibration's, which bear on every level, then each level's."""

from xl_isoquant.core.accuracy_profile import NOTABLE_BIAS
from xl_isoquant.core.series_calibration import NOTABLE_MISFIT, POOLED_SIGNIFICANCE
from xl_isoquant.functions.tolerance import SUMMARY_SERIES
from xl_isoquant.sheets import COMPLETE, Book, Sheet, Step, and_more, first_that_holds, once
from xl_isoquant.steps.doubts import Doubt, add_doubts
from xl_isoquant.steps.rounding import as_text
from xl_isoquant.templates.validation.inputs import BEST, LEVELS
from xl_isoquant.templates.validation.report import UNIT

_BEYOND_STANDARDS = 0.1  # how far a level may lie outside the calibration standards
_CHECK = "Check it for a typing error."


def cautions(book: Book) -> None:
    book.aliases["shown_cautions"] = "cautions"
    _levels(book.checks)
    _stray_results(book)
    add_doubts(book, "calibration_doubt", "Doubts of the calibration", _calibration(), "SUM([fit.count])>0")
    _bias(book)
    for column, label, message in (
        (
            "outside",
            "A level outside the standards",
            "A level lies outside the range of the calibration standards. Check the units, or add standards.",
        ),
        (
            "identical",
            "Identical replicates",
            "A level has identical replicates, which may have been rounded. Give all their digits.",
        ),
        ("two_series", "Two series", "A level has only two series, so its limits are rough. Add a third."),
    ):
        book.caution(label, f"COUNT([level_doubt.{column}])>0", message)
    _core_warnings(book)


def _levels(sheet: Sheet) -> None:
    def flag(name: str, label: str, condition: str) -> Step:
        return Step(name, f"Level, if {label}", f'IF({condition},[#],"")')

    nominal, bias = "[@level.nominal]", "ABS([@reported.bias_pct])"
    biased = f"{bias}>MAX([@interval.expanded_pct],MIN({NOTABLE_BIAS},[@level.limit]/2))"
    low, high = (
        f"{1 - _BEYOND_STANDARDS:g}*MAX([fit.lowest])",
        f"{1 + _BEYOND_STANDARDS:g}*MIN([fit.highest])",
    )
    remarks = first_that_holds(
        ('[@furthest.stray]<>""', '="check row "&[@furthest.stray]'),
        ('[calibration_doubt]<>""', "=[calibration_doubt]"),
        ('[@biased]<>""', "bias exceeds U"),
        ('[@outside]<>""', "extrapolated"),
        ('[@identical]<>""', "equal replicates"),
        ('[@two_series]<>""', "only two series"),
        otherwise="",
    )
    sheet.heading("Doubts of each level")
    sheet.table(
        "level_doubt",
        LEVELS,
        flag("biased", "its bias exceeds U", f'IF([@interval.expanded_pct]="",FALSE,{biased})'),
        flag(
            "outside",
            "it is outside the standards",
            f'AND(SUM([fit.count])>0,[model]<>"origin",OR({nominal}<{low},{nominal}>{high}))',
        ),
        flag("identical", "its replicates are identical", "[@main_anova.ms_within]=0"),
        flag("two_series", "it has two series", "[@level.p]=2"),
        Step("remark", "The gravest doubt", remarks, text=True, width=24),
        when=f'{nominal}<>""',
    )


def _may_have_decided() -> str:
    return f'IF([response_function]="{BEST}"," It may have decided which function ranks best.","")'


def _stray_results(book: Book) -> None:
    count = "COUNT([furthest.stray])"
    more = and_more(count)
    book.caution(
        "A mistyped validation standard",
        f"{count}>0",
        f'="Data, row "&MIN([furthest.stray])&{more}&": this result lies far from the others of its level. '
        f'{_CHECK}"&{_may_have_decided()}',
    )


def _calibration() -> list[Doubt]:
    bent = once("Series that bend", 'COUNTIF([fit_try.bent],"yes")')
    unfit = (
        f"AND(2*N([series_unfit])>[series_tested],N([pooled_p])<{POOLED_SIGNIFICANCE},"
        f"N([largest_misfit])>{NOTABLE_MISFIT})"
    )
    return [
        Doubt(
            "stray",
            "A mistyped calibration standard",
            '[stray_standard]<>""',
            "check a standard",
            '="Data calibration, row "&[stray_standard]&": this standard lies far from the others of its '
            f'series. {_CHECK}"&{_may_have_decided()}',
        ),
        Doubt(
            "bend",
            "A line through standards that bend",
            f"2*{bent}>=COUNT([fit.lowest])",
            "standards bend",
            f'="The calibration standards bend in "&{bent}&" of "&COUNT([fit.lowest])&" series, as when a '
            'detector saturates. Narrow the range, or choose a quadratic in place of the straight line."',
        ),
        Doubt(
            "unfit",
            "Lack of fit",
            unfit,
            "lack of fit",
            '="The function "&[function]&" lacks fit in "&[series_unfit]&" of "&[series_tested]&" series, '
            'and misses a level by "&FIXED([largest_misfit],0,TRUE)&" %. Check the standards, or choose '
            'another function."',
        ),
    ]


def _bias(book: Book) -> None:
    count, first = "COUNT([level_doubt.biased])", "MAX(1,MIN([level_doubt.biased]))"
    bias, expanded, with_bias = (
        f"FIXED(ABS(INDEX([{column}],{first})),1,TRUE)"
        for column in ("reported.bias_pct", "interval.expanded_pct", "interval.expanded_with_bias_pct")
    )
    level = f"{as_text(f'INDEX([level.nominal],{first})', 4)}&{UNIT}"
    more = and_more(count)
    way = f'IF(INDEX([reported.bias_pct],{first})<0,"low","high")'
    book.caution(
        "A bias beyond U",
        f"{count}>0",
        f'="At "&{level}&{more}&", results are "&{bias}&" % too "&{way}&". U of "&{expanded}&" % leaves that '
        f'bias out. Remove the bias, or report U with bias, which is "&{with_bias}&" %."',
    )


def _core_warnings(book: Book) -> None:
    def named_row(call: str) -> str:
        """The kit has its own caution for a series that is called Mean or Total."""
        return f'ISNUMBER(FIND("{SUMMARY_SERIES}",[{call}.general_warning#1]))'

    book.warnings_of(
        "profile",
        "The profile",
        unless=f'OR([@level_doubt.remark]<>"",[input_state]<>"{COMPLETE}")',
        general_unless=named_row("profile"),
    )
    book.warnings_of("fits", "The curves", general_unless=f'OR([calibration_doubt]<>"",{named_row("fits")})')
    # A bend of found against introduced is a bias that changes with the level, which the profile judges.
    book.warnings_of("linearity", "Found against introduced", unless="TRUE")
    # Its general warnings are those of the profile and of the curves.
    book.warnings_of(
        "ranking",
        "The ranking",
        "[functions.name]",
        unless=f'[response_function]<>"{BEST}"',
        general_unless="TRUE",
    )
    # Half of the results at the lowest or highest standard are extrapolated. Their level is judged above.
    book.warnings_of(
        "other_back",
        "The other kind of standard",
        unless='[@other_back.conc]<>""',
        general_unless="[other_back.general_warning#1]=[fits.general_warning#1]",
    )
    for repeats_those in ("back", "valid", "other_valid", "matrix"):
        book.warnings_of(repeats_those, "", unless="TRUE")

"""The sheet Checks: which rows can be used, and how far the calculation can go."""

from dataclasses import replace

from xl_isoquant.sheets import (
    COUNT,
    EXCLUDED,
    NON_NEGATIVE,
    POSITIVE,
    Book,
    Step,
    faulty,
    filled,
    first_fault,
    optional,
    row_state,
)
from xl_isoquant.steps import responses
from xl_isoquant.steps.coverage.settings import CERTIFICATE_FACTOR
from xl_isoquant.steps.responses import HAS_ISTD, LEFT_OUT
from xl_isoquant.templates.budget.inputs import (
    BETWEEN_RUNS,
    CONVENTION,
    DEVICES,
    EXPANSION,
    OWN_SCATTER,
    PRECISION,
    QC_LEVELS,
    RESULTS_IN_RUN,
    SHAPE,
    SOLUTIONS,
)
from xl_isoquant.templates.budget.results import curve

_TOO_UNCERTAIN = "its uncertainty is above 20 %, so check the unit"
_ENTRY_AT_FAULT = ('[@entries]<>"OK"', "=[@entries]")
_USABLE = Step("usable", "Row, if it can be used", "[#]", when='[@state]="OK"')


def checks(book: Book) -> None:
    for part in (_progress, _devices, _solutions, _calibrators, _runs):
        part(book)


def _progress(book: Book) -> None:
    has_istd = f'IF({filled("[standards.istd_area]")}+LEN([sample_istd_area])>0,"yes","no")'
    has_areas = f"AND(ISNUMBER([sample_area]),IF({HAS_ISTD},{POSITIVE.accepts('[sample_istd_area]')},TRUE))"
    diluted = f"AND(COUNT([sample_row],[diluent_row])=2,{optional(COUNT, '[diluent_times]')})"
    readable = f"AND({curve(book).ready},N([curve_df])>0,N([curve_direction])<>0,[has_areas])"
    options = (
        CONVENTION.accepts("[convention]"),
        PRECISION.accepts("[precision]"),
        OWN_SCATTER.accepts("[own_scatter]"),
    )
    precise = f"IF({BETWEEN_RUNS},[several_runs],[pooled])"
    ready = f"AND({precise},ISNUMBER([u_dilution]),[settings_valid],{','.join(options)})"
    book.checks.heading("How far can the calculation go?")
    book.checks.fields(
        replace(responses.uses_istd("standards"), formula=has_istd),
        Step("undiluted", "Is the sample undiluted?", '[sample_device]&[diluent_device]&[diluent_times]=""'),
        Step("diluted", "Can its dilution be worked out?", diluted),
        Step("has_areas", "Are the sample's areas there?", has_areas),
        Step("readable", "Can it be read off the line?", readable),
        Step("measured", "Is the result above zero?", "N([sample_conc])>0"),
        Step("qc_count", "How many QC levels are there?", "COUNT([run.first])"),
        Step("pooled", "Is there a repeatability?", f"AND([measured],[qc_count]>0,[qc_count]<={QC_LEVELS})"),
        Step("several_runs", "Is there an intermediate precision?", "AND([pooled],MIN([anova.runs])>1)"),
        Step("ready", "Can the budget be made?", f"IFERROR({ready},FALSE)"),
    )


def _devices(book: Book) -> None:
    volume, tolerance, shape, k, sd, expansion = (
        f"[@devices.{name}]"
        for name in ("volume", "tolerance", "distribution", "k", "repeatability", "expansion")
    )
    in_use = f"{filled('[@devices.name:expansion]')}>0"
    named = first_fault(
        ('TRIM([@devices.name])=""', "give its name"),
        ("MATCH([@device_link.key],[device_link.key],0)<[#]", "a row above has the same name"),
        (f"NOT({POSITIVE.accepts(volume)})", "type its volume as a number above zero"),
        (f"NOT({NON_NEGATIVE.accepts(tolerance)})", "type its certificate's uncertainty or its tolerance"),
        (f"NOT({SHAPE.accepts(shape)})", "choose its distribution"),
    )
    entries = first_fault(
        ('[@basics]<>"OK"', "=[@basics]"),
        (
            f'AND({shape}="normal",NOT({CERTIFICATE_FACTOR.accepts(k)}))',
            "give the certificate's k, from 1 to 20",
        ),
        (f'AND({shape}<>"normal",{k}<>"")', "only a normal distribution has a k, so clear the k"),
        (f"NOT({optional(NON_NEGATIVE, sd)})", "type its repeatability as a number, or leave it empty"),
        (f"NOT({optional(EXPANSION, expansion)})", "type an expansion from 0 to 0.01, or leave it empty"),
        (
            f"AND(N({expansion})>0,NOT({NON_NEGATIVE.accepts('[temperature]')}))",
            "it has an expansion, so give the temperature range on Method",
        ),
    )
    book.checks.heading("Each pipette and flask", "The rows are those of Method glassware.")
    book.checks.table(
        "device_state",
        DEVICES,
        Step("basics", "Its name, volume and certificate", named, text=True),
        Step("entries", "All its entries", entries, text=True),
        *row_state(in_use, _ENTRY_AT_FAULT, ("[@device.u]>[@device.volume]/5", _TOO_UNCERTAIN)),
        _USABLE,
        when=in_use,
    )
    book.problem(
        "Any solution",
        f"{filled('[solutions.name:times]')}=0",
        "List the pipettes and flasks on Method glassware, and the solutions on Method solutions.",
    )
    book.problem_in("Each pipette and flask", "device_state", "Method glassware, row")


def _solutions(book: Book) -> None:
    name, certified, expanded, k, flask, diluent, times = (
        f"[@solutions.{name}]" for name in ("name", "certified", "expanded", "k", "flask", "diluent", "times")
    )
    in_use = f"{filled('[@solutions.name:times]')}>0"
    certificate = POSITIVE.accepts(certified), NON_NEGATIVE.accepts(expanded), CERTIFICATE_FACTOR.accepts(k)
    entries = first_fault(
        (f'OR(TRIM({name})="",TRIM({name})="-")', "give its name"),
        ("MATCH([@link.key],[link.key],0)<[#]", "a row above has the same name"),
        (
            f"[@stock]=({filled('[@solutions.parent:times]')}>0)",
            "give either a stock's certificate or what the solution is made from",
        ),
        (
            f"AND([@stock],NOT(AND({','.join(certificate)})))",
            "give the stock's concentration, its expanded uncertainty and its k",
        ),
        (f"IF([@stock],{expanded}/{k}>{certified}/5,FALSE)", _TOO_UNCERTAIN),
    )
    aliquot, volume = (f"INDEX([device.volume],[@link.{row}])" for row in ("pipette", "vessel"))
    state = row_state(
        in_use,
        _ENTRY_AT_FAULT,
        ("[@stock]", "OK"),
        ('[@link.parent]=""', "it must be made from a solution above it"),
        ('INDEX([..^state],[@link.above])<>"OK"', "correct the solution that it is made from"),
        (f'({flask}="")=({diluent}="")', "choose either a flask or a pipette for the diluent"),
        (
            "COUNT([@link.pipette:vessel])<2",
            "its pipette or flask is not on Method glassware, or has a fault",
        ),
        (
            f'IF({flask}="",NOT({optional(COUNT, times)}),{times}<>"")',
            "Times must be a whole number, and is only for a diluent",
        ),
        (
            f'AND({flask}<>"",{aliquot}>{volume})',
            "the aliquot is larger than the flask, so use one unit for both",
        ),
    )
    book.checks.heading("Each solution", "The rows are those of Method solutions.")
    book.checks.table(
        "solution_state",
        SOLUTIONS,
        Step("stock", "Is it a stock?", f"{filled('[@solutions.certified:k]')}>0"),
        Step("entries", "Its name and certificate", entries, text=True),
        *state,
        _USABLE,
        when=in_use,
    )
    book.problem_in("Each solution", "solution_state", "Method solutions, row")
    book.problem(
        "The sample's dilution",
        '[u_dilution]=""',
        "Method: choose both pipettes for the sample's dilution, or leave all three cells empty.",
    )


def _calibrators(book: Book) -> None:
    faults = [
        ('[@point_link.solution]=""', "its solution is not on Method solutions, or has a fault there"),
        *responses.area_faults("standards"),
        (f"NOT({optional(NON_NEGATIVE, '[@standards.sd]')})", "the SD must be zero or a positive number"),
    ]
    state = responses.state("standards", "sd", faults)
    book.checks.heading("Each calibrator", "The rows are those of Data.")
    book.checks.table("standard_state", book.rows["standards"], state, faulty(EXCLUDED))
    book.problem(
        "Any calibrator", f"{filled('[standards.sample:sd]')}=0", "Data: paste the calibrators' areas."
    )
    book.problem_in("Each calibrator", "standard_state", "Data, calibrator", cure=LEFT_OUT)
    no_line = f"AND([curve_count]>0,NOT({curve(book).ready}))"
    book.problem("The line", no_line, '="There is no line: "&[curve_state]&"."')
    book.problem("Its slope", '[curve_direction]&""="0"', "The line is flat: check the calibrators.")
    book.problem(
        "Its degrees of freedom",
        '[curve_df]&""="0"',
        "Data: the line needs at least three calibrators to have an uncertainty.",
    )
    book.problem(
        "The internal standard",
        f'AND({HAS_ISTD},[sample_istd_area]="")',
        "Data: give the area of the sample's internal standard.",
    )
    book.problem(
        "The result's sign",
        "AND([readable],NOT([measured]))",
        "The result is not above zero, so it has no budget of relative uncertainties.",
    )
    book.problem(
        "The result's range",
        "IF([measured],OR([sample_conc]<[curve_lowest],[sample_conc]>[curve_highest]),FALSE)",
        "The result is outside the range of the calibrators, so it is extrapolated.",
    )


def _runs(book: Book) -> None:
    nominal, mean, sd, n = (f"[@qc.{name}]" for name in ("nominal", "mean", "sd", "n"))
    state = row_state(
        f"{filled('[@qc.nominal:n]')}>0",
        ('[@qc.exclude]<>""', EXCLUDED),
        (
            f"NOT(AND({POSITIVE.accepts(nominal)},{POSITIVE.accepts(mean)}))",
            "give a level and a mean above zero",
        ),
        (f"NOT({NON_NEGATIVE.accepts(sd)})", "give its standard deviation"),
        (f"NOT({RESULTS_IN_RUN.accepts(n)})", "give its number of results, which must be 2 or more"),
    )[0]
    book.checks.heading("Each QC run", "The rows are those of Data QC.")
    book.checks.table("run_state", book.rows["qc"], state, faulty(EXCLUDED))
    book.problem("Any QC run", "COUNT([run.n],[run_state.faulty])=0", "Data QC: give the QC runs.")
    book.problem_in("Each QC run", "run_state", "Data QC, row", cure=LEFT_OUT)
    book.problem(
        "The number of QC levels",
        f"[qc_count]>{QC_LEVELS}",
        f"Data QC: there are more than {QC_LEVELS} levels. Give each run its nominal level, not its mean.",
    )
    book.problem(
        "The number of runs",
        f"AND({BETWEEN_RUNS},[pooled],NOT([several_runs]))",
        "Data QC: a level next to the result has only one run. The intermediate precision needs runs from at "
        "least two days.",
    )

"""Weighings sorted to their samples, and each sample's u(C). Results and Audit each do their own."""

from xl_isoquant.sheets import Sheet, Step, faulty, first_that_holds, key
from xl_isoquant.templates.purity.inputs import LEVELS, REFERENCE_PURITY


def level_table(sheet: Sheet, side: str) -> None:
    sound = "IF(COUNT([@levels.conc:u_conc])=2,AND([@levels.conc]>0,[@levels.u_conc]>=0),FALSE)"
    same = "SUMPRODUCT(([key]=[@key])*([conc]=[@conc]))"
    sheet.heading("The validated levels", "Row for row beside Method.")
    sheet.table(
        f"{side}_levels",
        LEVELS,
        Step("key", "Analyte, as a key", f'IFERROR({key("[@levels.analyte]")},"?")', text=True),
        Step("number", "Its first row", "MATCH([@key],[key],0)"),
        Step("conc", "Concentration", f'IF({sound},[@levels.conc],"")', unit="mg/mL"),
        Step("u_conc", "u(C)", 'IF([@conc]="","",[@levels.u_conc])', unit="mg/mL"),
        Step("faulty", "Row, if it cannot be used", f'IF(OR([@conc]="",[@key]="¦",{same}>1),[#],"")'),
        Step("stopped", "Analyte that it stops", 'IF([@faulty]="","",[@number])'),
        when="COUNTA([@levels.analyte:u_conc])>0",
    )


def portion_steps() -> list[Step]:
    """The first columns of a table with a row per weighing, which is blank where `state` is."""
    volume = 'IF([@weighings.volume]="",[usual_volume],[@weighings.volume])'
    known, sound = "[@weighings.u_heterogeneity]", '[@state]="OK"'
    named = 'IFERROR(AND(TRIM([@weighings.sample])<>"",TRIM([@weighings.analyte])<>""),FALSE)'

    def lacks(cell: str, test: str) -> str:
        return f"NOT(IFERROR(AND(ISNUMBER({cell}),N({cell}){test}),FALSE))"

    state = first_that_holds(
        (f"NOT({named})", "give the sample and the analyte"),
        (lacks("[@weighings.mass]", ">0"), "type the mass, or exclude the row"),
        (lacks("[@weighings.conc]", ">=0"), "type the concentration, or exclude the row"),
        (lacks(volume, ">0"), "type the volume, here or on Method"),
        (f'AND(IFERROR({known}<>"",TRUE),{lacks(known, ">=0")})', "type the heterogeneity as a number"),
    )
    used = 'AND(IFERROR([@weighings.exclude]="",FALSE),COUNTA([@weighings.sample:u_heterogeneity])>0)'
    keyed = '[@key]<>""'
    return [
        Step("state", "Can be used?", state, when=used, text=True, width=30),
        faulty(),
        Step(
            "key",
            "As a key",
            f'IF({named},{key("[@weighings.sample]", "[@weighings.analyte]")},"")',
            text=True,
        ),
        Step("first", "First row with that key", "MATCH([@key],[key],0)", when=keyed),
        Step("opened", "Samples so far", "N([^opened])+IF([@first]=[#],1,0)", when="[#]<=MAX([first])"),
        Step("line", "Sample's number", "INDEX([opened],[@first])", when=keyed),
        Step("stopped", "Sample that it stops", 'IF([@faulty]="","",[@line])'),
        Step("with_known", "Sample, if heterogeneity is given", f'IF({known}="","",[@line])', when=sound),
        Step("known", "That heterogeneity", known, when='[@with_known]<>""'),
        Step("conc", "Concentration", "[@weighings.conc]", when=sound, unit="mg/mL", symbol="C"),
        Step("volume", "Volume", volume, when=sound, unit="mL", symbol="V"),
        Step("mass", "Mass", "[@weighings.mass]", when=sound, unit="mg", symbol="W"),
    ]


def sample_steps(side: str) -> list[Step]:
    """The first columns of a table with a row per sample, which is blank where `first` is."""
    portions, levels = f"{side}_portions", f"{side}_levels"
    analyte_rows = f"[{levels}.number]=[@levels]"
    found = 'AND([@mean_conc]<>"",[@levels]<>"")'

    def nearest(side_of: str, pick: str, other: str) -> str:
        """The nearest level on one side; the analyte's last level where there is none."""
        beyond = f"{pick}(IF({analyte_rows},IF([{levels}.conc]{side_of}[@mean_conc],[{levels}.conc])))"
        return f"IF({beyond}>0,{beyond},{other}(IF({analyte_rows},[{levels}.conc])))"

    def u_at(level: str) -> str:
        return f"SUMPRODUCT(({analyte_rows})*([{levels}.conc]={level}),[{levels}.u_conc])"

    slope = "([@u_upper]-[@u_lower])/([@upper]-[@lower])"
    own_levels = f"MATCH({key('[@analyte]')},[{levels}.key],0)"
    knowns = f"COUNTIF([{portions}.with_known],[#])"
    known = f"INDEX([{portions}.known],MATCH([#],[{portions}.with_known],0))"
    alike = f"SUMPRODUCT(([{portions}.with_known]=[#])*([{portions}.known]={known}))={knowns}"
    return [
        Step(
            "first",
            "First row in Data",
            f"MATCH([#],[{portions}.line],0)",
            when=f"[#]<=MAX([{portions}.line])",
        ),
        Step("sample", "Sample", "TRIM(INDEX([weighings.sample],[@first]))", text=True),
        Step("analyte", "Analyte", "TRIM(INDEX([weighings.analyte],[@first]))", text=True, width=12),
        Step("portions", "Portions", f"COUNTIF([{portions}.line],[#])", symbol="p"),
        Step(
            "known", "Heterogeneity, if given", f'IF({knowns}=0,"",IF({alike},{known},"differs"))', unit="%"
        ),
        Step(
            "mean_conc",
            "Mean concentration",
            f'IF(COUNTIF([{portions}.stopped],[#])>0,"",SUMIFS([{portions}.conc],[{portions}.line],[#])/[@portions])',
            unit="mg/mL",
        ),
        Step(
            "levels",
            "Its levels' first row",
            f'IFERROR(IF(COUNTIF([{levels}.stopped],{own_levels})>0,"",{own_levels}),"")',
        ),
        Step("lower", "Level below", nearest("<=", "MAX", "MIN"), when=found, array=True, unit="mg/mL"),
        Step("upper", "Level above", nearest(">=", "MIN", "MAX"), when=found, array=True, unit="mg/mL"),
        Step("u_lower", "u(C) there, below", u_at("[@lower]"), when=found, unit="mg/mL"),
        Step("u_upper", "u(C) there, above", u_at("[@upper]"), when=found, unit="mg/mL"),
        Step(
            "u_conc",
            "Of the concentration",
            f"IF([@upper]>[@lower],[@u_lower]+{slope}*([@mean_conc]-[@lower]),[@u_upper]*MAX(1,[@mean_conc]/[@upper]))",
            when=found,
            unit="mg/mL",
            symbol="u(C)",
        ),
    ]


def standard(name: str) -> str:
    """A certificate's U over its k; blank if either is wrong."""
    expanded, k = f"[{name}_expanded]", f"[{name}_k]"
    return f'IF(COUNT({expanded},{k})<2,"",IF(AND({expanded}>=0,{k}>0),{expanded}/{k},""))'


SETTINGS_HOLD = (
    "IF(COUNT([rounding],[reference_purity])<2,FALSE,"
    f"AND([rounding]>=0,[reference_purity]>={REFERENCE_PURITY.low},"
    f"[reference_purity]<={REFERENCE_PURITY.high}))"
)

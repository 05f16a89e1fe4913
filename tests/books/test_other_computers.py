"""`check` on workbooks that other computers have saved: with a decimal comma, or a link to the add-in."""

import re
import zipfile

import pytest

from tests.books.workbooks import TODAY, every_format, example_file, found, rewritten
from tests.office import Calc, private_environment, uno_python
from tests.support import run_command
from xl_isoquant.books.check import check
from xl_isoquant.books.saved import Saved
from xl_isoquant.hosts.calc.install import install
from xl_isoquant.hosts.calc.office import Office

IN_SPAIN = """<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>es-ES</value></prop></item></oor:items>"""
TEXT_WITH_COMMA = re.compile(r'(<c r="(\w+)"[^>]* t="str"><f[^<]*(?:</f>)?<v>[^<]*?[0-9],)([0-9])')


@pytest.fixture(scope="module")
def spanish_calc(tmp_path_factory):
    uno_python()
    folder = tmp_path_factory.mktemp("spanish")
    (settings := folder / "profile/user/registrymodifications.xcu").parent.mkdir(parents=True)
    settings.write_text(IN_SPAIN, encoding="utf-8")
    install(Office.find(environment := private_environment(folder)))
    with Calc(environment) as calc:
        yield calc


def saved_by(calc, source, target):
    with calc.open(source) as doc:
        doc.recalculate()
        doc.save_as(target)
    return target


@every_format
def test_a_decimal_comma_is_no_finding(name, version, spanish_calc, tmp_path):
    path = saved_by(spanish_calc, example_file(name, version), tmp_path / "saved.xlsx")
    outcome = check(path)
    assert [finding for finding in outcome.findings if finding.kind != "excluded"][:8] == []
    if name != "recovery":  # whose format 1 joins no number to a text
        assert any("decimal comma" in note for note in outcome.notes)
    assert "No reported number changed" in run_command("upgrade", path, "-o", tmp_path / "new.xlsx")[1]


@pytest.mark.parametrize("version", [1, TODAY])
def test_a_changed_digit_after_a_decimal_comma_is_found(version, spanish_calc, tmp_path):
    path, changed = saved_by(spanish_calc, example_file("ipd", version), tmp_path / "saved.xlsx"), []

    def other_digit(match):
        changed.append(("Report", match[2]))
        return f"{match[1]}{(int(match[3]) + 1) % 10}"

    def change(part, xml):
        return TEXT_WITH_COMMA.sub(other_digit, xml) if part.endswith("worksheets/sheet1.xml") else xml

    findings = found(rewritten(path, tmp_path / "changed.xlsx", change))
    assert len(changed) > 5
    assert findings == dict.fromkeys(changed, "stale")


def as_excel_links(source, target):
    """Excel is not at hand: this applies its documented prefix, without the part that holds the path."""
    rewritten(source, target, lambda _, xml: re.sub(r"(<f[^<]*?)\b(IQ_\w+\()", r"\1[1]!\2", xml))
    return target


@pytest.mark.parametrize("version", [1, TODAY])
def test_a_link_is_a_finding_only_if_it_points_nowhere(version, tmp_path):
    path = as_excel_links(example_file("ipd", version), tmp_path / "linked.xlsx")
    pages = Saved(path).blueprint.pages
    calls = [title for title, page in pages.items() for array in page.cells.arrays if "IQ_" in array.formula]
    findings = check(path).findings
    assert [(finding.kind, finding.sheet) for finding in findings] == [("link", title) for title in calls]
    assert "xl-isoquant upgrade" in findings[0].message
    assert run_command("upgrade", path, "-o", tmp_path / "mended.xlsx")[0] == 0
    assert found(tmp_path / "mended.xlsx") == {}

    with zipfile.ZipFile(path, "a") as file:
        file.writestr("xl/externalLinks/externalLink1.xml", "<externalLink/>")
    assert found(path) == {}

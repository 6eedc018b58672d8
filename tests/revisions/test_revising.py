"""A new revision of the Blue Book is shipped as docs/maintainer.md says: one of figures alone, and one of a formula.

Each is invented, and follows the latest that is really shipped. The old workbook is ISO 11352 B.3 from release 0.1.0.
"""

import contextlib
import math
import re
import shutil
from dataclasses import dataclass, replace
from types import SimpleNamespace

import pytest

import uombb
from scripts import regenerate
from scripts.issuing import agreement, declarations, kept, release
from tests.revisions import versions
from tests.support.paths import ROOT
from uombb.catalogue import history, store
from uombb.catalogue.history import Step
from uombb.catalogue.kinds import examples_of, template_for
from uombb.catalogue.templates import superseded, template_of
from uombb.document import parse
from uombb.generation.expected_values import formula_values, reference_values
from uombb.model.definition import Block, Input, Output
from uombb.reference.cells import calculations as reference
from uombb.register.opening import register_in
from uombb.standards import load, read_rules
from uombb.standards.revision import Rules
from uombb.verification.workbook import verify_workbook

KIND, KEPT = "calculations", ROOT / "tests" / "issued"
OLD_B3, OLD_U = KEPT / "calculations-1.xlsx", 20.480954
B3 = next(example for example in examples_of(KIND) if example.name == "iso-b3")
LATEST = load.shipped_revisions()[-1]
NEXT = str(int(LATEST) + 1)
TODAY = versions.book_of(KIND)
VERSION = TODAY.version + 1
STEP = Step(
    KIND,
    VERSION,
    "Block K follows the new revision.",
    revised={"K.u_v": "The volume's tolerance is triangular, and warming is allowed for."},
    rules={"trial_triangular": True},
)


@dataclass(frozen=True)
class RevisedRules(Rules):
    trial_triangular: bool = False


def with_revised_k(part):
    if not (isinstance(part, Block) and part.key == "K"):
        return part
    warming = Input("trial_warming_pct", "Warming of the volume", minimum=0, default="0", prompt="In per cent.")
    terms = "[volume_max_deviation_pct]", "[volume_repeatability_pct]", "[trial_warming_pct]"
    formula = f'IF(COUNT({",".join(terms)})=3,SQRT({terms[0]}^2/6+{terms[1]}^2+{terms[2]}^2),"")'
    items = (replace(i, formula=formula) if isinstance(i, Output) and i.key == "u_v" else i for i in part.items)
    return replace(part, items=(warming, *items))


REVISED_BOOK = replace(versions.edited(TODAY, with_revised_k), version=VERSION)


def revised_reference(applies, unrevised=reference.expected_values):
    """The reference, with the new u_V wherever the rule `applies`: as the rectangular tolerance that would give it."""

    def expected_values(document, revision):
        block = dict(document.get("K", {}))
        if not applies(revision.rules):
            return unrevised(document, revision)
        if "volume_max_deviation_pct" in block:
            variance = block["volume_max_deviation_pct"] ** 2 / 6 + block.get("trial_warming_pct", 0) ** 2
            block["volume_max_deviation_pct"] = math.sqrt(3 * variance)
        as_282 = replace(revision.rules, **history.embodied_rules(KIND, 1))
        return unrevised({**document, "K": block}, replace(revision, rules=as_282))

    return expected_values


@contextlib.contextmanager
def shipped(folder, rules, book=TODAY, steps=()):
    """As if all that is issued today had been released, and the next revision then shipped with these rules."""
    shutil.copytree(store.FOLDER, folder / "catalogue")
    shutil.copytree(load._HERE, folder / "standards")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(store, "FOLDER", folder / "catalogue")
        list(release.release())
        text = f'name = "{NEXT}"\ntitle = "Invented Blue Book"\nbased_on = "{LATEST}"\n[rules]\n{rules}\n'
        (folder / "standards" / "revisions" / f"{NEXT}.toml").write_text(text, encoding="utf-8")
        patch.setattr(load, "_HERE", folder / "standards")
        for module in (load, parse):
            patch.setattr(module, "CURRENT_REVISION", NEXT)
        for module in (read_rules, history):
            patch.setattr(module, "Rules", RevisedRules)
        patch.setattr(read_rules, "_RULES", RevisedRules.__dataclass_fields__)
        with versions.installed(book, folder / "catalogue", [*history.STEPS, *steps]):
            yield


def figures(document, revision):
    template, inputs = parse.parse_document(document, "B.3", revision)
    values = reference_values(template, inputs)
    return SimpleNamespace(u_c=values["result.u_c"], u_v=values["K.u_v"], k=template.revision.rules.coverage_factor)


def codes(verification):
    return {each.code for each in verification.findings}


class TestARevisionOfFigures:
    RULES = "coverage_factor = 2.1\nloq_factor = 9\nminimum_bias = 7\nabsolute_up_to_loqs = 5"

    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def revision(cls, tmp_path_factory):
        with shipped(tmp_path_factory.mktemp("figures"), cls.RULES):
            yield

    def test_it_needs_no_new_layout_and_a_release_records_its_digests(self):
        assert [*release.broken_promises(), *declarations.unissuable(KIND, reissue=False)] == []
        assert f"released the rules of revision {NEXT}" in list(release.release())

    def test_published_examples_keep_their_results(self):
        found = {example.name: uombb.calculate(example.data)["U"] for example in examples_of(KIND)}
        assert (found["iso-b1"], found["iso-b3"]) == pytest.approx((17.26871, OLD_U))

    def test_a_document_that_names_no_revision_takes_the_new_one(self):
        document = B3.data | {"revision": None}
        assert uombb.calculate(document)["U"] == pytest.approx(2.1 * figures(document, LATEST).u_c)

    @pytest.mark.parametrize(
        ("kind", "outdated"),
        [("calculations", True), ("determinands", True), ("target", False), ("ospar", False), ("nested", False)],
    )
    def test_it_supersedes_only_the_kinds_that_take_something_from_it(self, kind, outdated):
        assert bool(superseded(template_for(kind, LATEST))) == outdated


class TestARevisionOfAFormula:
    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def revision(cls, tmp_path_factory):
        with shipped(tmp_path_factory.mktemp("formula"), "trial_triangular = true", REVISED_BOOK, [STEP]):
            yield

    @pytest.fixture(autouse=True)
    def reference_asks_the_rule(self, monkeypatch):
        monkeypatch.setattr(reference, "expected_values", revised_reference(lambda rules: rules.trial_triangular))

    @pytest.mark.slow
    def test_the_old_workbook_passes_by_its_own_arithmetic_and_can_be_collected(self):
        verification = verify_workbook(OLD_B3)
        assert (verification.status, verification.revision) == ("pass", "282")
        assert verification.results["U"] == pytest.approx(OLD_U)
        assert "S208" in codes(verification)
        assert "V305" not in codes(verification)
        register = register_in(verification)
        assert reference_values(register.issued, register.inputs)["register.rows.U"][0] == pytest.approx(OLD_U)

    @pytest.mark.slow
    def test_its_upgrade_gives_the_new_figure_and_says_why(self, tmp_path):
        # B.3 has a tolerance of 1 %. The nine weighings of block J have a mean of 0.249833 and s of 0.00068557.
        before, u_v = figures(B3.data, LATEST), math.hypot(1 / math.sqrt(6), 100 * 0.00068557 / 0.249833)
        new_u = before.k * math.sqrt(before.u_c**2 - before.u_v**2 + u_v**2)
        [done] = uombb.upgrade(OLD_B3, tmp_path / "new.xlsx")
        assert done.after == (KIND, NEXT, VERSION)
        assert ("Expanded uncertainty, U", "20.481 %", f"{new_u:.6g} %") in done.figures
        assert any(STEP.revised["K.u_v"] in remark for remark in done.remarks)
        assert uombb.calculate(B3.data, revision=NEXT)["U"] == pytest.approx(new_u)

    def test_a_document_that_names_282_gets_the_formulas_of_282(self):
        template, inputs = parse.parse_document(B3.data, "B.3")
        assert (template.revision.name, template.layout.version < VERSION) == ("282", True)
        assert template.read("answer.U", formula_values(template, inputs)) == pytest.approx(OLD_U)
        with pytest.raises(uombb.DocumentError, match="trial_warming_pct is not a known key"):
            uombb.calculate(B3.data | {"K": {"trial_warming_pct": 0.1}})

    def test_changes_tells_of_the_rule_and_of_the_formula(self):
        [rule] = uombb.changes(LATEST, NEXT).items
        assert STEP.revised["K.u_v"] in rule.text
        [formula] = [each for each in uombb.changes(f"{KIND}:{VERSION - 1}", f"{KIND}:{VERSION}").items if each.was]
        assert "follows the revised standard" in formula.text

    def test_regenerating_has_nothing_against_it(self):
        found = [*release.broken_promises(), *declarations.unissuable(KIND, reissue=False)]
        assert [*found, *declarations.undeclared(KIND)] == []

    @pytest.mark.parametrize(
        ("step", "words"),
        [
            (replace(STEP, revised={}), "changes the formulas of K.u_v, and does not say why"),
            (replace(STEP, rules={}), "its Step has no `rules`"),
            (replace(STEP, rules={"coverage_factor": 3}), "must be a field of `Rules` with a default"),
            (replace(STEP, rules={"trial_triangular": 2}), "serves no shipped revision"),
        ],
    )
    def test_regenerating_refuses_a_step_that_does_not_say_what_changed(self, monkeypatch, tmp_path, step, words):
        monkeypatch.setattr(history, "STEPS", [*history.STEPS[:-1], step])
        with pytest.raises(uombb.UombbError, match=words):
            list(regenerate.regenerate([KIND], tmp_path))
        assert list(tmp_path.iterdir()) == []

    @pytest.mark.slow
    def test_regenerating_refuses_a_reference_that_has_not_been_changed(self, monkeypatch, tmp_path):
        unrevised = revised_reference(lambda rules: False)

        def as_282(document, revision):
            return unrevised(
                document, replace(revision, rules=replace(revision.rules, **history.embodied_rules(KIND, 1)))
            )

        monkeypatch.setattr(reference, "expected_values", as_282)
        monkeypatch.setattr(kept, "examples_of", lambda kind: [B3])
        objection = next(regenerate.objections([KIND], tmp_path, str, reissue=True))
        assert re.search(r"disagree with the reference.* K\.u_v is ", objection)

    @pytest.mark.slow
    def test_regenerating_refuses_a_reference_that_has_forgotten_282(self, monkeypatch):
        monkeypatch.setattr(reference, "expected_values", revised_reference(lambda rules: True))
        objection = next(agreement.with_earlier_layouts(KIND, KEPT))
        assert re.search(r"calculations-1\.xlsx no longer verifies.* K\.u_v is ", objection)


FIGURES_OF_282 = {
    "coverage_factor": r"\bk (=|is|of) 2\b|\b2 ?[×·] ?u|twice u",
    "minimum_new": r"\b(8|eight) (precision )?(values|results|pairs|ranges)",
    "minimum_ns30": r"(?<!step )\b22\b(?!\.$)",
    "minimum_established": r"\b(60|sixty)\b(?! rows)",
    "minimum_bias": r"\b(6|six) (bias )?(values|results|rounds|recoveries)",
    "minimum_df": r"\b(10|ten) degrees|(?<!11 for )\b[Ee]leven (control|batches)",
    "longest_period_months": r"\b(12|twelve) months",
    "level_tolerance_pct": r"\b25 ?%",
    "loq_factor": r"\b10 ?[×·]? ?s_w|ten times s_w",
    "lod_factor": r"4\.65",
    "loq_limit_pct": r"\b30 ?% of",
    "absolute_up_to_loqs": r"\b(3|three) ?(×|times) ?(the )?LoQ",
}


@pytest.mark.parametrize("kind", ["calculations", "determinands"])
def test_no_words_of_a_workbook_keep_a_figure_that_a_revision_has_changed(kind):
    old = load.shipped_revision("282")
    rules = replace(old.rules, **{name: getattr(old.rules, name) + 3 for name in FIGURES_OF_282})
    layout = template_of(kind, template_for(kind).layout.version, replace(old, name="invented", rules=rules)).layout
    words = {check.advice for check in layout.checks}
    for placed in layout.cells:
        texts = (placed.label, placed.input and placed.input.prompt, *placed.values)
        words |= {text for text in texts if isinstance(text, str)} | set(re.findall('"([^"]*)"', placed.formula))
    stale = re.compile("|".join(FIGURES_OF_282.values()))
    assert sorted(text for text in words if stale.search(text)) == []
    assert any("6 × LoQ" in text for text in words) or kind != KIND

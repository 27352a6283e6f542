import json
import re

import jsonschema
import pytest
import yaml

from tests.conftest import ROOT
from tests.ships import OUR_AXES, Barge

SHIPPED = {"vessel": "vessels/*/vessel.yaml", "condition": "vessels/*/conditions/*.yaml", "criteria": "criteria/*.yaml"}


def test_a_new_vessel_asks_for_its_blanks_and_is_sound_once_they_are_filled(cli, tmp_path):
    folder, booklet = tmp_path / "ship", Barge(tmp_path / "booklet")
    assert cli("new", "vessel", folder).code == 0
    run = cli("vessel", "check", folder, "--json")
    assert run.code == 1
    assert all("is blank" in error["message"] for error in run.json["errors"])

    text = (folder / "vessel.yaml").read_text("utf-8")
    blanks = {"name": "Box", "length_bp_m": 100, "breadth_m": 12, "depth_m": 10, "summer_draught_m": 6, **OUR_AXES}
    blanks |= {"mass_t": 900, "lcg_m": 50, "tcg_m": 0, "vcg_m": 4, "water_density_t_m3": 1.025, "assumed_kg_m": 0}
    blanks |= {"form": "sharp", "keel_area_m2": 0}
    for key, value in blanks.items():
        text = re.sub(rf"(?m)^([^#\n]*\b{key}:)", rf"\1 {value}", text, count=1)
    (folder / "vessel.yaml").write_text(text, "utf-8")
    tables = {
        "hydrostatics.csv": lambda d: [d, booklet.tonnes(d), booklet.km(d), 50, 50, 102.5],
        "cross_curves.csv": lambda d: [
            booklet.tonnes(d),
            *(booklet.kn(d, h) for h in (*range(5, 30, 5), 30, 40, 50, 60)),
        ],
        "downflooding.csv": lambda d: [d, 80 - 5 * d],
        "deck_edge.csv": lambda d: [d, 60 - 5 * d],
        "windage.csv": lambda d: [d, 100 * (10 - d), (10 + d) / 2, 100],
    }
    for name, row in tables.items():
        with (folder / name).open("a") as file:
            file.writelines(",".join(f"{figure:.4f}" for figure in row(d)) + "\n" for d in booklet.draughts)
    assert cli("vessel", "check", folder, "--json").json == {"errors": [], "warnings": []}

    assert "criteria: [is-code-2008-general, is-code-2008-weather, load-line]" in text

    # The example of a box tank needs only its comment marks taken away.
    head, _, examples = text.partition("\ntanks:")
    box = re.sub(r"(?m)^#", "", examples[examples.index("#  - id: FW") :])
    (folder / "vessel.yaml").write_text(f"{head}\ntanks:\n{box}", "utf-8")
    assert cli("vessel", "check", folder).code == 0


def test_a_new_vessel_does_not_overwrite_one(cli, tmp_path):
    before = (Barge(tmp_path / "ship").folder / "vessel.yaml").read_bytes()
    assert cli("new", "vessel", tmp_path / "ship").code == 2
    assert (tmp_path / "ship" / "vessel.yaml").read_bytes() == before


@pytest.mark.parametrize("kind", SHIPPED)
def test_the_published_schema_is_current(cli, kind):
    published = (ROOT / "schemas" / f"{kind}.json").read_text("utf-8")
    assert cli("new", "schema", kind).out == published, f"run: stabcheck new schema {kind} > schemas/{kind}.json"


@pytest.mark.parametrize("kind", SHIPPED)
def test_a_schema_accepts_the_shipped_files_and_rejects_a_mistyped_key(kind):
    validator = jsonschema.Draft202012Validator(json.loads((ROOT / "schemas" / f"{kind}.json").read_text("utf-8")))
    paths = list(ROOT.glob(SHIPPED[kind]))
    assert paths
    for path in paths:
        # An editor keeps a date as text.
        data = json.loads(json.dumps(yaml.safe_load(path.read_text("utf-8")), default=str))
        assert [error.message for error in validator.iter_errors(data)] == [], path.name
        assert not validator.is_valid(data | {"critera": []})
        if data.get("tanks"):
            assert not validator.is_valid(data | {"tanks": [data["tanks"][0] | {"densty_t_m3": 1}]})

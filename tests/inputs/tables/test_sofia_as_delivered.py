"""Sofia from her two original workbooks, with mappings only."""

import shutil

import pytest
import yaml

from tests.ships import write_yaml

CURVES, TANKS = "SSS_Sofia_Pantokarens_Angle_HydrostaticCurves.xlsx", "SSS_Sofia_Tank_curve.xlsx"
HYDROSTATICS = {"displacement_t": "M, т", "lcb_m": "Xc, м", "kb_m": "Zc, м", "km_m": "Zmo, м", "bml_m": "Ro, м"}
CALIBRATION = {"sounding_m": "H", "lcg_m": "X", "tcg_m": "Y", "vcg_m": "Z", "inertia_m4": "Ix", "inertia_long_m4": "Iy"}


def test_her_workbooks_give_the_results_of_the_clean_tables(sofia, tmp_path, cli):
    ship = shutil.copytree(sofia / "as-delivered", tmp_path / "ship", copy_function=shutil.copyfile)
    ship.chmod(0o755)
    shutil.copytree(sofia / "conditions", ship / "conditions", copy_function=shutil.copyfile).chmod(0o755)
    vessel = yaml.safe_load((sofia / "vessel.yaml").read_text(encoding="utf-8"))
    sheets = {
        "hydrostatics": "HydrostaticCurves",
        "cross_curves": "Pantokarens",
        "downflooding": "Angle",
        "deck_edge": "DeckAngle",
    }
    for key, sheet in sheets.items():
        vessel[key] |= {"file": CURVES, "sheet": sheet}
    vessel["hydrostatics"]["columns"] = HYDROSTATICS | {"mtc_tm_cm": "column X"}
    for tank in vessel["tanks"]:
        tank["table"] = {"file": TANKS, "columns": CALIBRATION}
    write_yaml(ship / "vessel.yaml", vessel | {"windage": None})

    def results(folder):
        conditions = sorted((folder / "conditions").iterdir())
        return cli("check", "--json", "--criteria", "is-code-2008-general", *conditions).lines

    pairs = list(zip(results(ship), results(sofia), strict=True))
    assert len(pairs) == 4
    for delivered, clean in pairs:
        assert delivered["verdict"] == clean["verdict"]
        figures = {key: value for key, value in clean.items() if isinstance(value, float)}
        assert {key: delivered[key] for key in figures} == pytest.approx(figures, abs=1e-3)
        for key, figure in (("gz", "gz_m"), ("criteria", "attained"), ("free_surface", "fsm_tm")):
            assert [each[figure] for each in delivered[key]] == pytest.approx(
                [each[figure] for each in clean[key]], abs=1e-3, rel=1e-4
            )

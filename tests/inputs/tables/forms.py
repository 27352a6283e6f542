"""The sample's tables as yards and their programs write them."""

from tests.inputs.samples import ANGLES, CURVES, HYDROSTATICS, TANKS
from tests.inputs.tables.files import (
    as_text,
    body,
    rows_of,
    scaled,
    turned,
)

FEET, TONS = 1 / 0.3048, 1 / 1.0160469088
H, K, T = body(HYDROSTATICS), body(CURVES), body(TANKS)
HEADERS = "Draft (m)|Displ. [t]|KMt|LCB|LCF|MCT"
TANK_HEADERS = "Tank No.|Sounding|Volume|LCG|TCG|VCG|It"
IMPERIAL = scaled(H, FEET, TONS, FEET, FEET, FEET, FEET * TONS * 2.54)
KN_CM = scaled(K, 1, 100, 100, 100)
MIDSHIPS = "conventions: {x_origin: midships}"


def tanks_with(lcg="{lcg}", tcg="{tcg}"):
    """The tanks lie 10 m aft and 1.5 m to port, and 10 m forward and 2.5 m to starboard, of midships."""
    rows = []
    for id_, level, volume, x, y, *rest in T:
        ways = {"F": "A", "S": "P", "side": "Port"} if id_ == "010" else {"F": "F", "S": "S", "side": "Starboard"}
        words = {"lcg": x, "tcg": y, "x": "10", "y": y.lstrip("-"), "f": ways["F"].lower(), **ways}
        rows.append([id_, level, volume, *f"{lcg}|{tcg}".format(**words).split("|"), *rest])
    return rows


NAPA = """\
Shipyard Ltd            HYDROSTATIC PARTICULARS       DATE 2026-03-14
NAPA/D/HYD                                            Page 1

Trim   0.000 m     Density   1.025 t/m3
-----------------------------------------------
     T     DISP     LCB     KMT     LCF      MCT
     m        t       m       m       m    tm/cm
-----------------------------------------------
 3.000   3690.0  50.000   5.500  50.000    102.5
 4.000   4920.0  50.000   5.000  50.000    102.5
\fShipyard Ltd            HYDROSTATIC PARTICULARS       DATE 2026-03-14
NAPA/D/HYD                                            Page 2

     T     DISP     LCB     KMT     LCF      MCT
     m        t       m       m       m    tm/cm
 5.000   6150.0  50.000   4.900  50.000    102.5
END
"""
GHS = """\
                 HYDROSTATIC PROPERTIES
              No Trim, No Heel, VCG = 0.00

         Displacement                        Moment/
 Draft----Weight(MT)------LCB-------LCF------cm trim-----KMT
 3.000     3,690.00     50.00a    50.00a     102.50     5.500
 4.000     4,920.00     50.00a    50.00a     102.50     5.000
 5.000     6,150.00     50.00a    50.00a     102.50     4.900
 Distances in METERS.------Specific Gravity = 1.025.------Moment in m.-MT.
"""
MAXSURF = """\
Hydrostatics - Box
Fixed Trim = 0 m (+ve by stern)
Specific gravity = 1.025; (Density = 1.025 tonne/m^3)

Draft Amidships m\t3.000\t4.000\t5.000
Displacement t\t3690\t4920\t6150
Heel deg\t0.0\t0.0\t0.0
Draft at FP m\t3.000\t4.000\t5.000
Trim (+ve by stern) m\t0.000\t0.000\t0.000
LCB from zero pt. (+ve fwd) m\t50.000\t50.000\t50.000
LCF from zero pt. (+ve fwd) m\t50.000\t50.000\t50.000
KMt m\t5.500\t5.000\t4.900
MTc tonne.m\t102.500\t102.500\t102.500
Max deck inclination deg\t0.0000\t0.0000\t0.0000
Trim angle (+ve by stern) deg\t0.0000\t0.0000\t0.0000
"""
DELFTSHIP = """\
Trim: 0.000 (m)
Draft  Volume  Displ FW  Displ.  LCB     Cb      LCF     KMt    MCT
(m)    (m^3)   (tonnes)  (tonnes)  (m)   (-)     (m)     (m)    (t*m/cm)
3.000  3600.0  3600.0    3690.0  50.000  1.0000  50.000  5.500  102.500
4.000  4800.0  4800.0    4920.0  50.000  1.0000  50.000  5.000  102.500
5.000  6000.0  6000.0    6150.0  50.000  1.0000  50.000  4.900  102.500
NOTE 1: Draft (and all other vertical heights) is measured above base Z=0.000
"""
# For each table: its content, and any keys beside its 'file'.
FORMS = {
    HYDROSTATICS: {
        "aliases": rows_of(HEADERS, H),
        "symbols": rows_of("d, m|Δ|TKM|l.c.b.|L.C.F.|MTc [t·m/cm]", H),
        "D in tonnes": rows_of("T (m)|D (t)|KM (T)|LCB|LCF|MTC", H),
        "two languages": rows_of("Tiefgang/Draft (cm)|Displ|KM|LCB|LCF|MCT", scaled(H, 100, 1, 1, 1, 1, 1)),
        "a ratio is not its numerator": rows_of(HEADERS + "|LCB/Lpp", [[*row, "0.5"] for row in H]),
        "units row": rows_of("Draught|Displacement|KM|LCB|LCF|MTC", "[m]|[t]|m|m|m|t-m/cm", H),
        "numbered columns": rows_of(HEADERS, "1|2|3|4|5|6", H),
        "KM over T and L": rows_of("Draft|Displ|KM|LCB|LCF|MCT", "||T", "m|t|m|m|m|tm", H),
        "pages": rows_of("HYDROSTATICS", "Page 1", HEADERS, H[:2], "HYDROSTATICS", "Page 2", HEADERS, H[2:]),
        "the booklet's title is no trim": rows_of("Trim and Stability Booklet 2019", HEADERS, H),
        "long preamble": rows_of(*(f"Remark {n}" for n in range(60)), HEADERS, H),
        "on its side": turned(rows_of(HEADERS, H)),
        "ruled with bars": "| " + as_text(rows_of(HEADERS, [["---"] * 6], H), " | ").replace("\n", " |\n| "),
        "Western code page": as_text(rows_of("Köln at 0°", HEADERS, H)).encode("cp1252"),
        "Cyrillic code page": as_text(rows_of("Осадка, м|Водоизмещение, т|KM|LCB|LCF|MCT", H)).encode("cp1251"),
        "Greek code page": as_text(rows_of("Υδροστατικά στοιχεία", "T|Δ|KM|LCB|LCF|MCT", H)).encode("cp1253"),
        "commas between thousands": rows_of(HEADERS, [[d, f"{int(t):,}", *rest] for d, t, *rest in H]),
        "feet and long tons": rows_of("Draft (ft)|Displ (LT)|KM (ft)|LCB (ft)|LCF (ft)|MT1", IMPERIAL),
        "imperial by key": (rows_of("Draft|Displ (tons)|KM|LCB|LCF|MCT", IMPERIAL), "units: imperial"),
        "mapped": (rows_of("T|M|Zm|LCB|LCF|MCT", H), "columns: {displacement_t: M, km_m: zm}"),
        "mapped with its unit": (
            rows_of("T|Displ|Zm (cm) over keel|LCB|LCF|MCT", scaled(H, 1, 1, 100, 1, 1, 1)),
            "columns: {km_m: Zm (cm) over keel}",
        ),
        "one of two chosen": (rows_of(HEADERS + "|KM", [[*row, "9"] for row in H]), "columns: {km_m: column C}"),
        "NAPA": NAPA,
        "GHS": (
            GHS,
            "columns: {displacement_t: Weight(MT), mtc_tm_cm: cm trim}, conventions: {x_origin: forward_perpendicular}",
        ),
        "Maxsurf": MAXSURF,
        "DELFTship": DELFTSHIP,
    },
    CURVES: {
        "degrees": rows_of("Δ|10°|20°|40°", K),
        "KN and angle": rows_of("Displ.|KN 10|KN20|kn(40°)", K),
        "bare angles under a title": rows_of("Displ|Angle of heel (deg)", "t|10|20|40", K),
        "T for tonnes": rows_of("DISPL|HEEL", "T|10|20|40", K),
        "a merged unit": rows_of("Displ|KN (cm)", "|10|20|40", KN_CM),
        "a merged unit above the headers": rows_of("|KN (cm)", "Displ|10|20|40", KN_CM),
        "unit by key": (rows_of("Displ|10|20|40", KN_CM), "units: {levers: cm}"),
        "an angle mapped": (rows_of("Displ|10|twenty|40", K), "columns: {kn_20: twenty}"),
        "long": rows_of(
            "Displ|Heel|KN", [[t, a, kn] for t, *kns in K for a, kn in zip(("10", "20", "40"), kns, strict=True)]
        ),
        "transposed": turned(rows_of("Heel|10|20|40", K)),
        "transposed with a corner": turned(rows_of("Heel \\ Displacement|10°|20°|40°", K)),
        "Maxsurf": rows_of("Displacement (intact) tonne|" + "|".join(f"KN {a}.0 deg. Starb." for a in (10, 20, 40)), K),
        "NAPA": "  DISP    10.0   20.0   40.0\n" + as_text(K, "   "),
    },
    ANGLES: {
        "degree signs": rows_of("Draught|Flooding angle", [[f"{d} m", f"{a}°"] for d, a in body(ANGLES)]),
        "beside the deck edge": rows_of("Draft|Deck edge|Flood angle", [[d, "20", a] for d, a in body(ANGLES)]),
    },
    TANKS: {
        "letters after": (rows_of(TANK_HEADERS, tanks_with("{x}{f}", "{y} {S}")), MIDSHIPS),
        "letters before": (rows_of(TANK_HEADERS, tanks_with("{F} {x}", "{S}{y}")), MIDSHIPS),
        "letters beside": (
            rows_of("Tank|Sounding|Vol|LCG||TCG|P/S|VCG|It", tanks_with("{x}|{F}", "{y}|{S}")),
            MIDSHIPS,
        ),
        "letters leading": (rows_of("Tank|Sounding|Vol||LCG||TCG|VCG|It", tanks_with("{F}|{x}", "{S}|{y}")), MIDSHIPS),
        "words beside": rows_of("Tank|Sounding|Vol|LCG|TCG|Side|VCG|It", tanks_with(tcg="{y}|{side}")),
        "centimetres": rows_of("Tank|Sounding (cm)|Vol (l)|LCG|TCG|VCG|It", scaled(T, 1, 100, 1000, 1, 1, 1, 1)),
        "centimetres by key": (rows_of(TANK_HEADERS, scaled(T, 1, 100, 1, 1, 1, 1, 1)), "units: {sounding_m: cm}"),
        "a moment": (
            rows_of("Tank|Sounding|Vol|LCG|TCG|VCG|FSM (t·m)", scaled(T, 1, 1, 1, 1, 1, 1, 0.85)),
            "fsm_density_t_m3: 0.85",
        ),
        "units in cells": rows_of(TANK_HEADERS, [[r[0], f"{r[1]} m", f"{r[2]} m³", *r[3:]] for r in T]),
        "fenced": rows_of("```", TANK_HEADERS, T, "```"),
        "a moment in m⁴": rows_of("Tank|Sounding|Vol|LCG|TCG|VCG|FSM (m⁴)", T),
        "own conventions": (
            rows_of(TANK_HEADERS, [[*r[:3], f"{100 - float(r[3])}", f"{-float(r[4])}", *r[5:]] for r in T]),
            "conventions: {x_origin: forward_perpendicular, x_positive: aft, y_positive: port}",
        ),
    },
}

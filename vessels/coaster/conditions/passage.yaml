# The departure, followed day by day to her arrival.
format: 1
vessel: ..
name: Loaded passage
voyage: {number: 14/26, from: Rijeka, to: Valencia, time: 2026-05-14 06:30}
water_density_t_m3: 1.025
parameters: {load_line_zone: summer}
tanks:
  - {id: DB2P, percent: 100}
  - {id: DB2S, percent: 100}
  - {id: DB3P, percent: 100}
  - {id: DB3S, percent: 100}
  - {id: FOP, sounding_m: 4.05}
  - {id: FOS, ullage_m: 0.45}
  - {id: GO, percent: 90}
  - {id: LO, percent: 80}
  - {id: FW, mass_t: 27}
weights:
  - {name: Paper reels, space: H1, mass_t: 1480, stowage_factor_m3_t: 1.45}
  - {name: Wood pulp, space: H2, mass_t: 1640, stowage_factor_m3_t: 1.4}
  - {name: Containers forward, space: D1, mass_t: 130, height_m: 2.6, windage_area_m2: 63, breadth_m: 9.8}
  - {name: Containers aft, space: D2, mass_t: 150, height_m: 2.6, windage_area_m2: 63, breadth_m: 9.8}
  - {name: Crew and stores, kind: other, mass_t: 12, lcg_m: 7, tcg_m: 0, vcg_m: 10}
passage:
  days: 4
  consumption:
    - {t_per_day: 7, tanks: [[FOP, FOS]]}
    - {t_per_day: 0.5, tanks: GO}
    - {t_per_day: 2, tanks: FW}

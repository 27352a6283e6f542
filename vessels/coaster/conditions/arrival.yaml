format: 1
vessel: ..
name: Loaded arrival
voyage: {number: 14/26, from: Rijeka, to: Valencia, time: 2026-05-18 09:00}
water_density_t_m3: 1.025
parameters: {load_line_zone: summer}
tanks:
  - {id: DB2P, percent: 100}
  - {id: DB2S, percent: 100}
  - {id: DB3P, percent: 100}
  - {id: DB3S, percent: 100}
  - {id: FOP, percent: 10}
  - {id: FOS, percent: 10}
  - {id: GO, percent: 10}
  - {id: LO, percent: 50}
  - {id: FW, percent: 10}
weights:
  - {name: Paper reels, space: H1, mass_t: 1480, stowage_factor_m3_t: 1.45}
  - {name: Wood pulp, space: H2, mass_t: 1640, stowage_factor_m3_t: 1.4}
  - {name: Containers forward, space: D1, mass_t: 130, height_m: 2.6, windage_area_m2: 63, breadth_m: 9.8}
  - {name: Containers aft, space: D2, mass_t: 150, height_m: 2.6, windage_area_m2: 63, breadth_m: 9.8}
  - {name: Crew and stores, kind: other, mass_t: 12, lcg_m: 7, tcg_m: 0, vcg_m: 10}

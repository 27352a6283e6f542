# A dense cargo, with the third pair of tanks empty. She is sound intact, and fails if one of that pair is holed.
# Filling WB3P and WB3S cures it.
format: 1
vessel: ..
name: Part cargo of caustic soda
voyage: {number: 23/26, from: Augusta, to: Split, time: 2026-06-10 20:00}
water_density_t_m3: 1.025
parameters: {load_line_zone: summer}
tanks:
  - {id: CT1P, percent: 50, density_t_m3: 1.52}
  - {id: CT1S, percent: 50, density_t_m3: 1.52}
  - {id: CT2P, percent: 90, density_t_m3: 1.52}
  - {id: CT2S, percent: 90, density_t_m3: 1.52}
  - {id: CT4P, percent: 95, density_t_m3: 1.52}
  - {id: CT4S, percent: 95, density_t_m3: 1.52}
  - {id: CT5P, percent: 92, density_t_m3: 1.52}
  - {id: CT5S, percent: 92, density_t_m3: 1.52}
  - {id: FOP, percent: 90}
  - {id: FOS, percent: 90}
  - {id: GO, percent: 90}
  - {id: LO, percent: 80}
  - {id: FW, percent: 90}
weights:
  - {name: Crew and stores, kind: other, mass_t: 30, lcg_m: 12, tcg_m: 0, vcg_m: 14, aft_m: 5, fwd_m: 19}

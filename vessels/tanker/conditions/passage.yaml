# The departure, followed day by day to her arrival.
format: 1
vessel: ..
name: Loaded passage
voyage: {number: 21/26, from: Augusta, to: Koper, time: 2026-06-02 14:00}
water_density_t_m3: 1.025
parameters: {load_line_zone: summer}
tanks:
  - {id: CT1P, percent: 90, density_t_m3: 0.845}
  - {id: CT1S, percent: 90, density_t_m3: 0.845}
  - {id: CT2P, percent: 97, density_t_m3: 0.845}
  - {id: CT2S, percent: 97, density_t_m3: 0.845}
  - {id: CT3P, percent: 97, density_t_m3: 0.845}
  - {id: CT3S, percent: 97, density_t_m3: 0.845}
  - {id: CT4P, percent: 97, density_t_m3: 0.845}
  - {id: CT4S, percent: 97, density_t_m3: 0.845}
  - {id: CT5P, percent: 97, density_t_m3: 0.845}
  - {id: CT5S, percent: 97, density_t_m3: 0.845}
  - {id: SLP, percent: 97, density_t_m3: 0.845}
  - {id: SLS, percent: 97, density_t_m3: 0.845}
  - {id: FOP, percent: 90}
  - {id: FOS, percent: 90}
  - {id: GO, percent: 90}
  - {id: LO, percent: 80}
  - {id: FW, percent: 90}
weights:
  - {name: Crew and stores, kind: other, mass_t: 30, lcg_m: 12, tcg_m: 0, vcg_m: 14, aft_m: 5, fwd_m: 19}
passage:
  days: 2
  consumption:
    - {t_per_day: 15, tanks: [[FOP, FOS]]}
    - {t_per_day: 1.5, tanks: GO}
    - {t_per_day: 0.1, tanks: LO}
    - {t_per_day: 5, tanks: FW}

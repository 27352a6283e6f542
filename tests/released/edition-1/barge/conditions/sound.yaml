format: 1
vessel: ..
name: Sound passage
voyage: {number: 14/26, from: Rijeka, to: Šibenik, time: 2026-03-14 06:30}
water_density_t_m3: 1.025
tanks:
  - {id: DB1, percent: 100}
  - {id: DB2, percent: 100}
  - {id: FOP, sounding_m: 2.7}
  - {id: FOS, ullage_m: 0.3}
  - {id: FW, mass_t: 20}
weights:
  - {name: Steel sections in the hold, mass_t: 1150, lcg_m: 31.6, tcg_m: 0, vcg_m: 4.1}
  - {name: Containers on deck, mass_t: 420, lcg_m: 29.5, tcg_m: 0, vcg_m: 7.6}
  - {name: Crew and stores, mass_t: 8, lcg_m: 5, tcg_m: 0, vcg_m: 7.5}
observed_draughts: {aft_m: 3.66, mid_m: 3.62, fwd_m: 3.58}
passage:
  days: 3
  consumption:
    - {t_per_day: 4, tanks: [[FOP, FOS]]}
    - {t_per_day: 1, tanks: FW}

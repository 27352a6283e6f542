format: 1
vessel: ..
name: Departure for the grounds
voyage: {from: Vigo, time: 2026-04-02 04:00}
water_density_t_m3: 1.025
tanks:
  - {id: FOP, percent: 95}
  - {id: FOS, percent: 95}
  - {id: FW, percent: 95}
weights:
  - {name: Ice, space: FISH, mass_t: 18}
  - {name: Nets and gear, kind: other, mass_t: 9, lcg_m: 4, tcg_m: 0, vcg_m: 4.9}
  - {name: Crew and stores, kind: other, mass_t: 2, lcg_m: 17, tcg_m: 0, vcg_m: 5}

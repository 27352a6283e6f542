format: 1
vessel: ..
name: Arrival with a full catch
voyage: {to: Vigo, time: 2026-04-11 20:00}
water_density_t_m3: 1.025
tanks:
  - {id: FOP, percent: 10}
  - {id: FOS, percent: 10}
  - {id: FW, percent: 10}
weights:
  - {name: Fish and ice, space: FISH, mass_t: 60}
  - {name: Nets and gear, kind: other, mass_t: 9, lcg_m: 4, tcg_m: 0, vcg_m: 4.9}
  - {name: Crew and stores, kind: other, mass_t: 2, lcg_m: 17, tcg_m: 0, vcg_m: 5}

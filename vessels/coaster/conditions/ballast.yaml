format: 1
vessel: ..
name: Ballast departure
voyage: {number: 15/26, from: Valencia, to: Sète, time: 2026-05-21 18:00}
water_density_t_m3: 1.025
parameters: {load_line_zone: summer}
tanks:
  - {id: FP, percent: 100}
  - {id: DB1, percent: 100}
  - {id: DB2P, percent: 100}
  - {id: DB2S, percent: 100}
  - {id: DB3P, percent: 100}
  - {id: DB3S, percent: 100}
  - {id: WT1P, percent: 100}
  - {id: WT1S, percent: 100}
  - {id: WT2P, percent: 100}
  - {id: WT2S, percent: 100}
  - {id: AP, percent: 100}
  - {id: FOP, sounding_m: 4.05}
  - {id: FOS, ullage_m: 0.45}
  - {id: GO, percent: 90}
  - {id: LO, percent: 80}
  - {id: FW, mass_t: 27}
weights:
  - {name: Crew and stores, kind: other, mass_t: 12, lcg_m: 7, tcg_m: 0, vcg_m: 10}

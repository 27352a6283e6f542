format: 1
vessel: ..
name: Steel below, containers on deck
voyage: {number: 18/26, from: Rijeka, to: Valencia, time: 2026-06-02 07:00}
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
bay_plan: containers.edi
weights:
  - {name: Wire rod, space: H1, mass_t: 1350, stowage_factor_m3_t: 1.0}
  - {name: Wire rod, space: H2, mass_t: 1500, stowage_factor_m3_t: 1.0}
  - {name: Crew and stores, kind: other, mass_t: 12, lcg_m: 7, tcg_m: 0, vcg_m: 10}

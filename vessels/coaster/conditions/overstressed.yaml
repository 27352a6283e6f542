# She fails on purpose. She is stable, but the steel lies too close to amidships and she sags beyond her limit for sea.
# She is within her limits for harbour.
format: 1
vessel: ..
name: Steel stowed amidships
voyage: {number: 17/26, from: Taranto, to: Ravenna, time: 2026-05-30 20:00}
water_density_t_m3: 1.025
parameters: {load_line_zone: summer}
tanks:
  - {id: FOP, sounding_m: 4.05}
  - {id: FOS, ullage_m: 0.45}
  - {id: GO, percent: 90}
  - {id: LO, percent: 80}
  - {id: FW, mass_t: 27}
weights:
  - {name: Steel coils forward, space: H1, mass_t: 1550, lcg_m: 56.5, tcg_m: 0, vcg_m: 2.6, aft_m: 46.5, fwd_m: 66.5}
  - {name: Steel coils aft, space: H2, mass_t: 1550, lcg_m: 36, tcg_m: 0, vcg_m: 2.6, aft_m: 26, fwd_m: 46}
  - {name: Crew and stores, kind: other, mass_t: 12, lcg_m: 7, tcg_m: 0, vcg_m: 10}

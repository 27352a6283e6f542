# Where each rule holes her, for 'stabcheck vessel damage-cases'. No verdict rests on this file.
# The formulas are those of a criteria file, with cbrt for a cube root. L is her load-line length and B her breadth,
# in metres. Her deadweight is in tonnes.
format: 1

# depth_m is in from her side at the summer waterline, or up from her baseline. skin_m is in from her shell, wherever
# that is. A hole with no across_m has no limit that way. One with fore_m lies that near her fore perpendicular.
holes:
  side: {kind: side, length_m: &long "min(cbrt(L ** 2) / 3, 14.5)", depth_m: &deep "min(B / 5, 11.5)"}
  bottom: {kind: bottom, length_m: "min(cbrt(L ** 2) / 3, 5)", across_m: &narrow "min(B / 6, 5)", depth_m: &high "min(B / 15, 6)"}
  # The larger hole is taken wherever it begins within 0.3 L of her fore perpendicular.
  fore_bottom: {kind: bottom, length_m: *long, across_m: &wide "min(B / 6, 10)", depth_m: *high, fore_m: &fore "0.3 * L + min(cbrt(L ** 2) / 3, 14.5)"}
  raking:
    kind: raking
    when: deadweight >= 20000
    length_m: &raked "(0.6 if deadweight >= 75000 else 0.4) * L"
    fore_m: *raked
    across_m: B / 3
    depth_m: *high
    skin_m: 0
    at_any_bulkhead: yes
  gas_bottom: {kind: bottom, length_m: *long, across_m: *narrow, depth_m: &low "min(B / 15, 2)"}
  gas_fore_bottom: {kind: bottom, length_m: *long, across_m: *wide, depth_m: *low, fore_m: *fore}
  # 46 CFR 172.205. It is taken all along her.
  gas_local: {kind: side, length_m: 0, across_m: 0, depth_m: *deep, skin_m: 0.76, at_any_bulkhead: yes}
  supply_side:
    kind: side
    length_m: 0.1 * L if L <= 43 else 3 + 0.03 * L if L < 80 else cbrt(L ** 2) / 3
    depth_m: 0.76 if L < 80 else max(B / 20, 0.76)

# The first standard that holds is hers. With none, she is holed anywhere.
rules:
  marpol:
    source: MARPOL Annex I, regulation 28
    criteria: marpol-damage
    holes: [side, bottom, fore_bottom, raking]
    standards:
      - {when: L <= 150, between_bulkheads: yes, engine_room: spared}
      - {when: L <= 225, engine_room: alone}
  ibc-1: {source: "IBC Code 2.5 and 2.8, type 1", criteria: ibc-damage, holes: &chemical [side, bottom, fore_bottom]}
  ibc-2:
    source: IBC Code 2.5 and 2.8, type 2
    criteria: ibc-damage
    holes: *chemical
    standards: [{when: L <= 150, engine_room: alone}]
  ibc-3:
    source: IBC Code 2.5 and 2.8, type 3
    criteria: ibc-damage
    holes: *chemical
    standards: [{when: L < 125, engine_room: spared}, {when: L <= 225, engine_room: alone}]
  igc-1g: {source: "IGC Code 2.3 and 2.6, type 1G", criteria: igc-damage, holes: &gas [side, gas_bottom, gas_fore_bottom, gas_local]}
  igc-2g:
    source: IGC Code 2.3 and 2.6, type 2G
    criteria: igc-damage
    holes: *gas
    standards: [{when: L <= 150, engine_room: alone}]
  igc-2pg:
    source: IGC Code 2.3 and 2.6, type 2PG
    criteria: igc-damage
    holes: *gas
    standards: [{between_bulkheads: yes}]
  igc-3g:
    source: IGC Code 2.3 and 2.6, type 3G
    criteria: igc-damage
    holes: *gas
    standards: [{when: L < 80, between_bulkheads: yes, engine_room: spared}, {between_bulkheads: yes}]
  offshore-supply: {source: MSC.235(82) 3.2, criteria: offshore-supply-damage, holes: [supply_side]}

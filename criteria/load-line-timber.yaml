format: 1
id: load-line-timber
title: Timber load line
source: {document: "International Convention on Load Lines, regulation 45", edition: "1966, with the 1988 Protocol"}
notes: Only for a ship that is assigned timber load lines. In the winter North Atlantic the ordinary line applies.
applies: {when: timber_on_deck > 0, otherwise: There is no timber on deck.}
parameters:
  # The figure counts the lines above or below the summer line.
  load_line_zone: {title: Zone and season, symbol: "n", choices: {tropical: 1, summer: 0, winter: -1, winter_north_atlantic: -2}}
  timber_summer_draught_m: {title: Summer timber draught, symbol: d_LS, unit: m}
values:
  atlantic_line: {title: Winter North Atlantic line, symbol: d_WNA, value: summer_draught * (1 - 1 / 48) - (0.050 if length <= 100 else 0), unit: m}
  timber_line:
    title: Timber line
    symbol: d_L
    value: timber_summer_draught_m * (1 + load_line_zone / (36 if load_line_zone < 0 else 48))
    unit: m
include:
  - {set: load-line, replace: {line: atlantic_line if load_line_zone < -1 else timber_line}}

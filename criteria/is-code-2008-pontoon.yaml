format: 1
id: is-code-2008-pontoon
title: Pontoons
source: {document: "International Code on Intact Stability, MSC.267(85), Part B", edition: "2008"}
notes: In place of A 2.2 and 2.3, only where the booklet approves it. The wind lever is the same at every heel.
covers: [general]
tables:
  least_range: {title: Min. range of stability against length, symbol: θ_req, x: [100, 150], y: [20, 15], beyond: hold}
values:
  wind_lever:
    title: Wind lever at 540 Pa
    symbol: l_w
    value: 540 * windage_area * (windage_centre - draught / 2) / (1000 * 9.81 * displacement)
    unit: m
levers:
  wind: {title: Wind, symbol: l_w, lever: wind_lever}
criteria:
  - {id: pontoon_area, clause: B 2.2.4.1, title: Area under GZ to max. GZ, attained: "area(0, angle_max_gz())", at_least: 0.08, unit: m·rad}
  - id: pontoon_wind_heel
    clause: B 2.2.4.2
    title: Wind heel, within half the freeboard
    attained: crossing(wind)
    at_most: atan(least_freeboard / breadth)
    unit: °
  - {id: pontoon_range, clause: B 2.2.4.3, title: Range of stability, attained: vanishing_angle - list, at_least: least_range(length), unit: °}

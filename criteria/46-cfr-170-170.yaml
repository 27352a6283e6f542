format: 1
id: 46-cfr-170-170
title: United States weather criterion
source: {document: "46 CFR 170.170", edition: "metric figures, 2026"}
notes: Not for sailing vessels. The Great Lakes count as ocean in winter, and as partially protected in summer.
parameters:
  cfr_service: {title: "Service, as the base wind pressure", symbol: P_0, unit: t/m², choices: {ocean: 0.055, partially_protected: 0.036, protected: 0.028}}
values:
  pressure: {title: Wind pressure, symbol: P, value: cfr_service + (length / 1309) ** 2, unit: t/m²}
  # With no freeboard left the angle stays just above zero, so that the GM required is enormous and not negative.
  t: {title: "14°, or the heel that immerses half the freeboard", symbol: T, value: "max(0.001, min(14, atan(least_freeboard / breadth)))", unit: °}
criteria:
  - id: cfr_weather_gm
    clause: 170.170(a)
    title: GM against the wind
    attained: gm
    at_least: pressure * windage_area * windage_arm / (displacement * tan(t))
    unit: m

format: 1
id: 46-cfr-28-570
title: United States, fishing vessels
source: {document: "46 CFR 28.570(a)", edition: "metric figures, 2026"}
notes: The alternatives of paragraphs (b) and (c) are not offered. The range of positive GZ is not cut at the downflooding angle.
covers: [general]
criteria:
  - {id: cfr_570_gm, clause: 28.570(a), title: "GM, corrected for free surface", attained: gm, at_least: 0.35, unit: m}
  - {id: cfr_570_gz_30_plus, clause: 28.570(a), title: Max. GZ at 30° or more, attained: max_gz(30), at_least: 0.20, unit: m}
  - {id: cfr_570_angle_max_gz, clause: 28.570(a), title: Angle of max. GZ, attained: angle_max_gz(), at_least: 25, unit: °}
  - {id: cfr_570_area_0_30, clause: 28.570(a), title: Area under GZ to 30°, attained: "57.29578 * area(0, 30)", at_least: 3.15, unit: m·deg}
  - id: cfr_570_area_0_40
    clause: 28.570(a)
    title: Area under GZ to 40° or downflooding
    attained: 57.29578 * area(0, min(40, downflooding))
    at_least: 5.15
    unit: m·deg
  - id: cfr_570_area_30_40
    clause: 28.570(a)
    title: Area under GZ from 30° to 40° or downflooding
    attained: 57.29578 * area(30, min(40, downflooding))
    at_least: 1.72
    unit: m·deg
  - {id: cfr_570_range, clause: 28.570(a)(7), title: GZ positive up to, attained: uncut_vanishing_angle, at_least: 60, unit: °}

format: 1
id: is-code-2008-general
title: IS Code general criteria
source: {document: "International Code on Intact Stability, MSC.267(85), Part A", edition: "2008"}
covers: [general]
criteria:
  - id: area_0_30
    clause: A 2.2.1
    title: Area under GZ to 30°
    attained: area(0, 30)
    at_least: 0.055
    unit: m·rad
  - id: area_0_40
    clause: A 2.2.1
    title: Area under GZ to 40° or downflooding
    attained: area(0, min(40, downflooding))
    at_least: 0.090
    unit: m·rad
  - id: area_30_40
    clause: A 2.2.1
    title: Area under GZ from 30° to 40° or downflooding
    attained: area(30, min(40, downflooding))
    at_least: 0.030
    unit: m·rad
  - id: gz_30_plus
    clause: A 2.2.2
    title: Max. GZ at 30° or more
    attained: max_gz(30)
    at_least: 0.20
    unit: m
  - id: angle_max_gz
    clause: A 2.2.3
    title: Angle of max. GZ
    attained: angle_max_gz()
    at_least: 25
    unit: °
  - id: gm
    clause: A 2.2.4
    title: GM, corrected for free surface
    attained: gm
    at_least: 0.15
    unit: m

format: 1
id: 46-cfr-170-173
title: United States, vessels of unusual proportion and form
source: {document: "46 CFR 170.173(a) to (c)", edition: "metric figures, 2026"}
notes: >-
  For powered vessels under 100 m other than tugs. The area of (c)(5) is the straight line through
  13.1 ft·deg at 15° and 10.3 ft·deg at 30°, in metres.
covers: [general]
applies: {when: length < 100, otherwise: The vessel is 100 m or longer.}
values:
  area_0_40: {title: Area to 40° or downflooding, symbol: A_0–40, value: "57.29578 * area(0, min(40, downflooding))", unit: m·deg}
  area_30_40: {title: Area from 30° to 40° or downflooding, symbol: A_30–40, value: "57.29578 * area(30, min(40, downflooding))", unit: m·deg}
  peak: {title: Angle of max. GZ, symbol: "Y", value: angle_max_gz(), unit: °}
criteria:
  - id: cfr_173
    clause: 170.173(a)
    title: Righting energy
    either:
      - title: paragraph (b)
        criteria:
          - {id: cfr_173_b_gm, clause: (b)(1), title: GM, attained: gm, at_least: 0.15, unit: m}
          - {id: cfr_173_b_gz_30_plus, clause: (b)(2), title: Max. GZ at 30° or more, attained: max_gz(30), at_least: 0.20, unit: m}
          - {id: cfr_173_b_angle_max_gz, clause: (b)(3), title: Angle of max. GZ, attained: peak, at_least: 25, unit: °}
          - {id: cfr_173_b_area_0_30, clause: (b)(4), title: Area to 30°, attained: "57.29578 * area(0, 30)", at_least: 3.15, unit: m·deg}
          - {id: cfr_173_b_area_0_40, clause: (b)(5), title: Area to 40° or downflooding, attained: area_0_40, at_least: 5.15, unit: m·deg}
          - {id: cfr_173_b_area_30_40, clause: (b)(6), title: Area from 30° to 40° or downflooding, attained: area_30_40, at_least: 1.72, unit: m·deg}
      - title: paragraph (c)
        applies: {when: peak <= 30, otherwise: Max. GZ lies beyond 30°.}
        criteria:
          - {id: cfr_173_c_gm, clause: (c)(1), title: GM, attained: gm, at_least: 0.15, unit: m}
          - {id: cfr_173_c_angle_max_gz, clause: (c)(2), title: Angle of max. GZ, attained: peak, at_least: 15, unit: °}
          - {id: cfr_173_c_area_0_40, clause: (c)(3), title: Area to 40° or downflooding, attained: area_0_40, at_least: 5.15, unit: m·deg}
          - {id: cfr_173_c_area_30_40, clause: (c)(4), title: Area from 30° to 40° or downflooding, attained: area_30_40, at_least: 1.72, unit: m·deg}
          - id: cfr_173_c_area_to_peak
            clause: (c)(5)
            title: Area to max. GZ
            attained: 57.29578 * area(0, peak)
            at_least: 3.15 + 0.057 * (30 - peak)
            unit: m·deg

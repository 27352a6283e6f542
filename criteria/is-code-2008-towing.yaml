format: 1
id: is-code-2008-towing
title: Towing, self-tripping
source: {document: "International Code on Intact Stability, Part B, as amended by MSC.415(97)", edition: "2020"}
notes: In addition to the ordinary criteria. The downflooding angle must count openings that are left open for the work. Tow-tripping and escort are not checked.
parameters:
  bollard_pull_kn: {title: Bollard pull, symbol: BP, unit: kN}
  towing_point_height_m: {title: Height of the towing point above the propeller axis, symbol: h, unit: m}
  towing_point_offset_m: {title: Distance of the towing point from the centreline, symbol: r, unit: m, default: 0}
  towing_point_to_drive_m: {title: Fore-and-aft distance of the towing point from the drives, symbol: l_drive, unit: m}
  # The figure is the least CT of an azimuth drive. "Drive end" is the stern of a stern-drive tug, or the bow of a tractor.
  towing_drive:
    title: Drives and towing end
    symbol: "C_T,min"
    choices: {not_azimuth: 0, azimuth_over_drive_end: 0.7, azimuth_over_other_end: 0.5}
  stern_deck_height_m: {title: Height of the deck at the stern above the baseline, symbol: D_stern, unit: m}
values:
  ct:
    title: Share of the pull that acts sideways
    symbol: C_T
    value: max(towing_drive, 0.90 / (1 + towing_point_to_drive_m / length)) if towing_drive > 0 else 0.5
  towing_heel: {title: Heel under the towline, symbol: θ_e, value: crossing(towline), unit: °}
levers:
  towline:
    title: Towline
    symbol: HL_θ
    lever: bollard_pull_kn * ct * (towing_point_height_m * cos(heel) - towing_point_offset_m * sin(heel)) / (9.81 * displacement)
criteria:
  - id: towing_self_tripping
    clause: B 2.8.4.2
    title: Reserve area, against the area up to the angle of heel
    attained: reserve_over(towline, towing_heel)
    more_than: -residual_area(towline, 0, towing_heel) if towing_heel < 90 else 0
    unit: m·rad
  - id: towing_stern_freeboard
    clause: B 2.8
    title: Freeboard at the stern
    attained: (stern_deck_height_m if given(stern_deck_height_m) else depth) - draught_aft
    at_least: 0.005 * length
    unit: m

# A 120 m double-hull product tanker. Her buoyancy is cut from the hull in offsets.csv.
format: 1
name: Example Tanker
notice: Fictional vessel. Not for navigation.
length_bp_m: 114
breadth_m: 18.6
depth_m: 10
summer_draught_m: 7.7
conventions:
  x_origin: aft_perpendicular
  x_positive: forward
  y_positive: starboard
  trim_positive: stern
lightship: {mass_t: 3950, lcg_m: 52.53, tcg_m: 0, vcg_m: 7.1}
hull: {file: offsets.csv}
draught_marks: {aft_m: 6, fwd_m: 110}

# Each opening has a twin to port.
downflooding:
  openings:
    - {name: Engine-room ventilator, x_m: 8, y_m: 4, z_m: 17.5, leads_to: ER}
    - {name: Pump-room ventilator, x_m: 23, y_m: 2.5, z_m: 15.5, leads_to: PR}
    - {name: Steering-gear hatch, x_m: -1, y_m: 3, z_m: 13.3, kind: weathertight, leads_to: SG}
    - {name: Pump-room door, x_m: 24, y_m: 3.5, z_m: 10.6, kind: weathertight, leads_to: PR}
    - {name: Forecastle door, x_m: 103.1, y_m: 3, z_m: 10.6, kind: weathertight, leads_to: FC}
    - {name: Thruster-room ventilator, x_m: 105, y_m: 3, z_m: 13.7, kind: weathertight, leads_to: BT}
    - {name: Air pipe FP, x_m: 109, y_m: 3, z_m: 13.7, kind: weathertight, leads_to: FP}
    - {name: Air pipe WB1, x_m: 101, y_m: 7.5, z_m: 10.76, kind: weathertight, leads_to: WB1S}
    - {name: Air pipe WB2, x_m: 87, y_m: 8.6, z_m: 10.76, kind: weathertight, leads_to: WB2S}
    - {name: Air pipe WB3, x_m: 73, y_m: 8.6, z_m: 10.76, kind: weathertight, leads_to: WB3S}
    - {name: Air pipe WB4, x_m: 53, y_m: 8.6, z_m: 10.76, kind: weathertight, leads_to: WB4S}
    - {name: Air pipe WB5, x_m: 28, y_m: 8.6, z_m: 10.76, kind: weathertight, leads_to: WB5S}
    - {name: Air pipe FO, x_m: 23.5, y_m: 8, z_m: 10.9, kind: weathertight, leads_to: FOS}
    - {name: Air pipe AP, x_m: 1, y_m: 5.5, z_m: 13.2, kind: weathertight, leads_to: AP}
deck_edge:
  points: [[26, 9.3, 10], [57, 9.3, 10], [89, 9.3, 10]]
bilge: {form: round, keel_area_m2: 24}
windage:
  profile: [[6, 0], [110, 0], [113, 1.2], [114.5, 7], [117, 9.5], [117, 14.2], [103, 13.7], [103, 11.6], [25, 11.6],
            [25, 13], [19, 13], [19, 25.5], [11, 25.5], [11, 20], [8, 20], [8, 26], [4, 26], [4, 13.7], [-3, 13.7],
            [-3, 6.8], [0, 6], [3.5, 5]]
strength:
  lightship: lightship.csv
  limits: limits.csv
  shear_positive: weight_aft
bridge:
  eye: {x_m: 18, z_m: 24.5}
  bow: {x_m: 117, z_m: 14.2}
  length_overall_m: 120

criteria: [is-code-2008-general, is-code-2008-weather, marpol-tanker-sea, load-line, hull-strength, bridge-visibility, marpol-damage]

tanks:
  - {id: CT1P, name: Cargo 1 port, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT1P}}
  - {id: CT1S, name: Cargo 1 starboard, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT1S}}
  - {id: CT2P, name: Cargo 2 port, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT2P}}
  - {id: CT2S, name: Cargo 2 starboard, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT2S}}
  - {id: CT3P, name: Cargo 3 port, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT3P}}
  - {id: CT3S, name: Cargo 3 starboard, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT3S}}
  - {id: CT4P, name: Cargo 4 port, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT4P}}
  - {id: CT4S, name: Cargo 4 starboard, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT4S}}
  - {id: CT5P, name: Cargo 5 port, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT5P}}
  - {id: CT5S, name: Cargo 5 starboard, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: CT5S}}
  - {id: SLP, name: Slop port, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: SLP}}
  - {id: SLS, name: Slop starboard, content: cargo, density_t_m3: 0.85, permeability: 0.99, mesh: {file: tanks.obj, body: SLS}}
  - {id: FP, name: Fore peak, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: FP}}
  - {id: WB1P, name: Ballast 1 port, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB1P}}
  - {id: WB1S, name: Ballast 1 starboard, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB1S}}
  - {id: WB2P, name: Ballast 2 port, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB2P}}
  - {id: WB2S, name: Ballast 2 starboard, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB2S}}
  - {id: WB3P, name: Ballast 3 port, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB3P}}
  - {id: WB3S, name: Ballast 3 starboard, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB3S}}
  - {id: WB4P, name: Ballast 4 port, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB4P}}
  - {id: WB4S, name: Ballast 4 starboard, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB4S}}
  - {id: WB5P, name: Ballast 5 port, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB5P}}
  - {id: WB5S, name: Ballast 5 starboard, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: WB5S}}
  - {id: AP, name: Aft peak, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: AP}}
  - {id: FOP, name: Fuel oil port, content: fuel_oil, density_t_m3: 0.95, permeability: 0.98, mesh: {file: tanks.obj, body: FOP}}
  - {id: FOS, name: Fuel oil starboard, content: fuel_oil, density_t_m3: 0.95, permeability: 0.98, mesh: {file: tanks.obj, body: FOS}}
  - id: GO
    name: Gas oil
    content: diesel_oil
    density_t_m3: 0.85
    box: {length_m: 4, breadth_m: 6, height_m: 2.5, lcg_m: 18.5, tcg_m: 0, bottom_m: 7}
  - id: LO
    name: Lubricating oil
    content: lube_oil
    density_t_m3: 0.9
    box: {length_m: 3, breadth_m: 3, height_m: 2, lcg_m: 10, tcg_m: 0, bottom_m: 7.5}
  - id: FW
    name: Fresh water
    content: fresh_water
    density_t_m3: 1.0
    box: {length_m: 4, breadth_m: 8, height_m: 2.5, lcg_m: 3.5, tcg_m: 0, bottom_m: 10}

# Her tanks and these compartments fill her hull.
damage:
  compartments:
    - {id: SG, name: Steering gear, permeability: 0.85, within: {x_m: [-3, 6], z_m: [10, 12.7]}, without: FW}
    - {id: ER, name: Engine room, permeability: 0.85, within: {x_m: [6, 21]}, without: [GO, LO]}
    - {id: PR, name: Pump room, permeability: 0.85, within: {x_m: [21, 26]}, without: [FOP, FOS]}
    - {id: DK, name: Duct keel, permeability: 0.95, within: {x_m: [26, 103], y_m: [-1.2, 1.2], z_m: [0, 1.6]}}
    - {id: BT, name: Thruster room, permeability: 0.85, within: {x_m: [103, 107], z_m: [0, 10]}}
    - {id: FC, name: Forecastle store, permeability: 0.6, within: {x_m: [103, 117], z_m: [10, 13.2]}}
  cases:
    - {id: S0P, floods: [WB1P, CT1P, BT, FP, FC]}
    - {id: S0S, floods: [WB1S, CT1S, BT, FP, FC]}
    - {id: S1P, floods: [WB1P, CT1P]}
    - {id: S1S, floods: [WB1S, CT1S]}
    - {id: S2P, floods: [WB2P, CT2P]}
    - {id: S2S, floods: [WB2S, CT2S]}
    - {id: S3P, floods: [WB3P, CT3P]}
    - {id: S3S, floods: [WB3S, CT3S]}
    - {id: S4P, floods: [WB4P, CT4P]}
    - {id: S4S, floods: [WB4S, CT4S]}
    - {id: S5P, floods: [WB5P, CT5P, SLP]}
    - {id: S5S, floods: [WB5S, CT5S, SLS]}
    - {id: S6P, floods: [WB5P, SLP, FOP, PR]}
    - {id: S6S, floods: [WB5S, SLS, FOS, PR]}
    - {id: W1P, floods: [WB1P]}
    - {id: W1S, floods: [WB1S]}
    - {id: B1, floods: [WB1P, WB1S, DK]}
    - {id: W2P, floods: [WB2P]}
    - {id: W2S, floods: [WB2S]}
    - {id: B2, floods: [WB2P, WB2S, DK]}
    - {id: W3P, floods: [WB3P]}
    - {id: W3S, floods: [WB3S]}
    - {id: B3, floods: [WB3P, WB3S, DK]}
    - {id: W4P, floods: [WB4P]}
    - {id: W4S, floods: [WB4S]}
    - {id: B4, floods: [WB4P, WB4S, DK]}
    - {id: W5P, floods: [WB5P]}
    - {id: W5S, floods: [WB5S]}
    - {id: B5, floods: [WB5P, WB5S, DK]}
    - {id: F, floods: [FP, BT, FC]}
    - {id: A, floods: [AP, SG]}

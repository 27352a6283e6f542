# A 28 m stern trawler, with a closed forecastle. Her buoyancy is cut from the hull in offsets.csv.
format: 1
name: Example Trawler
notice: Fictional vessel. Not for navigation.
length_bp_m: 25
breadth_m: 7.8
depth_m: 3.9
summer_draught_m: 3.3
conventions:
  x_origin: aft_perpendicular
  x_positive: forward
  y_positive: starboard
  trim_positive: stern
lightship: {mass_t: 255, lcg_m: 11.6, tcg_m: 0, vcg_m: 3.15}
hull: {file: offsets.csv}
free_surface_method: shift

downflooding:
  openings:
    - {name: Engine-room intake, x_m: 13, y_m: 2.0, z_m: 7.0}
    - {name: Fish hatch, x_m: 9, y_m: 0.6, z_m: 4.8}
deck_edge:
  points: [[0, 3.5, 4.16], [5, 3.8, 4.03], [10, 3.9, 3.9]]
bilge: {form: round, keel_area_m2: 7}
windage:
  profile: [[3, 0], [21, 0], [23.5, 0.7], [25, 3], [26.5, 6], [26.5, 7.5], [19, 7.1], [18.5, 9], [14, 9], [14, 6.2], [12, 6.1],
            [12, 4.9], [1.5, 5.1], [1.5, 8], [0.5, 8], [0.5, 5.1], [-1.5, 5.2], [-1.5, 2.5], [1.5, 1.4]]
exposed_decks:
  - {name: the working deck, area_m2: 98, lcg_m: 5.4, vcg_m: 4.0}
  - {name: the forecastle and wheelhouse, area_m2: 85, lcg_m: 17.5, vcg_m: 7.0}

criteria: [is-code-2008-fishing]

tanks:
  - {id: FP, name: Fore peak, content: ballast, density_t_m3: 1.025, permeability: 0.97, mesh: {file: tanks.obj, body: FP}}
  - {id: FOP, name: Gas oil port, content: diesel_oil, density_t_m3: 0.85, permeability: 0.97, mesh: {file: tanks.obj, body: FOP}}
  - {id: FOS, name: Gas oil starboard, content: diesel_oil, density_t_m3: 0.85, permeability: 0.97, mesh: {file: tanks.obj, body: FOS}}
  - id: FW
    name: Fresh water
    content: fresh_water
    density_t_m3: 1.0
    box: {length_m: 1.5, breadth_m: 4, height_m: 1.2, lcg_m: 0, tcg_m: 0, bottom_m: 2.8}

spaces:
  - {id: FISH, name: Fish hold, lcg_m: 13.5, tcg_m: 0, vcg_m: 2.45, volume_m3: 125}

format: 1
id: hull-strength
title: Hull strength in still water
source: {document: "The approved loading manual (Load Line Convention, regulation 10)", edition: "as entered for the vessel"}
notes: Each figure is the worst share of her limit anywhere along her length. The limits run straight between the read-out points.
covers: [strength]
parameters:
  strength_limits: {title: Limits of shear force and bending moment, choices: {sea: 0, harbour: 1}, default: sea}
criteria:
  - {id: shear_percent, clause: Manual, title: Shear force, attained: shear_percent, at_most: 100, unit: "%"}
  - {id: moment_percent, clause: Manual, title: Bending moment, attained: moment_percent, at_most: 100, unit: "%"}

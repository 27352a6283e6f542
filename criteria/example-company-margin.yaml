# To make your own:  stabcheck criteria show example-company-margin --source > our-margin.yaml
# Then change the id, the source and the figures, and list our-margin.yaml under `criteria`.
format: 1
id: example-company-margin
title: Example company margin
source: {document: "An example to copy, whose figures are no rule of anyone's", edition: "1"}
include: [is-code-2008-general]
criteria:
  - id: company_area_0_40
    clause: "7.3.1"
    title: Area under GZ to 40° or downflooding
    attained: area(0, min(40, downflooding))
    at_least: 0.12
    unit: m·rad
  - id: company_gm
    clause: "7.3.2"
    title: GM of 2% of the breadth
    attained: gm
    at_least: 0.02 * breadth
    unit: m

// Hull strength: the figures beside the verdict, and the stage whose curves are shown.
"use strict";

// It outlasts an edit. Until one is chosen, the stage that stresses her most is shown.
let chosenStage = null;

function showChosenStage() {
  if (!$$("[data-stage]").some((each) => each.dataset.stage === chosenStage)) return;
  for (const each of $$("[data-stage]")) each.ariaPressed = each.dataset.stage === chosenStage;
  for (const each of $$("[data-of-stage]")) each.hidden = each.dataset.ofStage !== chosenStage;
}

function showStrength({ gauges = [], awaits_passage }) {
  const gauge = ({ name, text, is_over }) => element("span", { className: is_over ? "is-over" : "" }, element("small", {}, `${is_over ? "✕ " : ""}${name} `), text);
  const when = awaits_passage ? "at departure" : $("[data-stage]") ? "worst on passage" : "of the limit";
  $("#gauges").replaceChildren(...gauges.map(gauge), element("small", {}, when));
  $("#gauges").hidden = !gauges.length;
  showChosenStage();
}

$("#gauges").onclick = () => $("#strength")?.scrollIntoView();
$("#figures").addEventListener("click", ({ target }) => {
  chosenStage = target.dataset.stage ?? chosenStage;
  showChosenStage();
});

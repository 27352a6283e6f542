// The form. What is on the screen is the only copy, so what is checked and signed is what is seen.
"use strict";

const cellsOf = (row) => Object.fromEntries($$("[data-cell]", row).map((input) => [input.dataset.cell, input.value]));
const edited = () => $("#form").dispatchEvent(new Event("edited"));

function readForm() {
  return {
    fields: Object.fromEntries($$("[data-field]").map((input) => [input.dataset.field, input.value])),
    tanks: Object.fromEntries($$("[data-tank]").map((row) => [row.dataset.tank, cellsOf(row)])),
    weights: $$("#weights > .row").map(cellsOf),
    more: $("#more-keys").value,
    confirmed: Object.fromEntries($$("[data-doubt]").filter((input) => input.value.trim()).map((input) => [input.dataset.doubt, input.value])),
  };
}

// A list gains any word that it lacks, so that no value is dropped unseen.
function setValue(input, text) {
  if (input.options && ![...input.options].some((option) => option.value === text)) input.add(new Option(text, text));
  input.value = input.dataset.was = text;
}

function expand(row, isOpen) {
  $(".extra", row).hidden = !isOpen;
  $("[data-expand]", row).setAttribute("aria-expanded", isOpen);
}

// Figures that are folded away are spelt out under their row.
function describeExtras(row) {
  const given = $$(".extra [data-cell]", row).filter((input) => input.value);
  const words = given.map((input) => `${input.previousElementSibling.textContent} ${input.value.replaceAll("_", " ")}`);
  $(".folded", row)?.remove();
  if (words.length) $(".extra", row).after(element("span", { className: "folded aside" }, words.join(" · ")));
}

function setCells(row, cells) {
  delete row.asTyped;
  delete row.isJustTyped;
  for (const input of $$("[data-cell]", row)) setValue(input, cells[input.dataset.cell] ?? "");
  describeExtras(row);
}

function addWeight(cells = {}) {
  const row = $("#weight-row").content.firstElementChild.cloneNode(true);
  $("#weights").append(row);
  setCells(row, cells);
  return row;
}

const fieldNamed = (name) => $$("[data-field]").find((input) => input.dataset.field === name);

function addField(name) {
  const [group, key] = name.split(".");
  const input = element("input");
  input.dataset.field = name;
  const words = (key ?? group).replace(/_(m|t)$/, " ($1)").replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());
  const label = element("label", { className: "field wide" }, element("span", {}, words), input);
  ($$("[data-others]").find((each) => each.dataset.others === group) ?? $('[data-others=""]')).append(label);
}

const doubtNamed = (id) => $$("[data-doubt]").find((input) => input.dataset.doubt === id);

function addDoubt(id, reason = "") {
  const input = element("input", { value: reason });
  input.dataset.doubt = id;
  $("#doubts").append(element("label", { className: "field" }, element("span", {}, id), input));
  $("#confirm").hidden = false;
  return input;
}

// A field for each doubt that can be confirmed. One that holds a reason stays, so that nothing counts unseen.
function showDoubts(doubts) {
  for (const { id, reason } of doubts) $("span", (doubtNamed(id) ?? addDoubt(id)).parentElement).textContent = `${reason} Reason why it is true:`;
  for (const input of $$("[data-doubt]")) {
    if (!input.value.trim() && !doubts.some(({ id }) => id === input.dataset.doubt)) input.parentElement.remove();
  }
  $("#confirm").hidden = !$("[data-doubt]");
  if (doubts.some(({ confirmed }) => !confirmed)) $$("#figures .objection").at(-1)?.after(button("Go to the entries in doubt", () => $("[data-doubt]").focus()));
}

function writeForm(form) {
  $("#doubts").replaceChildren();
  for (const [id, reason] of Object.entries(form.confirmed ?? {})) addDoubt(id, reason);
  for (const others of $$("[data-others]")) others.replaceChildren();
  for (const name of Object.keys(form.fields)) if (!fieldNamed(name)) addField(name);
  for (const input of $$("[data-field]")) setValue(input, form.fields[input.dataset.field] ?? "");
  const tanks = new Map(Object.entries(form.tanks));
  for (const row of $$("[data-tank]")) {
    setCells(row, tanks.get(row.dataset.tank) ?? { unit: "percent" });
    tanks.delete(row.dataset.tank);
  }
  const lost = [...tanks].filter(([, row]) => row.quantity !== "0" || row.unit !== "percent").map(([id, row]) => `She no longer has the tank ${id}. Its quantity, ${row.quantity}, is left out.`);
  notify("lost", lost, { isBad: true });
  $("#weights").replaceChildren();
  form.weights.forEach((cells) => addWeight(cells));
  $("#more-keys").value = form.more;
  $("#form").inert = false;
}

function inputAt([part, id, column]) {
  if (part === "more") return $("#more-keys");
  if (part === "confirmed") return doubtNamed(id);
  if (id === undefined) return fieldNamed(part) ?? $$("[data-field]").find((each) => part && each.value && each.dataset.field.startsWith(`${part.split(".")[0]}.`));
  const row = part === "tanks" ? $$("[data-tank]").find((each) => each.dataset.tank === id) : $$("#weights > .row")[id];
  return row && ($$("[data-cell]", row).find((input) => input.dataset.cell === column) ?? $("input", row));
}

// Explains each problem beside its field, and returns a list that leads to them.
function showProblems(problems) {
  $$(".problem").forEach((old) => old.remove());
  for (const input of $$("[aria-invalid]")) ["aria-invalid", "aria-describedby"].forEach((name) => input.removeAttribute(name));
  return problems.map(({ where, message }, number) => {
    const input = inputAt(where);
    if (!input) return element("li", {}, message);
    const row = input.closest(".row");
    const note = element("p", { className: "problem", id: `problem-${number}` }, message);
    if (input.closest(".extra")) expand(row, true);
    if (row) row.append(note);
    else (input.closest(".fields") ?? input.closest("section")).append(note);
    input.setAttribute("aria-invalid", true);
    input.setAttribute("aria-describedby", note.id);
    const place = !row ? $("span", input.closest("label")).textContent : row.dataset.tank ?? ($("input", row).value || "A weight");
    return element("li", {}, button(element("span", {}, element("b", {}, `${place}: `), message), () => input.focus()));
  });
}

// The same liquid in the new unit. Until the server has said how much that is, the field is blank.
async function changeUnit(select) {
  const row = select.closest(".row"), quantity = $('[data-cell="quantity"]', row), form = readForm(), unit = select.value;
  row.asTyped ??= { quantity: quantity.value, unit: select.dataset.was };
  Object.assign(form.tanks[row.dataset.tank], row.asTyped);
  select.dataset.was = unit;
  quantity.value = "";
  const before = row.asTyped;
  const reply = unit === before.unit ? before : await ask("quantity", { form, name: row.dataset.tank, unit }).catch(() => null);
  if (row.asTyped !== before || select.value !== unit || quantity.value) return;
  if (!reply) setValue(select, before.unit);
  quantity.value = (reply ?? before).quantity;
  edited();
}

$("#form").addEventListener("input", ({ target }) => {
  const row = target.closest(".row");
  if (target.id === "add-parameter") return;
  // Whoever types 74 and then chooses tonnes means 74 t, and not 74% in tonnes.
  if (target.dataset.cell === "quantity") row.isJustTyped = Boolean(target.value.trim());
  if (target.dataset.cell !== "unit") delete row?.asTyped;
  else if (row.isJustTyped) target.dataset.was = target.value;
  else trying(null, () => changeUnit(target));
  if (row) describeExtras(row);
  edited();
});

addEventListener("focusin", ({ target }) => {
  for (const row of $$("[data-tank]")) if (!row.contains(target)) delete row.isJustTyped;
});

$("#form").addEventListener("click", ({ target }) => {
  const row = target.closest(".row");
  if (target.matches("[data-expand]")) expand(row, $(".extra", row).hidden);
  if (target.matches("[data-remove]")) {
    const cells = cellsOf(row);
    row.remove();
    $("#add-weight").focus({ preventScroll: true });
    notify("removed", [`Removed ${cells.name || "a weight"}.`], { actions: [["Undo", () => { addWeight(cells); edited(); }]] });
    edited();
  }
});

// Enter and the arrows go down a column, as in a spreadsheet.
$("#form").addEventListener("keydown", (event) => {
  const { target, key, shiftKey } = event, step = { Enter: shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[key];
  if (!step || !target.matches(".row > input")) return;
  const column = $$(`.row > [data-cell="${target.dataset.cell}"]`, target.closest("section"));
  const next = column[column.indexOf(target) + step];
  event.preventDefault();
  next?.focus();
  next?.select();
});

async function pasteRows(text) {
  const into = work, { weights, notes } = await ask("paste", { text });
  if (into !== work) throw new Refusal(["Another condition was opened meanwhile, so the pasted rows were not added."]);
  weights.forEach((cells) => addWeight(cells));
  notify("error", []);
  notify("pasted", [`Added ${weights.length} pasted row${weights.length === 1 ? "" : "s"}.`, ...notes]);
  edited();
}

// A field would run several cells together, and 12 above 150 would become 12 150.
$("#form").addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text");
  if (event.target.matches("textarea") || !/[\t\r\n]/.test(text.trim())) return;
  event.preventDefault();
  if (event.target.closest("#cargo") && text.trim().includes("\t")) trying(null, () => pasteRows(text));
  else notify("error", ["Nothing was pasted. A field takes one cell, and Cargo takes whole rows."], { isBad: true });
});
$("#add-field").onclick = () => {
  const name = $("#add-parameter").value, field = `parameters.${name}`;
  if (name && !fieldNamed(field)) addField(field);
  (fieldNamed(field) ?? $("#add-parameter")).focus();
};
$("#paste").onclick = () => openDialog($("#paste-dialog"));
onSubmit($("#paste-dialog"), async ({ rows }) => {
  await pasteRows(rows.value);
  rows.value = "";
});
$("#add-weight").onclick = () => $("input", addWeight()).focus();
for (const jump of $$("[data-jump]")) jump.onclick = () => {
  const section = $(`#${jump.dataset.jump}`);
  $("#form").scrollTop += section.getBoundingClientRect().top - $("#form").getBoundingClientRect().top;
  $("input, button", section)?.focus({ preventScroll: true });
};

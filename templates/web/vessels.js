// Choosing a vessel, and installing one.
"use strict";

const dialog = $("#install-dialog"), agree = $("button.main", dialog);
let seen, checks = 0;

// Of two that are checked, only the later is shown.
async function check(route, body) {
  const number = ++checks;
  const say = (line) => $("#proposal").replaceChildren(element("p", { className: "statement" }, line));
  agree.hidden = true;
  say("Checking the data…");
  openDialog(dialog);
  try {
    const found = await ask(route, body);
    if (number !== checks) return;
    seen = found.seen;
    $("#proposal").innerHTML = found.html;
    Object.assign(agree, { textContent: found.action, hidden: false });
  } catch (error) {
    if (number !== checks) return;
    say("This cannot be installed. Nothing on this computer was changed.");
    $(".errors", dialog).replaceChildren(...paragraphs(messagesOf(error)));
  }
}

const go = async (route, body) => location.assign((await ask(route, body)).path);

for (const each of $$("[data-open]")) {
  each.onclick = () => trying(null, () => {
    notify("error", [`Opening ${$("strong", each).textContent}…`]);
    return go("vessels/open", { id: each.dataset.open });
  });
}
for (const each of $$("[data-earlier]")) each.onclick = () => check("vessels/check-earlier", { id: each.dataset.id, name: each.dataset.earlier });
onSubmit(dialog, () => go("vessels/install", { seen }));

$("#install").onclick = () => $("#zip-file").click();
onChosen($("#zip-file"), (file) => check("vessels/check", file));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer.files.length) check("vessels/check", event.dataTransfer.files[0]);
});
addEventListener("pageshow", (event) => { if (event.persisted) location.reload(); });

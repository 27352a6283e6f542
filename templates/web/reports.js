// Signing, countersigning, the archive and verifying.
"use strict";

let toSign, toCountersign, searches = 0, verifications = 0;

function whoSigns({ signer, passphrase }) {
  const who = { signer: signer.value, passphrase: passphrase.value };
  passphrase.value = "";
  return who;
}

async function download(path) {
  const href = URL.createObjectURL(await ask("download", { name: path }));
  element("a", { href, download: path.split("/").pop() }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function offerCountersigning(path, title) {
  toCountersign = path;
  $("#countersigning").textContent = title;
  openDialog($("#countersign-dialog"));
}

// The report is on file by now. If the download fails, that must not read as a reason to sign again.
function handOut({ path, notes }, more = []) {
  const again = () => trying(null, () => download(path));
  notify("signed", notes, { actions: [...more, ["Download again", again]] });
  again();
}

$("#sign").onclick = () => {
  toSign = current;
  $("#signing").className = `statement is-${toSign.verdict}`;
  $("#signing").textContent = `${toSign.form.fields.name}: ${toSign.verdict.toUpperCase()}. ${toSign.sentence}`;
  openDialog($("#sign-dialog"));
};

onSubmit($("#sign-dialog"), async (inputs) => {
  const { form, seen } = toSign, title = $("#signing").textContent;
  if (current?.seen !== seen) throw new Refusal(["The verdict has changed, so nothing was signed. Close this and look at it."]);
  const signed = await ask("sign", { form, seen, who: whoSigns(inputs), text: inputs.supersedes.value }).catch((error) => {
    recheck();
    throw error;
  });
  inputs.supersedes.value = "";
  notify("advice", []);
  handOut(signed, [["Countersign…", () => offerCountersigning(signed.path, title)]]);
  // The report holds the form now, and "Start from" offers it as the last departure.
  if (current?.seen !== seen) return;
  work.isUnsaved = false;
  remember();
  $("#kept").textContent = "Signed";
  forget(work).catch(() => {});
});

onSubmit($("#countersign-dialog"), async (inputs) => {
  handOut(await ask("countersign", { name: toCountersign, who: whoSigns(inputs) }));
  if ($("#archive-dialog").open) listArchive();
});

const listArchive = () => trying($("#archive-dialog"), async () => {
  const search = ++searches, { html } = await ask("archive", { text: $("#archive-dialog input").value });
  if (search === searches) $("#filed").innerHTML = html;
});

function verify(route, body) {
  const dialog = $("#verify-dialog"), number = ++verifications;
  $("#verification").replaceChildren(...paragraphs(["Checking the signatures, and computing it all again…"]));
  openDialog(dialog);
  return trying(dialog, async () => {
    const show = (html) => { if (number === verifications) $("#verification").innerHTML = html; };
    show((await ask(route, body).catch((error) => { show(""); throw error; })).html);
  });
}

$("#browse").onclick = () => { openDialog($("#archive-dialog")); listArchive(); };
$("#archive-dialog input").oninput = listArchive;
$("#filed").onclick = ({ target }) => {
  const { path, title } = target.closest("tr")?.dataset ?? {};
  if (target.dataset.do === "download") trying($("#archive-dialog"), () => download(path));
  if (target.dataset.do === "verify") verify("verify-filed", { name: path });
  if (target.dataset.do === "countersign") offerCountersigning(path, title);
};
$("#verify").onclick = () => $("#pdf-file").click();
onChosen($("#pdf-file"), (file) => verify("verify", file));

// A PDF that is dropped on the page is verified, and any other file is opened as a condition.
const hasFiles = (event) => event.dataTransfer.types.includes("Files");
addEventListener("dragover", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("is-dragged-over");
});
addEventListener("dragleave", () => document.body.classList.remove("is-dragged-over"));
addEventListener("drop", (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("is-dragged-over");
  const [file, ...others] = event.dataTransfer.files;
  if (others.length) notify("error", ["Drop one file at a time."], { isBad: true });
  else if (/\.pdf$/i.test(file.name)) verify("verify", file);
  else upload(file);
});

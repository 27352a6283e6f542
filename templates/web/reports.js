// The plan, signing, countersigning, the archive and verifying.
"use strict";

let toSign, toCountersign, searches = 0, verifications = 0;

function whoSigns({ signer, passphrase }) {
  const who = { signer: signer.value, passphrase: passphrase.value };
  passphrase.value = "";
  return who;
}

const download = async (path) => saveAs(await ask("download", { name: path }), path.split("/").pop());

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

// The dialog repeats the verdict, and so withdraws it along with the page.
function showWhatIsSigned() {
  const isCurrent = toSign && current?.seen === toSign.seen;
  $("#signing").className = isCurrent ? `statement is-${stateOf(toSign)}` : "statement";
  $("#signing").textContent = isCurrent ? `${toSign.form.fields.name}: ${stateOf(toSign) === "harbour" ? WORDS.harbour : toSign.verdict.toUpperCase()}. ${toSign.sentence}`
    : "The verdict is withdrawn. Close this and look at the page.";
}

$("#plan").onclick = () => trying(null, async () => {
  const { form, seen } = current;
  notify("plan", ["Making the plan…"]);
  const pdf = await ask("plan", { form, seen, before: work.beforeAdvice }).finally(() => notify("plan", []));
  if (current?.seen !== seen) throw new Refusal(["The condition changed while the plan was made. Print it again."]);
  saveAs(pdf, "plan.pdf");
  notify("plan", pdf.notes);
});

$("#result").addEventListener("verdict", showWhatIsSigned);
$("#sign").onclick = () => {
  toSign = current;
  showWhatIsSigned();
  $("#unpumped").hidden = !work.isAdvised;
  $("#not-a-pass").hidden = !current.needs_advice;
  openDialog($("#sign-dialog"));
};

onSubmit($("#sign-dialog"), async (inputs) => {
  // The server signs the form as it now stands, and only if that is the one which the verdict was about.
  const form = readForm(), { seen } = toSign, title = $("#signing").textContent;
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
  Object.assign(work, { isUnsaved: false, isSigned: true, isAdvised: false, beforeAdvice: null });
  remember();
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
$("#pack").onclick = () => trying($("#archive-dialog"), async () => {
  $("#pack").disabled = true;
  $("#packed").textContent = "Verifying each report…";
  const zip = await ask("pack").finally(() => { $("#pack").disabled = false; $("#packed").textContent = ""; });
  saveAs(zip, "inspection-pack.zip");
  $("#packed").textContent = zip.notes.join(" ");
});
$("#filed").onclick = ({ target }) => {
  const { path, title } = target.closest("tr")?.dataset ?? {};
  if (target.dataset.do === "download") trying($("#archive-dialog"), () => download(path));
  if (target.dataset.do === "verify") verify("verify-filed", { name: path });
  if (target.dataset.do === "countersign") offerCountersigning(path, title);
};
$("#verify").onclick = () => $("#pdf-file").click();
onChosen($("#pdf-file"), (file) => verify("verify", file));

// A PDF that is dropped on the page is verified, a bay plan is loaded, and any other file is opened as a condition.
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
  else isBayPlan(file).then((isPlan) => (isPlan ? loadPlan(file) : upload(file)));
});

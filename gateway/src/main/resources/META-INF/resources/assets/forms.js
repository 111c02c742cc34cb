// Sends a form without leaving the page, so that a refusal loses nothing, and an upload shows how far it is.
function showRefusal(form, parts) {
  const refusal = Object.assign(document.createElement("div"), { className: "refusal", tabIndex: -1 });
  refusal.append(...parts);
  form.prepend(refusal);
  refusal.focus();
}

function sentence(text) {
  return Object.assign(document.createElement("p"), { className: "fault", role: "alert", textContent: text });
}

function send(form) {
  const bar = form.querySelector("progress");
  const request = new XMLHttpRequest();
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);
  form.querySelector(".refusal")?.remove();
  form.ariaBusy = "true";
  request.upload.onprogress = ({ loaded, total }) => {
    if (!bar) return;
    bar.hidden = false;
    bar.value = loaded / total;
    bar.nextElementSibling.value = loaded < total ? `${megabytes(loaded)} of ${megabytes(total)} MB` : "The server is storing and checking it";
  };
  request.onloadend = () => {
    if (request.status === 204) return location.assign(request.getResponseHeader("Location"));
    form.ariaBusy = null;
    if (bar) Object.assign(bar, { hidden: true }).nextElementSibling.value = "";
    const said = parsePage(request.responseText).getElementById("refusal");
    showRefusal(form, said?.children ?? [sentence("The server did not answer. Send the form again; nothing is done twice.")]);
  };
  request.open("POST", form.getAttribute("action"));
  request.setRequestHeader("Weft-From-Script", "true");
  request.send(form.enctype === "multipart/form-data" ? new FormData(form) : new URLSearchParams(new FormData(form)));
}

/** Shows what the server makes of some fields while they are typed. */
function preview(output) {
  const fields = output.dataset.of.split(" ").map((name) => output.form.elements[name]);
  let latest;
  const ask = async () => {
    const query = (latest = new URLSearchParams(fields.map((field) => [field.name, field.value])));
    const page = parsePage(await (await fetch(`${output.dataset.preview}?${query}`)).text());
    if (query === latest) output.replaceChildren(page.querySelector("[role=alert]")?.textContent ?? page);
  };
  fields.forEach((field) => field.addEventListener("input", ask));
  ask();
}

for (const form of document.querySelectorAll("form[data-stays]")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!form.ariaBusy) send(form);
  });
}
document.querySelectorAll("[data-preview]").forEach(preview);

const download = document.querySelector("[data-starts]");
if (download) {
  // Or loading the page again would download the file again.
  history.replaceState(null, "", location.href.replace("&download=true", ""));
  download.click();
}

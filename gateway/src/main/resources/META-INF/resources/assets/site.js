// What every page does: times in the reader's zone, and links that keep the line.
const ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

function showLocalTimes(root) {
  const two = (number) => String(number).padStart(2, "0");
  for (const element of root.querySelectorAll("time[datetime]")) {
    const time = new Date(element.dateTime);
    if (isNaN(time)) continue;
    element.title = element.textContent;
    element.textContent = `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())} ${two(time.getHours())}:${two(time.getMinutes())}`;
  }
}

/** One of the server's own pages, or a part of one, with its times converted. */
function parsePage(html) {
  const template = document.createElement("template");
  template.innerHTML = html;
  showLocalTimes(template.content);
  return template.content;
}

/** A browser sends no server what follows the #, so it is handed on here. */
function keepLine() {
  const line = /^#L(\d+)$/.exec(location.hash)?.[1];
  for (const element of document.querySelectorAll("[data-keeps-line]")) {
    const name = element.matches("form") ? "action" : "href";
    const address = new URL(element.getAttribute(name), location);
    if (name === "href" && !line) continue;
    if (name === "href") address.searchParams.set("line", line);
    address.hash = location.hash;
    element.setAttribute(name, address);
  }
}

showLocalTimes(document);
keepLine();
addEventListener("hashchange", keepLine);
document.getElementById("zone")?.append(`Times in ${ZONE}`);
document.querySelectorAll("input[name=zone]").forEach((field) => (field.value = ZONE));
document.querySelector("[data-prints]")?.addEventListener("click", () => print());

// Asks for a search's results a step at a time, until there are enough to read.
const ENOUGH = 100;
const results = document.getElementById("results");
const step = document.getElementById("step");

async function searchOn() {
  const wanted = results.children.length + ENOUGH;
  for (let next; (next = step.querySelector("[rel=next]")) && results.children.length < wanted; ) {
    step.replaceChildren("Searching…");
    const page = parsePage(await fetch(next.href).then((reply) => reply.text(), () => ""));
    results.append(...(page.getElementById("results")?.children ?? []));
    step.replaceChildren(...((page.getElementById("step") ?? page.getElementById("refusal"))?.childNodes ?? ["The server did not answer. ", next]));
    if (!page.getElementById("step")) return;
  }
  if (!results.children.length) step.replaceChildren("Nothing was found.");
}

step.addEventListener("click", (event) => {
  if (!event.target.matches("[rel=next]")) return;
  event.preventDefault();
  searchOn();
});
searchOn();

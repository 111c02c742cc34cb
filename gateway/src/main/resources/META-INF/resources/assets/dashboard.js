// Keeps the dashboard current, and says so when it cannot.
const PAUSE_MS = 1000;
const PAUSE_IN_BURN_MS = 300;
const PATIENCE_MS = 40000;
const board = document.getElementById("main");
const stale = document.getElementById("stale");

const keyOf = (node) => `${node.nodeName} ${node.id ?? ""} ${node.dataset?.key ?? ""} ${node.getAttribute?.("action") ?? ""}`;

/** Changes only what differs, so that the focus, a selection, typed text and what is unfolded all stay. */
function follow(shown, next) {
  if (shown.nodeType === Node.TEXT_NODE) {
    if (shown.data !== next.data) shown.data = next.data;
    return;
  }
  if (next.attributes) {
    for (const name of shown.getAttributeNames()) if (name !== "open" && !next.hasAttribute(name)) shown.removeAttribute(name);
    for (const { name, value } of next.attributes) if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  }
  const unclaimed = Map.groupBy([...shown.childNodes], keyOf);
  const pairs = [...next.childNodes].map((wanted) => [unclaimed.get(keyOf(wanted))?.shift(), wanted]);
  [...unclaimed.values()].flat().forEach((gone) => gone.remove());
  // Moving a node takes the focus from it, so the others move round the one that has it.
  const focused = pairs.findIndex(([old]) => old?.contains(document.activeElement));
  pairs.forEach(([old, wanted], index) => {
    if (old) follow(old, wanted);
    const node = old ?? wanted;
    const previous = index === 0 ? null : (pairs[index - 1][0] ?? pairs[index - 1][1]);
    if (index !== focused && (node.parentNode !== shown || node.previousSibling !== previous)) {
      shown.insertBefore(node, previous ? previous.nextSibling : shown.firstChild);
    }
  });
}

async function refresh() {
  try {
    const reply = await fetch("/live", { signal: AbortSignal.timeout(PATIENCE_MS) });
    if (reply.status === 401) return location.reload();
    if (reply.ok) follow(board, parsePage(await reply.text()));
    stale.hidden = reply.ok || reply.status === 429;
  } catch {
    stale.hidden = false;
  }
  // A frame comes only while the tab can be seen.
  setTimeout(() => requestAnimationFrame(refresh), board.querySelector(".badge.busy") ? PAUSE_IN_BURN_MS : PAUSE_MS);
}

setTimeout(refresh, PAUSE_MS);

// Keeps the dashboard current, and says so when it cannot.
const SILENCE_MS = 20000;
const stale = document.getElementById("stale");
let watchdog;

function expectNews() {
  clearTimeout(watchdog);
  watchdog = setTimeout(() => (stale.hidden = false), SILENCE_MS);
}

const live = new EventSource("/live");
live.onmessage = (event) => {
  if (event.data === "ended") return location.reload();
  const next = document.createElement("template");
  next.innerHTML = event.data;
  // Untouched panels stay as they are, so a selection in one survives.
  for (const panel of [...next.content.children]) {
    const shown = document.getElementById(panel.id);
    if (!shown.isEqualNode(panel)) shown.replaceWith(panel);
  }
  stale.hidden = true;
  expectNews();
};
live.onerror = () => {
  // A refusal closes the stream for good: the session has ended.
  if (live.readyState === EventSource.CLOSED) setTimeout(() => location.reload(), 3000);
};
expectNews();

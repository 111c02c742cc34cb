// Adds each name's last changeset as its row comes into view. One at a time, since each is a query.
let queue = Promise.resolve();

async function fill(cell) {
  const reply = await fetch(cell.dataset.latest, { redirect: "error" });
  if (reply.ok) cell.replaceChildren(parsePage(await reply.text()));
}

const watcher = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    watcher.unobserve(target);
    // The listing is whole without it, so a failure only leaves the cell empty.
    queue = queue.then(() => fill(target)).catch(() => {});
  }
});
document.querySelectorAll("[data-latest]").forEach((cell) => watcher.observe(cell));

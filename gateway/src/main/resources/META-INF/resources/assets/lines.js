// Makes the address of a line permanent, and goes to the page that has the line.
function settleOnLine() {
  const line = Number(/^#L(\d+)$/.exec(location.hash)?.[1]);
  if (!(line >= 1 && line <= Number(document.querySelector("[data-total]").dataset.total))) return;
  const address = document.getElementById("permanent").href;
  if (document.getElementById(`L${line}`)) history.replaceState(null, "", address);
  else location.replace(address);
}

settleOnLine();
addEventListener("hashchange", settleOnLine);

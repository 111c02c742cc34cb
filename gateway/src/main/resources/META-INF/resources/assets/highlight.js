// Colours a file's lines. Only text nodes and class names are taken from the highlighter's result.
const LANGUAGES = { s: "plaintext", y: "c", l: "c", csh: "bash", ksh: "bash", inc: "makefile", gnumakefile: "makefile" };

function languageOf(name, firstLine) {
  const parts = name.toLowerCase().split(".");
  const interpreter = /^#!.*?(\w+?)[\d.]*(\s+-.*)?\s*$/.exec(firstLine)?.[1];
  return [parts.at(-1), parts[0] === "makefile" && "makefile", interpreter]
    .map((word) => (Object.hasOwn(LANGUAGES, word) ? LANGUAGES[word] : word))
    .find((word) => word && hljs.getLanguage(word));
}

/** A token can span lines, so each line's part of it gets a span of its own. */
function spread(node, style, lines) {
  if (node.nodeType !== Node.TEXT_NODE) {
    node.childNodes.forEach((child) => spread(child, node.className || style, lines));
    return;
  }
  node.data.split("\n").forEach((text, index) => {
    if (index > 0) lines.push([]);
    lines.at(-1).push(style ? Object.assign(document.createElement("span"), { className: style, textContent: text }) : text);
  });
}

const table = document.querySelector("table[data-name]");
const cells = [...table.querySelectorAll(".code")];
const language = languageOf(table.dataset.name, cells[0].textContent);
if (language) {
  const result = document.createElement("template");
  result.innerHTML = hljs.highlight(cells.map((cell) => cell.textContent).join("\n"), { language }).value;
  const lines = [[]];
  spread(result.content, "", lines);
  cells.forEach((cell, index) => cell.replaceChildren(...lines[index]));
}

const editor = acquireVsCodeApi();

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-link]");
  if (link) {
    event.preventDefault();
    editor.postMessage(Number(link.dataset.link));
  }
});

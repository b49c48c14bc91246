// A cited result may sit in a fold, and a printed page cannot be unfolded or scrolled.
function revealTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  const folds = [target.closest("section")?.querySelector(":scope > details.record")];
  for (let fold = target.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    folds.push(fold);
  }
  const closed = folds.filter((fold) => fold && !fold.open);
  for (const fold of closed) fold.open = true;
  if (closed.length) target.scrollIntoView();
}
addEventListener("hashchange", revealTarget);
addEventListener("DOMContentLoaded", revealTarget);

addEventListener("beforeprint", () => {
  const PAPER_WIDTH = 680;
  for (const fold of document.querySelectorAll("details:not(.source, .exhibit-tools)")) fold.open = true;
  for (const image of document.images) image.loading = "eager";
  for (const table of document.querySelectorAll(".table-box table")) {
    table.style.setProperty("--fit", 1);
    table.style.width = "min-content";
    table.style.setProperty("--fit", Math.min(1, PAPER_WIDTH / table.offsetWidth));
    table.style.width = "";
  }
});

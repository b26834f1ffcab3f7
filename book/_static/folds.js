// Opens the folds round whatever the address points to.
{
  const reveal = () => {
    const target = document.querySelector(":target");
    let fold = target?.closest("details");
    for (; fold; fold = fold.parentElement.closest("details")) fold.open = true;
    return target;
  };
  const goThere = () => reveal()?.scrollIntoView({ behavior: "instant" });

  addEventListener("hashchange", goThere);
  // A link to where the address already points fires no hashchange, but its fold may be shut again.
  addEventListener("click", ({ target }) => {
    if (target.closest?.("a")?.href === location.href) reveal();
  });

  // Typesetting moves everything, so go there again, unless the reader has gone on meanwhile.
  let wandered = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
  for (const kind of ["wheel", "touchmove", "keydown", "pointerdown"]) {
    addEventListener(kind, () => (wandered = true), { passive: true });
  }
  addEventListener("hashchange", () => (wandered = false));
  addEventListener("load", reveal);
  addEventListener("typeset", () => wandered || goThere());
}

// Fits formulas to their column, which MathJax 3 does not do. One that is too wide is broken at its
// operators; if that is not enough it is set smaller; and only then does it scroll.
// The formulas in view are set first, and the others while the page is read. Then "typeset" fires on
// the window. The rows of the errata and what claims fold wait until they come near the screen.
{
  const SMALLEST = 0.55; // of the text's size; less cannot be read
  const SCROLLERS = ".ppkit-scroll, .pst-scrollable-table-container, .output.text_html, pre";
  // The cells of such a table grow to hold their formulas, and it scrolls as a whole.
  const RESULTS = "table:not(.ppkit-claims)";
  const FOLDED = ":is(#claim-list, .ppkit-holding) tbody tr, .ppkit-working";
  const HOLDERS = ".math, .tex2jax_process";
  const AT_ONCE = 50; // holders; more would keep the page from answering the reader
  const WAITING = "mathjax_ignore";
  const USUAL_FONTS = /MJX(ZERO|TEX(-(I|A|B|C|S[1-4]))?)"?$/; // Firefox quotes a name
  const article = document.querySelector("article, .bd-search-container");

  const overflows = (box) => box && box.scrollWidth > box.clientWidth + 1;
  // A hidden tab has no frames, and nobody to make way for.
  const pause = () =>
    document.hidden || new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
  const width = (formula) => formula.firstElementChild.getBoundingClientRect().width;

  /** The width of the block that holds `formula`, less room for the punctuation after it. */
  const room = (formula) => {
    let block = formula.parentElement;
    while (getComputedStyle(block).display === "inline") block = block.parentElement;
    const { paddingLeft, paddingRight, fontSize } = getComputedStyle(block);
    const spare = formula.hasAttribute("display") ? 0 : parseFloat(fontSize);
    return block.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight) - spare;
  };

  /** Gather the terms of `row` in pieces, each from an operator or a comma to the next. */
  const allowBreaks = (row) => {
    if (row.classList.contains("breakable")) return;
    row.classList.add("breakable");
    let piece;
    for (const term of [...row.children]) {
      const spaced = term.matches("mjx-mo[space='3'], mjx-mo[space='4'], [space='2']:not(mjx-mo)");
      if (!piece || spaced || piece.lastChild.matches("mjx-mspace")) {
        piece = row.appendChild(document.createElement("span"));
      }
      piece.append(term);
    }
  };

  const breakUp = (formula) => {
    let row = formula.firstElementChild;
    while (
      row.children.length === 1 &&
      row.firstChild.matches("mjx-mstyle, mjx-mrow, mjx-texatom")
    ) {
      row.classList.add("breakable");
      row = row.firstChild;
    }
    allowBreaks(row);
  };

  // Each step measures everything before it changes anything, so the page is laid out once a step.
  const fit = (...roots) => {
    const all = (selector) => roots.flatMap((root) => [...root.querySelectorAll(selector)]);
    const formulas = all("mjx-container").filter(
      (formula) => !formula.closest(".ppx, details:not([open])"),
    );
    for (const formula of formulas) {
      formula.firstElementChild.style.fontSize = "";
      formula.classList.remove("scrolls");
    }
    const wide = formulas.filter((f) =>
      f.closest(RESULTS) ? overflows(f.closest(SCROLLERS)) : width(f) > room(f),
    );
    wide.forEach(breakUp);
    const widest = (formula) =>
      Math.max(...[...formula.querySelectorAll(".breakable > span")].map((s) => s.offsetWidth));
    const bounded = wide.filter((formula) => !formula.closest(RESULTS));
    for (const [formula, scale] of bounded.map((f) => [f, room(f) / (widest(f) + 2)])) {
      if (scale < 1) formula.firstElementChild.style.fontSize = `${Math.max(scale, SMALLEST)}em`;
      formula.classList.toggle("scrolls", scale < SMALLEST);
    }
    // What scrolls must be within reach of the keyboard.
    const boxes = all(`${SCROLLERS}, .scrolls`);
    for (const box of boxes.filter((b) => !b.closest("details:not([open])") && overflows(b))) {
      box.tabIndex = 0;
    }
  };

  // MathJax would lay out the page to measure the text round each formula. It is all in one font.
  let metrics;
  const measure = (item, { outputJax }) => {
    metrics ??= outputJax.getMetricsFor(article, false);
    const { em, ex, containerWidth, lineWidth, scale } = metrics;
    item.setMetrics(em, ex, containerWidth, lineWidth, scale);
  };
  const measureAll = (page) => {
    for (const item of page.math) measure(item, page);
  };
  window.MathJax.options.renderActions = { metrics: [110, measureAll, measure] };

  const set = async (holders) => {
    await window.MathJax.typesetPromise(holders);
    fit(...holders);
  };

  const setOutwards = async () => {
    const screensAway = (holder) => {
      const { top, bottom } = (
        holder.closest("details:not([open])") ?? holder
      ).getBoundingClientRect();
      return Math.max(top - innerHeight, -bottom, 0) / innerHeight;
    };
    const due = [...document.querySelectorAll(HOLDERS)]
      .filter((holder) => !holder.parentElement.closest(HOLDERS))
      .map((holder) => ({ holder, away: screensAway(holder) }))
      .sort((a, b) => a.away - b.away);
    const inView = due.filter(({ away }) => away < 0.25).length;
    for (let count = inView; due.length; count = AT_ONCE) {
      await set(due.splice(0, count).map(({ holder }) => holder));
      await pause();
    }
  };

  // A font that arrives, or a rule added to MathJax's styles, has every formula laid out anew. So
  // the styles are written once, in full, and the usual fonts come before the first formula.
  window.MathJax.chtml = { adaptiveCSS: false };
  window.MathJax.startup = {
    async pageReady() {
      document.head.append(window.MathJax.chtmlStylesheet());
      const usual = [...document.fonts].filter(({ family }) => USUAL_FONTS.test(family));
      await Promise.allSettled(usual.map((font) => font.load()));
      return setOutwards();
    },
  };

  const rows = [...article.querySelectorAll(FOLDED)];
  for (const row of rows) row.classList.add(WAITING);

  const setRows = async (wanted) => {
    const due = wanted.filter((row) => row.classList.contains(WAITING));
    if (!due.length) return;
    for (const row of due) row.classList.remove(WAITING);
    await set(due);
  };

  const setRowsWhenNeeded = () => {
    const near = new Set();
    let frame;
    // Rows that a link only flies past must keep their height, or it would miss its target.
    const atRest = (top, still = 0) => {
      cancelAnimationFrame(frame);
      if (still > 2) setRows([...near]);
      else frame = requestAnimationFrame(() => atRest(scrollY, top === scrollY ? still + 1 : 0));
    };
    const observer = new IntersectionObserver(
      (changes) => {
        for (const { target, isIntersecting } of changes) {
          near[isIntersecting ? "add" : "delete"](target);
        }
        atRest(scrollY);
      },
      { rootMargin: "150% 0px" },
    );
    for (const row of rows) observer.observe(row);
    addEventListener("beforeprint", () =>
      setRows(rows.filter((row) => !row.closest("[hidden], details:not([open])"))),
    );
  };

  const typeset = new Promise((loaded) => addEventListener("load", loaded))
    .then(() => window.MathJax?.startup?.promise)
    .then(() => document.fonts.ready);

  typeset.then(() => {
    let fitted;
    new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === fitted) return;
      const first = fitted === undefined;
      fitted = contentRect.width;
      // Fitting changes the article's height, which may not be done while it is being observed.
      requestAnimationFrame(() => {
        fit(article);
        if (first) dispatchEvent(new Event("typeset"));
        document.body.dataset.fitted = innerWidth;
      });
    }).observe(article);
    article.addEventListener("toggle", ({ target }) => target.open && fit(target), true);
    article.addEventListener("refit", ({ target }) => fit(target));
    setRowsWhenNeeded();
  });
}

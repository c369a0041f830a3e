// Added to a copy of the page by the test. It measures the DOM and leaves the result in an output element.
addEventListener("load", () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const background = (theme) => {
    document.documentElement.dataset.theme = theme;
    return getComputedStyle(document.body).backgroundColor;
  };
  const isClipped = (svg) => {
    const [drawn, view] = [svg.getBBox(), svg.viewBox.baseVal];
    return drawn.x < 0 || drawn.y < 0 || drawn.x + drawn.width > view.width || drawn.y + drawn.height > view.height;
  };
  const [left, right] = all(".trees svg").map((tree) => tree.getBoundingClientRect());
  const found = {
    sections: all("main > section").map((section) => section.id),
    // All but this script.
    foreignElements: all("script, img, [style], body style").length - 1,
    requests: performance.getEntriesByType("resource").length,
    brokenLinks: all("a[href]")
      .map((link) => link.getAttribute("href"))
      .filter((href) => !document.getElementById(href.slice(1))),
    lastDiagram: all("#rule-script svg text").map((label) => label.textContent),
    labelsOutsideTheirBoxes: all(".railroad text")
      .filter((label) => label.getBBox().width >= label.previousSibling.getBBox().width)
      .map((label) => label.textContent),
    clippedPictures: all("svg").filter(isClipped).length,
    treesAreSideBySide: left.width > 0 && left.right <= right.left && left.bottom === right.bottom,
    scrollsSideways: document.documentElement.scrollWidth > innerWidth,
    backgrounds: ["light", "dark"].map(background),
  };
  document.body.appendChild(document.createElement("output")).textContent = JSON.stringify(found);
});

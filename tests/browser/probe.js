// Runs in a report after its own script, and sends what a test's function returns to the page around it.
/* eslint-disable no-unused-vars -- The functions of the tests use the helpers. */
{
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((node) => node.textContent);

  // `share` is of the width between the ends of the plot's rules.
  const point = (plot, kind, share) => {
    const { left, width } = plot.querySelector(".rule").getBoundingClientRect();
    plot.dispatchEvent(new PointerEvent(kind, { clientX: left + width * share }));
  };

  const isClipped = (label) => {
    const inner = label.getBoundingClientRect();
    const outer = label.parentNode.getBoundingClientRect();
    return inner.left < outer.left || inner.right > outer.right;
  };

  const faults = () => {
    const root = document.documentElement;
    const checks = {
      "it is wider than the window": root.scrollWidth > root.clientWidth,
      "a label is clipped": all(".card > svg > text").some(isClipped),
      "text became markup": all("img").length > 0,
      "a figure is not a number": all("h1, dl, main").some((node) => /NaN|undefined|null/.test(node.innerHTML)),
    };
    return Object.keys(checks).filter((fault) => checks[fault]);
  };

  const read = () => {
    /* function */
  };

  onload = () => {
    try {
      parent.postMessage(JSON.stringify({ ...read(), faults: faults() }), "*");
    } catch (error) {
      parent.postMessage(JSON.stringify({ faults: [error.stack] }), "*");
    }
  };
}

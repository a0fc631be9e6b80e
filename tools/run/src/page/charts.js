// What the pages share: elements, numbers in words, and a chart with two axes.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);

// Strings among the children become text nodes, never markup.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter((child) => child !== null));
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function card(heading, ...content) {
  return html("section", { class: "card" }, html("header", {}, heading), ...content);
}

function figureCards(pairs) {
  const figure = ([name, value]) => html("div", { class: "card" }, html("dt", {}, name), html("dd", {}, value));
  return html("dl", { class: "figures" }, pairs.map(figure));
}

function isSuccess(outcome) {
  return outcome === "ended" || outcome === "until";
}

function number(value, digits = 5) {
  return Number.isFinite(value) ? (value + 0).toLocaleString("en", { maximumSignificantDigits: digits }) : "–";
}

function distance(metres) {
  if (!Number.isFinite(metres)) return "–";
  const units = [[1e9, "Gm"], [1e6, "Mm"], [1e3, "km"]];
  const [size, unit] = units.find(([size]) => Math.abs(metres) >= size) ?? [1, "m"];
  return `${number(metres / size)} ${unit}`;
}

function clock(seconds, decimals = 0) {
  const rounded = Number(seconds.toFixed(decimals));
  const [hours, minutes] = [Math.floor(rounded / 3600), Math.floor(rounded / 60) % 60];
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0");
  return hours ? `${hours}:${String(minutes).padStart(2, "0")}:${rest}` : `${minutes}:${rest}`;
}

// The least and the greatest, never equal.
function extent(values) {
  const finite = values.filter(Number.isFinite);
  if (finite.length === 0) return [0, 1];
  const [low, high] = [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
  const slack = Math.abs(high) / 100 || 1;
  return high - low > slack * 1e-3 ? [low, high] : [low >= 0 ? Math.max(0, low - slack) : low - slack, high + slack];
}

function decimalStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least);
}

function clockStep(least) {
  const steps = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800];
  return steps.find((step) => step >= least) ?? 3600 * decimalStep(Math.max(1, least / 3600));
}

function ticks({ range: [low, high], step = decimalStep, labels }, most) {
  if (labels) return labels.map((_, index) => index);
  const size = step((high - low) / most);
  const first = Math.ceil(low / size);
  return Array.from({ length: Math.floor(high / size) - first + 1 }, (_, index) => (first + index) * size);
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `11px ${getComputedStyle(document.body).fontFamily}`;

// The width of a label in pixels. The page's digits are all as wide as its zero.
function labelWidth(text) {
  return Math.ceil(ruler.measureText(text.replace(/\d/g, "0")).width);
}

function widestLabel({ format }, values) {
  return Math.max(0, ...values.map((value) => labelWidth(format(value))));
}

// Clears `node`, and draws the axes. Each axis has a `range`, a `format`, and perhaps a `step` or `labels`.
// Returns the two scales, the inverse of the first, and a layer that is clipped to the plot.
function drawAxes(node, height, across, up) {
  const top = 8;
  const tall = height - top - 20;
  const levels = ticks(up, Math.max(3, tall / 30));
  const left = Math.max(62, widestLabel(up, levels) + 8);
  const width = Math.max(40, node.clientWidth - left - 20);
  const share = ({ range: [low, high] }, value) => (value - low) / (high - low);
  const x = (value) => left + width * share(across, value);
  const y = (value) => top + tall * (1 - share(up, value));
  const valueAt = (event) => {
    const offset = (event.clientX - node.getBoundingClientRect().left - left) / width;
    return across.range[0] + Math.min(1, Math.max(0, offset)) * (across.range[1] - across.range[0]);
  };
  const rows = levels.flatMap((value) => [
    svg("line", { class: "rule", x1: left, x2: left + width, y1: y(value), y2: y(value) }),
    svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, up.format(value)),
  ]);
  const spacing = Math.max(56, widestLabel(across, ticks(across, Math.max(2, width / 56))) + 16);
  const columns = ticks(across, Math.max(2, width / spacing)).map((value) => {
    const text = across.format(value);
    const reach = labelWidth(text) / 2 + 1;
    const middle = Math.max(reach, Math.min(node.clientWidth - reach, x(value)));
    return svg("text", { x: middle, y: height - 4, "text-anchor": "middle" }, text);
  });
  const box = { x: left - 4, y: top - 5, width: width + 8, height: tall + 10 };
  const layer = svg("svg", { ...box, viewBox: Object.values(box).join(" ") });
  node.setAttribute("height", height);
  node.replaceChildren(...rows, ...columns, layer);
  return { x, y, valueAt, layer };
}

// A line through points, with a gap at each null.
function curve(points, colour) {
  const step = (point, index) => (point ? `${points[index - 1] ? "L" : "M"}${point.map((it) => it.toFixed(1))}` : "");
  return svg("path", { class: `curve ${colour}`, d: points.map(step).join("") });
}

function drawNowAndOnResize(draw) {
  draw();
  addEventListener("resize", draw);
}

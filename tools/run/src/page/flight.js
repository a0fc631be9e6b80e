// The page of one flight. All its views show one moment, which the pointer chooses.

const { samples } = data;
const lastIndex = samples.time.length - 1;
const wholeFlight = [0, Math.max(1, samples.time[lastIndex])];
const inUnit = (unit) => (value) => `${number(value, 4)} ${unit}`;

const PLOTS = [
  { title: "Altitude", format: distance, series: { altitude: "" } },
  { title: "Speed", format: inUnit("m/s"), series: { surface_speed: "surface", orbital_speed: "orbital" } },
  // A periapsis deep underground would flatten the rest.
  { title: "Apsides", format: distance, series: { apoapsis: "Ap", periapsis: "Pe" }, floor: 0 },
  { title: "Throttle", format: inUnit("%"), series: { throttle: "" }, including: [0, 100] },
  { title: "Mass", format: inUnit("t"), series: { mass: "" }, including: [0] },
  { title: "Dynamic pressure", format: inUnit("kPa"), series: { dynamic_pressure: "" }, including: [0] },
];
const COLOURS = ["first", "second"];

let period = wholeFlight;
let moment = samples.time[lastIndex];
// Each has a `node`, a `draw()` for the period, and a `point(index)` for the moment.
const views = [];
const zoomOut = html("button", { hidden: "" }, "Show the whole flight");

function indexAt(time) {
  const after = samples.time.findIndex((other) => other >= time);
  if (after <= 0) return after < 0 ? lastIndex : 0;
  return samples.time[after] - time <= time - samples.time[after - 1] ? after : after - 1;
}

function pointAt(time) {
  moment = time;
  const index = indexAt(time);
  views.forEach((view) => view.point(index));
}

function show(newPeriod) {
  period = newPeriod;
  zoomOut.hidden = period === wholeFlight;
  views.forEach((view) => view.draw());
  pointAt(Math.min(period[1], Math.max(period[0], moment)));
}

function indicesInPeriod() {
  const [first, last] = [Math.max(0, indexAt(period[0]) - 1), Math.min(lastIndex, indexAt(period[1]) + 1)];
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

function upright(x, kind, length = 1000) {
  return svg("line", { class: kind, x1: x, x2: x, y1: 0, y2: length });
}

// The pointer chooses the moment, and a drag the period.
function followPointer(node, { x, valueAt, layer }) {
  const selection = layer.appendChild(svg("rect", { class: "selection", height: 1000 }));
  let start = null;
  node.onpointerdown = (event) => {
    start = valueAt(event);
    node.onpointermove(event);
  };
  node.onpointermove = (event) => {
    const [from, to] = [x(start ?? valueAt(event)), x(valueAt(event))];
    fill(selection, { x: Math.min(from, to), width: Math.abs(to - from) }, []);
    pointAt(valueAt(event));
  };
  node.onpointerup = node.onpointerleave = (event) => {
    const chosen = [start ?? valueAt(event), valueAt(event)].sort((a, b) => a - b);
    start = null;
    selection.setAttribute("width", 0);
    if (event.pointerType !== "touch" && x(chosen[1]) - x(chosen[0]) > 8 && chosen[1] - chosen[0] >= 1) show(chosen);
  };
  node.onpointercancel = () => (start = null);
}

function drawOverTime(node, height, up) {
  const axes = drawAxes(node, height, { range: period, format: (time) => clock(time), step: clockStep }, up);
  const cursor = axes.layer.appendChild(upright(0, "cursor"));
  followPointer(node, axes);
  return { ...axes, moveCursor: () => cursor.setAttribute("transform", `translate(${axes.x(moment)})`) };
}

function plotView({ title, format, series, floor = -Infinity, including = [] }) {
  const [node, keys] = [svg("svg", { role: "img", "aria-label": title }), Object.keys(series)];
  const readouts = keys.map((key, order) => html("output", { class: COLOURS[order], id: key }));
  let axes;
  const draw = () => {
    const indices = indicesInPeriod();
    const values = keys.flatMap((key) => indices.map((index) => samples[key][index])).filter(Number.isFinite);
    const range = extent([...including, ...values.map((value) => Math.max(floor, value))]);
    axes = drawOverTime(node, 150, { range, format });
    axes.layer.append(...data.events.map((event) => upright(axes.x(event.time), "event")));
    keys.forEach((key, order) => {
      const place = (value, index) => (value === null ? null : [axes.x(samples.time[index]), axes.y(value)]);
      axes.layer.append(curve(indices.map((index) => place(samples[key][index], index)), COLOURS[order]));
    });
  };
  const point = (index) => {
    keys.forEach((key, order) => (readouts[order].value = `${series[key]} ${format(samples[key][index])}`.trim()));
    axes.moveCursor();
  };
  return { node: card([html("h2", {}, title), ...readouts], node), draw, point };
}

// Events by name, and the script's output as dots, over the same period as the plots.
function eventsView() {
  const node = svg("svg", { role: "img", "aria-label": "Events and output" });
  const [time, printed] = [html("output", { id: "time" }), html("output", { class: "printed", id: "printed" })];
  let axes;
  const draw = () => {
    axes = drawOverTime(node, 96, { range: [0, 4], labels: ["output"], format: () => "output" });
    const [laneEnds, end] = [[0, 0, 0, 0], axes.x(period[1])];
    for (const event of data.events.filter(({ time }) => time >= period[0] && time <= period[1])) {
      const [x, width] = [axes.x(event.time), 6.5 * event.text.length + 14];
      const left = x + width > end ? x - width : x;
      const lane = laneEnds.findIndex((laneEnd) => laneEnd <= left);
      axes.layer.prepend(upright(x, "event"));
      if (lane < 0) continue;
      laneEnds[lane] = left + width;
      const [anchor, text] = left < x ? ["end", `${event.text} ›`] : ["start", `‹ ${event.text}`];
      axes.layer.append(svg("text", { class: "label", "text-anchor": anchor, x, y: 15 + 14 * lane }, text));
    }
    const places = new Set(data.output.map((line) => Math.round(axes.x(line.time))));
    axes.layer.append(...[...places].map((cx) => svg("circle", { class: "dot second", cx, cy: axes.y(0), r: 3.5 })));
  };
  const point = () => {
    time.value = `T+${clock(moment, 1)}`;
    printed.value = data.output.findLast((line) => line.time <= moment + 0.01)?.text.slice(0, 200) ?? "";
    axes.moveCursor();
  };
  const hint = html("span", { class: "faint" }, "Point for values, drag to zoom");
  const lastLine = html("p", { class: "last-line" }, printed);
  return { node: card([html("h2", {}, "Events"), hint, zoomOut, time], node, lastLine), draw, point };
}

function timeLineView() {
  const lines = data.output.map((line) => ({ ...line, kind: "printed" }));
  const events = data.events.map((event) => ({ ...event, kind: "first" }));
  const entries = [...events, ...lines].sort((a, b) => a.time - b.time);
  const rows = entries.map(({ time, text, kind }) => {
    const row = html("tr", {}, html("td", { class: "faint" }, clock(time, 1)), html("td", { class: kind }, text));
    row.onpointerenter = () => pointAt(time);
    return row;
  });
  const list = html("div", { class: "scroll", tabindex: 0 }, html("table", {}, html("tbody", {}, rows)));
  const note = data.omitted_lines ? `${number(data.omitted_lines, 15)} lines are left out of the middle.` : "";
  const node = card(html("h2", {}, "Output and events"), list, html("p", {}, rows.length ? note : "There are none."));
  node.classList.add("time-line");
  let current;
  const point = () => {
    current?.classList.remove("current");
    current = rows[entries.findLastIndex((entry) => entry.time <= moment + 0.01)];
    current?.classList.add("current");
    if (current && !list.matches(":hover")) list.scrollTop = current.offsetTop - list.clientHeight / 2;
  };
  return { node, draw() {}, point };
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (vector) => vector.map((part) => part / (Math.hypot(...vector) || 1));

// Lays positions flat in the plane of their motion, with the first at the top and moving to the right.
function projection(positions) {
  const turns = positions.slice(1).map((position, index) => cross(positions[index], position));
  const normal = turns.reduce((sum, turn) => sum.map((part, axis) => part + turn[axis]), [0, 0, 0]);
  const up = unit(positions[0]);
  const onward = unit(cross(normal, up));
  return (position) => [dot(position, onward), -dot(position, up)];
}

// Scales points about a body to fill a picture, with the ground below the first of them in sight.
function fit(points, radius, width, height) {
  const ground = points[0].map((part) => (part * radius) / (Math.hypot(...points[0]) || 1));
  const [across, down] = [0, 1].map((axis) => extent([ground, ...points].map((point) => point[axis])));
  const scale = Math.min((width - 30) / (across[1] - across[0]), (height - 50) / (down[1] - down[0]), 0.2);
  const middle = ([low, high]) => (low + high) / 2;
  const place = ([x, y]) => [width / 2 + (x - middle(across)) * scale, height / 2 + (y - middle(down)) * scale];
  return { scale, place };
}

function trajectoryView(name, { radius, atmosphere }) {
  const [node, height] = [svg("svg", { role: "img", "aria-label": `Trajectory at ${name}` }), 250];
  const marker = svg("circle", { class: "dot second", r: 5 });
  const isHere = (index) => samples.body[index] === name;
  const flatten = projection(samples.position.filter((_, index) => isHere(index)));
  const view = { node: card(html("h2", {}, `Trajectory at ${name}`), node) };
  let locate = () => null;
  view.draw = () => {
    const indices = indicesInPeriod();
    const points = indices.filter(isHere).map((index) => flatten(samples.position[index]));
    view.node.hidden = points.length === 0;
    if (view.node.hidden) return;
    const { scale, place } = fit(points, radius, node.clientWidth, height);
    locate = (index) => (isHere(index) ? place(flatten(samples.position[index])) : null);
    const circle = (kind, [cx, cy], r, ...title) => svg("circle", { class: kind, cx, cy, r }, title);
    const events = data.events.map(({ time, text }) => [locate(indexAt(time)), text]).filter(([centre]) => centre);
    const bar = decimalStep(40 / scale);
    node.setAttribute("height", height);
    node.replaceChildren(
      circle("air", place([0, 0]), (radius + atmosphere) * scale),
      circle("ground", place([0, 0]), radius * scale),
      curve(indices.map(locate), "first"),
      ...events.map(([centre, text]) => circle("ring first", centre, 3, svg("title", {}, text))),
      marker,
      svg("line", { class: "cursor", x1: 8, x2: 8 + bar * scale, y1: height - 8, y2: height - 8 }),
      svg("text", { x: 8, y: height - 13 }, distance(bar)),
    );
  };
  view.point = (index) => {
    const [cx, cy] = locate(index) ?? [-99, -99];
    fill(marker, { cx, cy }, []);
  };
  return view;
}

function heading() {
  const { title, outcome, ship, complaint } = data;
  const figures = [
    ["Game time", clock(samples.time[lastIndex], 1)],
    ["Apoapsis", distance(samples.apoapsis[lastIndex])],
    ["Periapsis", distance(samples.periapsis[lastIndex])],
    ["Mass", inUnit("t")(samples.mass[lastIndex])],
    ["Peak dynamic pressure", inUnit("kPa")(Math.max(...samples.dynamic_pressure))],
    ["Opcodes", number(data.opcodes, 15)],
  ];
  if (Number.isFinite(ship?.touchdown_speed)) {
    figures.splice(1, 2, ["Touchdown speed", inUnit("m/s")(ship.touchdown_speed)]);
  }
  const badge = html("span", { class: `badge ${isSuccess(outcome) ? "good" : "bad"}`, id: "outcome" }, outcome);
  return html(
    "header",
    {},
    html("h1", {}, title, badge),
    ship && html("p", {}, `${ship.name} is ${ship.situation}.`),
    complaint ? html("pre", {}, complaint) : null,
    figureCards(figures),
  );
}

function layOut() {
  const bodies = [...new Set(samples.body)].map((name) => trajectoryView(name, data.bodies[name]));
  const [events, timeLine, plots] = [eventsView(), timeLineView(), PLOTS.map(plotView)];
  views.push(...bodies, events, timeLine, ...plots);
  const nodes = (some) => some.map((view) => view.node);
  const side = html("div", { class: "stack" }, nodes(bodies), timeLine.node);
  const main = html("div", { class: "stack" }, events.node, html("div", { class: "grid" }, nodes(plots)));
  document.title = `${data.title}: ${data.outcome}`;
  document.body.append(heading(), html("main", { class: "columns" }, side, main));
  zoomOut.onclick = () => show(wholeFlight);
}

layOut();
drawNowAndOnResize(() => show(period));

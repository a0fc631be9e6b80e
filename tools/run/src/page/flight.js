// The page of one flight. All its views show one moment, which the pointer chooses.

const { samples, log } = data;
const lastIndex = samples.time.length - 1;
const wholeFlight = [0, Math.max(1, samples.time[lastIndex])];
const inUnit = (unit) => (value) => `${number(value, 4)} ${unit}`;

const PLOTS = [
  { title: "Altitude", format: distance, series: { altitude: "" }, showsGround: true },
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

function logRowsInPeriod() {
  const times = log?.time ?? [];
  return [...times.keys()].filter((row) => (times[row + 1] ?? times[row]) >= period[0] && (times[row - 1] ?? times[row]) <= period[1]);
}

// Between two rows of the log, or NaN beyond its ends.
function logValueAt(key, time) {
  const after = log.time.findIndex((other) => other > time);
  if (after <= 0 || log[key][after] === null || log[key][after - 1] === null) return NaN;
  const share = (time - log.time[after - 1]) / (log.time[after] - log.time[after - 1]);
  return log[key][after - 1] + share * (log[key][after] - log[key][after - 1]);
}

// The area under points, with a gap at each null.
function land(points) {
  const step = (point, index) => {
    if (!point) return "";
    const [x, y] = point.map((it) => it.toFixed(1));
    return `${points[index - 1] ? "" : `M${x},1000`}L${x},${y}${points[index + 1] ? "" : "V1000Z"}`;
  };
  return svg("path", { class: "ground", d: points.map(step).join("") });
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

function plotView({ title, format, series, floor = -Infinity, including = [], showsGround = false }) {
  const [node, keys] = [svg("svg", { role: "img", "aria-label": title }), Object.keys(series)];
  const readouts = keys.map((key, order) => html("output", { class: COLOURS[order], id: key }));
  const logged = keys.filter((key) => log?.[key]);
  const logReadouts = logged.map((key) => html("output", { class: "faint", id: `log_${key}` }));
  let axes;
  const draw = () => {
    const indices = indicesInPeriod();
    const rows = logRowsInPeriod();
    const values = [
      ...[...keys, ...(showsGround ? ["ground"] : [])].flatMap((key) => indices.map((index) => samples[key][index])),
      ...logged.flatMap((key) => rows.map((row) => log[key][row])),
    ].filter(Number.isFinite);
    const range = extent([...including, ...values.map((value) => Math.max(floor, value))]);
    axes = drawOverTime(node, 150, { range, format });
    axes.layer.append(...data.events.map((event) => upright(axes.x(event.time), "event")));
    const place = (table, key, row) => (table[key][row] === null ? null : [axes.x(table.time[row]), axes.y(table[key][row])]);
    if (showsGround) axes.layer.append(land(indices.map((index) => place(samples, "ground", index))));
    keys.forEach((key, order) => {
      axes.layer.append(curve(indices.map((index) => place(samples, key, index)), COLOURS[order]));
      if (log?.[key]) axes.layer.append(curve(rows.map((row) => place(log, key, row)), `${COLOURS[order]} logged`));
    });
  };
  const point = (index) => {
    keys.forEach((key, order) => (readouts[order].value = `${series[key]} ${format(samples[key][index])}`.trim()));
    logged.forEach((key, order) => (logReadouts[order].value = `log ${format(logValueAt(key, samples.time[index]))}`));
    axes.moveCursor();
  };
  return { node: card([html("h2", {}, title), ...readouts, ...logReadouts], node), draw, point };
}

// The samples of the last descent to the ground, from its highest point that has ground under it.
function descent() {
  const isDown = data.outcome === "destroyed" || Number.isFinite(data.ship?.touchdown_speed);
  const start = samples.ground.findLastIndex((height) => height === null) + 1;
  const low = Array.from({ length: isDown ? lastIndex + 1 - start : 0 }, (_, offset) => start + offset);
  const top = low.reduce((best, index) => (samples.altitude[index] > samples.altitude[best] ? index : best), start);
  return low.filter((index) => index >= top);
}

// The descent and the ground under it, by the distance that is left to fly.
function descentView(whole) {
  const node = svg("svg", { role: "img", "aria-label": "Descent" });
  const readout = html("output", { class: "first", id: "clearance" });
  const marker = svg("circle", { class: "dot second", r: 4 });
  const view = { node: card([html("h2", {}, "Descent"), readout], node) };
  const along = (index) => samples.track[index] - samples.track[lastIndex];
  let locate = () => null;
  view.draw = () => {
    const indices = indicesInPeriod().filter((index) => index >= whole[0]);
    view.node.hidden = indices.length < 2;
    if (view.node.hidden) return;
    const heights = extent(indices.flatMap((index) => [samples.altitude[index], samples.ground[index]]));
    const range = [heights[0] - (heights[1] - heights[0]) / 20, heights[1]];
    const across = { range: extent([-10, 10, ...indices.map(along)]), format: distance };
    const { x, y, layer } = drawAxes(node, 170, across, { range, format: distance });
    locate = (index) => (index >= whole[0] ? [x(along(index)), y(samples.altitude[index])] : null);
    const ground = indices.map((index) => [x(along(index)), y(samples.ground[index])]);
    // The ground reaches the edges, so that there is some under a fall that is straight down.
    const edged = [[-1000, ground[0][1]], ...ground, [10000, ground.at(-1)[1]]];
    layer.append(land(edged), curve(indices.map(locate), "first"), marker);
  };
  view.point = (index) => {
    const [cx, cy] = locate(index) ?? [-99, -99];
    fill(marker, { cx, cy }, []);
    readout.value = index >= whole[0] ? `${distance(samples.altitude[index] - samples.ground[index])} above the ground` : "";
  };
  return view;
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
  const lastDescent = descent();
  if (lastDescent.length > 1) bodies.push(descentView(lastDescent));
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

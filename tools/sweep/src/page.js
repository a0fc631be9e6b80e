// The page of a sweep: one figure against each thing that was varied, and the table of runs.

const MOST_TABLE_ROWS = 500;
const { columns, rows } = data;
const errorColumn = columns.length - 1;
const isNumeric = (column) => rows.some((row) => typeof row.cells[column] === "number");
const isBest = (row) => row.cells[0] === data.best;
const cellText = (cell) => (typeof cell === "number" ? number(cell, 7) : (cell ?? ""));
const factors = ["thrust_factor", "mass_factor"].map((name) => columns.indexOf(name));
const varies = (column) => rows.some((row) => row.cells[column] !== rows[0].cells[column]);
const inputs = [...data.parameters, ...factors].filter(varies);

const figures = [...columns.keys()].filter((column) => column > 0 && isNumeric(column) && !inputs.includes(column));
const options = figures.map((column) => html("option", { value: column }, columns[column]));
const choice = html("select", { id: "figure" }, options);
choice.value = [data.goal, ...data.highlights.toReversed()].find((column) => figures.includes(column));

// Numbers lie on a scale. Anything else gets a place for each of its values.
function axisOf(column) {
  const cells = rows.map((row) => row.cells[column]);
  if (cells.every((cell) => typeof cell !== "string")) {
    const [low, high] = extent(cells);
    const margin = (high - low) / 25;
    return { range: [low - margin, high + margin], format: (value) => number(value, 7), place: (cell) => cell };
  }
  const labels = [...new Set(cells)];
  const format = (index) => cellText(labels[index]).slice(0, 12);
  return { range: [-0.5, labels.length - 0.5], labels, format, place: (cell) => labels.indexOf(cell) };
}

function scatterView(input) {
  const node = svg("svg", { role: "img", "aria-label": `By ${columns[input]}` });
  const [title, readout] = [html("h2"), html("p", { class: "readout" }, "Point at a run for its values.")];
  const draw = () => {
    const figure = Number(choice.value);
    const [across, up] = [axisOf(input), axisOf(figure)];
    const { x, y, layer } = drawAxes(node, 260, across, up);
    const drawn = rows.filter((row) => row.cells[figure] !== null).sort((a, b) => isBest(a) - isBest(b));
    const dots = drawn.map((row) => ({ row, cx: x(across.place(row.cells[input])), cy: y(up.place(row.cells[figure])) }));
    for (const { row, cx, cy } of dots) {
      const kind = isBest(row) ? "dot second" : row.success ? "dot first" : "ring bad";
      layer.append(svg("circle", { class: kind, cx, cy, r: isBest(row) ? 6 : 3 }));
    }
    title.textContent = `${columns[figure]} by ${columns[input]}`;
    node.onpointerdown = node.onpointermove = (event) => {
      const { left, top } = node.getBoundingClientRect();
      const gap = ({ cx, cy }) => Math.hypot(event.clientX - left - cx, event.clientY - top - cy);
      const nearest = dots.reduce((a, b) => (gap(b) < gap(a) ? b : a), dots[0]);
      const shown = [...new Set([...data.highlights, figure])];
      const describe = (column) => `${columns[column]} ${cellText(nearest.row.cells[column])}`;
      if (nearest) readout.textContent = shown.map(describe).join(" · ");
    };
  };
  return { node: card(title, node, readout), draw };
}

function runsTable() {
  const shown = rows.some((row) => row.cells[errorColumn]) ? [...data.highlights, errorColumn] : data.highlights;
  const body = html("tbody");
  const order = { column: 0, sign: 1 };
  const compare = (a, b) => ([a, b].every(Number.isFinite) ? a - b : cellText(a).localeCompare(cellText(b)));
  const draw = () => {
    const sorted = rows.toSorted((a, b) => order.sign * compare(a.cells[order.column], b.cells[order.column]));
    const line = (row) => {
      const kind = isBest(row) ? "current" : row.success ? "" : "bad";
      return html("tr", { class: kind }, shown.map((column) => html("td", {}, cellText(row.cells[column]))));
    };
    body.replaceChildren(...sorted.slice(0, MOST_TABLE_ROWS).map(line));
  };
  const headings = shown.map((column) => {
    const button = html("button", {}, columns[column]);
    button.onclick = () => {
      Object.assign(order, { column, sign: order.column === column ? -order.sign : 1 });
      draw();
    };
    return html("th", {}, button);
  });
  draw();
  const note = `Click a heading to sort.${rows.length > MOST_TABLE_ROWS ? ` The first ${MOST_TABLE_ROWS} are listed.` : ""}`;
  const table = html("table", {}, html("thead", {}, html("tr", {}, headings)), body);
  const heading = [html("h2", {}, "Runs"), html("span", { class: "faint" }, note)];
  return card(heading, html("div", { class: "scroll", tabindex: 0 }, table));
}

function layOut(views) {
  const total = Object.values(data.endings).reduce((sum, count) => sum + count, 0);
  const counts = [["runs", total], ...Object.entries(data.endings)].map(([name, count]) => [name, number(count, 15)]);
  const keys = [["first", " ●\xa0succeeded"], ["bad", " ○\xa0failed"], ["second", data.best ? " ●\xa0best" : ""]];
  document.title = `${data.title}: sweep`;
  document.body.append(
    html("h1", {}, data.title, html("span", { class: "badge first" }, "sweep")),
    html("p", { id: "verdict" }, data.verdict),
    html("p", {}, rows.length < total ? `This page shows a sample of ${rows.length} runs.` : ""),
    figureCards(counts),
    html(
      "main",
      { class: "stack" },
      html("label", {}, "Plot ", choice, keys.map(([colour, text]) => html("span", { class: colour }, text))),
      html("div", { class: "grid" }, views.map((view) => view.node)),
      runsTable(),
    ),
  );
}

const views = figures.length === 0 ? [] : (inputs.length ? inputs : [0]).map(scatterView);
layOut(views);
choice.onchange = () => views.forEach((view) => view.draw());
drawNowAndOnResize(choice.onchange);

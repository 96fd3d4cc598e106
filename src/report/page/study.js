// A study: one figure against one swept value, with 95% intervals.
/* global COLOUR, SERIES_COLOURS, addChart, addLegend, addSection, addSelect, addTable */
/* global drawAxes, fit, leftMargin, number, textWidth */
/* exported addStudy */

const SERIES_SYMBOLS = [d3.symbolCircle, d3.symbolSquare, d3.symbolTriangle, d3.symbolDiamond, d3.symbolCross];
const MOST_PANELS = 12;
const TITLE_LINE = 15;

function distinct(rows, describe) {
  return Array.from(new Set(rows.map(describe)));
}

function seriesMark(parent, series) {
  return parent.append('path').attr('d', d3.symbol().type(SERIES_SYMBOLS[series % SERIES_SYMBOLS.length]).size(42)())
      .attr('fill', SERIES_COLOURS[series % SERIES_COLOURS.length]);
}

function acrossAxis(values, key, box) {
  if (!values.every((value) => typeof value === 'number')) {
    const room = Math.max((box.right - box.left) / values.length - 10, 60);
    const scale = d3.scalePoint(values, [box.left, box.right]).padding(0.5);
    return {scale, title: key, format: (value) => fit(value, room)};
  }
  const [low, high] = d3.extent(values);
  const scale = (low > 0 && high / low > 30 ? d3.scaleLog() : d3.scaleLinear())
      .domain([low, high]).range([box.left + 16, box.right - 16]);
  const ticks = [];
  for (const value of values.slice().sort(d3.ascending)) {
    if (ticks.length === 0 || scale(value) - scale(ticks[ticks.length - 1]) > 34) ticks.push(value);
  }
  return {scale, ticks, title: key, joined: true};
}

function upAxis(chart, bottom, top) {
  const [low, high] = chart.range;
  const pad = low === high ? Math.abs(low) / 2 || 1 : 0;
  return {scale: d3.scaleLinear([low - pad, high + pad], [bottom, top]).nice(), title: chart.figure};
}

function drawPanel(svg, box, rows, chart) {
  const {across, figure, seriesOf, series} = chart;
  const x = acrossAxis(chart.values, across, box);
  const up = upAxis(chart, box.bottom, box.top);
  const y = up.scale;
  drawAxes(svg, box, x, up, [box.from, box.right + 14]);
  const margin = (row) => row[`${figure}_ci95`] || 0;
  series.forEach((name, s) => {
    const colour = SERIES_COLOURS[s % SERIES_COLOURS.length];
    // A scheme that lacks the swept parameter has one row, which holds at every value.
    const own = rows.filter((row) => seriesOf(row) === name)
        .flatMap((row) => row[across] === null ? chart.values.map((value) => ({...row, [across]: value})) : [row]);
    const shift = x.joined ? 0 : (s - (series.length - 1) / 2) * Math.min(10, 0.7 * x.scale.step() / series.length);
    const at = (row) => [x.scale(row[across]) + shift, y(row[figure])];
    if (x.joined) {
      svg.append('path').attr('fill', 'none').attr('stroke', colour).attr('stroke-width', 1.6)
          .attr('d', d3.line()(own.sort((a, b) => a[across] - b[across]).map(at)));
    }
    for (const row of own) {
      const [low, high] = [y(row[figure] - margin(row)), y(row[figure] + margin(row))];
      svg.append('path').attr('class', 'interval').attr('stroke', colour).attr('fill', 'none')
          .attr('d', `M${at(row)[0] - 3},${low}h6m-3,0V${high}m-3,0h6`);
      seriesMark(svg, s).attr('class', 'dot').attr('transform', `translate(${at(row)})`)
          .append('title').text(`${name} at ${row[across]}: ${number(row[figure])} ± ${number(margin(row))}`);
    }
  });
}

/** A bold title in lines that fit `room`. They end at a space, or else at a comma, or else at any letter. */
function addPanelTitle(svg, name, room) {
  const title = svg.append('text').attr('class', 'panel-title').attr('font-weight', 600).attr('fill', COLOUR.ink);
  const fits = (text) => title.text(text).node().getComputedTextLength() <= room;
  const cut = (pattern) => (text) => fits(text) ? [text] : text.match(pattern);
  const lines = [''];
  for (const piece of [name].flatMap(cut(/[^ ]+ *| +/g)).flatMap(cut(/[^,]+,*|,+/g)).flatMap(cut(/./gsu))) {
    if (!fits(lines[lines.length - 1] + piece)) lines.push('');
    lines[lines.length - 1] += piece;
  }
  title.text(null).selectAll('tspan').data(lines).join('tspan').attr('x', 0).attr('y', (line, i) => i * TITLE_LINE)
      .text((line) => line);
  return {title, lines: lines.length};
}

/** Of the keys that vary, names make the lines, and the others make panels unless there is no name. */
function drawStudy(svg, width, data, across, figure) {
  const rows = data.results.filter((row) => row[figure] !== null && row[figure] !== undefined);
  if (rows.length === 0) return 0;
  const others = data.study.keys.filter((key) => key !== across && distinct(rows, (row) => row[key]).length > 1);
  const named = others.filter((key) => data.study.names.includes(key) || key.includes('.'));
  const lineKeys = named.length > 0 ? named : others.slice(0, 1);
  const describe = (keys) => (row) => keys.filter((key) => row[key] !== null)
      .map((key) => data.study.names.includes(key) ? row[key] : `${key} ${row[key]}`).join(', ');
  const [seriesOf, panelOf] = [describe(lineKeys), describe(others.filter((key) => !lineKeys.includes(key)))];
  const reach = (sign) => (row) => row[figure] + sign * (row[`${figure}_ci95`] || 0);
  const chart = {
    across, figure, seriesOf, series: distinct(rows, seriesOf),
    values: distinct(rows, (row) => row[across]).filter((value) => value !== null),
    range: [d3.min(rows, reach(-1)), d3.max(rows, reach(1))],
  };
  const legend = chart.series.map((label, s) => ({label, draw: (g) => seriesMark(g, s)}));
  const top = addLegend(svg, lineKeys.length > 0 ? legend : [], width);
  const panels = distinct(rows, panelOf).slice(0, MOST_PANELS);
  const columns = Math.min(panels.length, width > 760 ? 2 : 1);
  const plotHeight = panels.length > 2 ? 236 : 316;
  const margin = leftMargin(upAxis(chart, plotHeight, 0));
  const titles = panels.map((name) => addPanelTitle(svg, name, width / columns - margin - 14));
  const extra = TITLE_LINE * (d3.max(titles, (each) => each.lines) - 1);
  const height = plotHeight + 74 + extra;
  panels.forEach((name, i) => {
    const [left, upper] = [i % columns * width / columns, top + Math.floor(i / columns) * height];
    const right = left + width / columns - 14;
    const box = {from: left, left: left + margin, right, top: upper + extra + 24, bottom: upper + height - 50};
    titles[i].title.attr('transform', `translate(${box.left},${box.top - 10 - TITLE_LINE * (titles[i].lines - 1)})`);
    drawPanel(svg, box, rows.filter((row) => panelOf(row) === name), chart);
  });
  return top + Math.ceil(panels.length / columns) * height;
}

function studyTable(data, figure) {
  const varying = data.study.keys.filter((key) => distinct(data.results, (row) => row[key]).length > 1);
  const keys = varying.length > 0 ? varying : data.study.keys.slice(0, 1);
  const failed = data.results.some((row) => row.error) ? ['error'] : [];
  // Where a column for each key would push the figure off the screen, they share one.
  const widthOf = (key) => 1.3 * d3.max([key, ...distinct(data.results, (row) => row[key])], textWidth) + 20;
  const merged = d3.sum([...keys, figure], widthOf) > d3.select('main').node().clientWidth - 60;
  const point = (row) => keys.filter((key) => row[key] !== null)
      .map((key) => data.study.names.includes(key) ? row[key] : `${key} ${row[key]}`).join(', ');
  const results = merged ? data.results.map((row) => ({...row, point: point(row)})) : data.results;
  const shown = [...(merged ? ['point'] : keys), figure, `${figure}_ci95`, 'count', ...failed];
  const heading = (key) => key === `${figure}_ci95` ? '± at 95%' : merged ? key.replace(/_/g, '\n') : key;
  const cell = (value) => [typeof value === 'number' ? number(value) : value === null ? '' : String(value), value];
  return {
    csv: data.table.csv,
    columns: shown.map((key) =>
      ({heading: heading(key), numeric: data.results.some((row) => typeof row[key] === 'number')})),
    rows: results.map((row) => shown.map((key) => cell(row[key] === undefined ? null : row[key]))),
  };
}

function addStudy(data) {
  const {keys, figures} = data.study;
  const repeated = data.results.some((row) => row.count > 1);
  const section = addSection('chart', repeated ? 'Means, with 95% intervals' : 'Figures');
  const pickFigure = addSelect(section, 'pick-figure', 'Figure', update);
  const pickAcross = addSelect(section, 'pick-across', 'Against', update);
  const spread = (key) =>
    distinct(data.results.filter((row) => typeof row[key] === 'number'), (row) => row[key]).length;
  pickFigure.fill(figures, figures.indexOf(data.study.figure));
  pickAcross.fill(keys, d3.scan(keys, (a, b) => spread(b) - spread(a)));
  const figure = () => figures[pickFigure.chosen()];
  const redraw = addChart(section, (svg, width) => drawStudy(svg, width, data, keys[pickAcross.chosen()], figure()));
  const showTable = addTable(addSection('results', 'Results', 'The CSV has every figure.'), studyTable(data, figure()));
  window.addEventListener('resize', () => showTable(studyTable(data, figure())));
  function update() {
    redraw();
    showTable(studyTable(data, figure()));
  }
}

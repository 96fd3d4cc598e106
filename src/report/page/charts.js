// The trade-off charts: a scatter with its Pareto front, and bars.
/* global COLOUR, addLegend, drawAxes, fit, leftMargin, meets, number, spreadAxis, textWidth */
/* exported drawScatter, drawBars */

function paretoFront(points) {
  const front = [];
  for (const point of points.filter((each) => each.sound).sort((a, b) => a.x - b.x || a.y - b.y)) {
    if (front.length === 0 || point.y < front[front.length - 1].y) front.push(point);
  }
  return front;
}

/** Gives each name the nearest place that is clear of the others and of the dots, with a line if it is far. */
function placeNames(svg, dots, box) {
  const taken = dots.map((dot) => ({left: dot.px - 6, right: dot.px + 6, top: dot.py - 6, bottom: dot.py + 6}));
  const turns = [[1, 0], [-1, 0], [1, -1], [1, 1], [-1, -1], [-1, 1], [0, -1], [0, 1]];
  for (const dot of dots) {
    const name = fit(dot.name, Math.min(0.6 * (box.right - box.left), 220));
    const width = textWidth(name) * (dot.onFront ? 1.18 : 1) + 2;
    // The front's line leaves each of its dots to the right.
    const order = dot.onFront ? turns.slice(2).concat(turns) : turns;
    const places = d3.cross([9, 17, 26, 42, 58, 74, 90, 106, 122, 138, 154, 170], order, (reach, [dx, dy]) => {
      const [x, y] = [dot.px + dx * reach, dot.py + dy * (reach + (dx === 0 ? 6 : 0))];
      const left = x + (dx - 1) * width / 2;
      return {x, y, reach, left, right: left + width, top: y - 7.5, bottom: y + 7.5};
    }).filter((place) => place.left > box.left && place.right < box.right + 12 &&
        place.top > box.top && place.bottom < box.bottom);
    const place = places.find((each) => !taken.some((other) => meets(each, other)));
    if (!place) continue; // Pointing at the dot still names it.
    taken.push({...place, left: place.left - 5, right: place.right + 5});
    if (place.reach > 9) {
      svg.insert('line', '.dot').attr('x1', dot.px).attr('y1', dot.py).attr('x2', place.x).attr('y2', place.y)
          .attr('stroke', COLOUR.idle);
    }
    svg.append('text').attr('x', place.left).attr('y', place.y).attr('dy', '0.35em')
        .attr('font-weight', dot.onFront ? 600 : null).attr('fill', dot.onFront ? COLOUR.ink : COLOUR.soft).text(name);
  }
}

/** Points are {name, x, y, sound, deployed}. Lower is better on both axes. */
function drawScatter(svg, width, points, xAxis, yAxis, limit) {
  const mark = (parent, {onFront, deployed = false, sound = true}) => parent.append('path')
      .attr('d', d3.symbol().type(deployed ? d3.symbolSquare : d3.symbolCircle).size(75)())
      .attr('fill', !sound ? '#fff' : onFront ? COLOUR.main : '#8a949f')
      .attr('stroke', sound ? '#fff' : COLOUR.alarm).attr('stroke-width', sound ? 1 : 1.5);
  const legend = [{label: 'Pareto front', draw: (g) => mark(g, {onFront: true})}];
  if (points.some((point) => point.deployed)) legend.push({label: 'deployed', draw: (g) => mark(g, {deployed: true})});
  if (points.some((point) => !point.sound)) legend.push({label: 'ruled out', draw: (g) => mark(g, {sound: false})});
  const top = addLegend(svg, legend, width) + (limit ? 20 : 8);
  const y = spreadAxis(points.map((point) => point.y), [top + 350, top], yAxis);
  const box = {left: leftMargin(y), right: width - 14, top, bottom: top + 350};
  const x = spreadAxis(points.map((point) => point.x).concat(limit ? [limit.value] : []), [box.left, box.right], xAxis);
  drawAxes(svg, box, x, y, [0, width]);
  if (limit) drawLimit(svg, box, x.scale(limit.value), limit.label);

  const front = paretoFront(points);
  svg.append('path').attr('fill', 'none').attr('stroke', COLOUR.main).attr('stroke-width', 1.5).attr('opacity', 0.55)
      .attr('d', d3.line().curve(d3.curveStepAfter)(front.map((point) => [x.scale(point.x), y.scale(point.y)])));
  const dots = points.map((point) =>
    ({...point, px: x.scale(point.x), py: y.scale(point.y), onFront: front.includes(point)}));
  for (const dot of dots.sort((a, b) => a.onFront - b.onFront)) {
    mark(svg, dot).attr('class', 'dot').attr('transform', `translate(${dot.px},${dot.py})`)
        .append('title').text(`${dot.name}: ${number(dot.x)}, ${number(dot.y)}`);
  }
  placeNames(svg, dots.reverse(), box);
  return box.bottom + 48;
}

function drawLimit(svg, box, x, label) {
  svg.append('line').attr('x1', x).attr('x2', x).attr('y1', box.top - 2).attr('y2', box.bottom)
      .attr('stroke', COLOUR.alarm).attr('stroke-width', 1.5).attr('stroke-dasharray', '5 3');
  svg.append('text')
      .attr('x', Math.max(Math.min(x, box.right - textWidth(label) / 2), textWidth(label) / 2 + 2))
      .attr('y', box.top - 6).attr('text-anchor', 'middle').attr('fill', '#b34700').text(label);
}

function wholeTicks(scale) {
  return scale.ticks(Math.max((scale.range()[1] - scale.range()[0]) / 90, 2)).filter(Number.isInteger);
}

/** Bars are {name, parts, text, margin}: parts are stacked, and `keys` and `colours` tell them apart. */
function drawBars(svg, width, bars, options) {
  const {title, keys = [], colours = [COLOUR.main, '#e69f00'], limit, format, whole} = options;
  const swatch = (i) => (g) =>
    g.append('rect').attr('x', -4).attr('y', -6).attr('width', 12).attr('height', 12).attr('fill', colours[i]);
  const top = addLegend(svg, keys.map((label, i) => ({label, draw: swatch(i)})), width) + (limit ? 22 : 6);
  // Where names beside the bars would leave these little room, each goes above its bar.
  const textRoom = d3.max(bars, (bar) => textWidth(bar.text)) + 10;
  const nameRoom = Math.min(d3.max(bars, (bar) => textWidth(bar.name)), Math.max(0.4 * width, 260)) + 14;
  const above = width - nameRoom - textRoom < 0.45 * width;
  const pitch = above ? 44 : bars.length > 8 ? 28 : 34;
  const box = {left: above ? 12 : nameRoom, right: width - textRoom, top, bottom: top + pitch * bars.length};
  const end = (bar) => d3.sum(bar.parts) + (bar.margin || 0);
  const x = d3.scaleLinear([0, Math.max(d3.max(bars, end), limit ? limit.value : 0) || 1], [box.left, box.right]);
  drawAxes(svg, box, {scale: x, title, format, ticks: whole ? wholeTicks(x) : null}, null, [0, width]);
  if (limit) drawLimit(svg, box, x(limit.value), limit.label);
  bars.forEach((bar, i) => {
    const row = svg.append('g').attr('class', 'bar').attr('transform', `translate(0,${top + pitch * (i + 1) - 14})`);
    row.append('text').attr('x', above ? box.left : box.left - 8).attr('dy', above ? -15 : '0.35em')
        .attr('stroke', '#fff').attr('stroke-width', 3).attr('paint-order', 'stroke')
        .attr('text-anchor', above ? 'start' : 'end').text(fit(bar.name, above ? width - 16 : nameRoom - 13));
    bar.parts.forEach((part, p) => row.append('rect').attr('x', x(d3.sum(bar.parts.slice(0, p)))).attr('y', -10)
        .attr('width', x(part) - x(0)).attr('height', 20).attr('fill', colours[p])
        .append('title').text(keys[p] ? `${keys[p]}: ${number(part)}` : bar.text));
    if (bar.margin) {
      const low = x(Math.max(end(bar) - 2 * bar.margin, 0));
      row.append('path').attr('stroke', COLOUR.ink).attr('d', `M${low},-5v10m0,-5H${x(end(bar))}m0,-5v10`)
          .attr('fill', 'none');
    }
    row.append('text').attr('x', x(end(bar)) + 6).attr('dy', '0.35em').attr('stroke', '#fff').attr('stroke-width', 3)
        .attr('paint-order', 'stroke').text(bar.text);
  });
  return box.bottom + 48;
}

// The network, with each router's load in one plan, and one flow's way through it.
/* global COLOUR, addChart, addLegend, addSection, addSelect, describeFailure */
/* global fit, meets, number, pairList, textWidth */
/* exported addMap */

const MOST_NAMES = 60;
// They darken as they fill, so the order shows without colour vision too.
const LEVELS = [
  {most: 0.5, label: 'up to 50% full', colour: '#dfe9d5'},
  {most: 0.8, label: 'to 80%', colour: '#f7dc6f'},
  {most: 1, label: 'to 100%', colour: '#f09a3e'},
  {most: Infinity, label: 'overloaded', colour: '#b3173c'},
];

/** Each direction that has a capacity, with the fullest last, so that it is drawn over a parallel one. */
function linkLevels(view) {
  return pairList(view.utilisation).map(([id, level]) => ({id, level})).sort((a, b) => d3.ascending(a.level, b.level));
}

const LOAD_COLOUR = '#d5e3ee';
const REPAIR_COLOURS = {path: '#a23b9b', gain: '#f3d9f0', down: '#b3173c'};

/** The links that carry more while something is down. */
function linkGains(failure) {
  return pairList(failure && failure.gains).map(([id, gain]) => ({id, gain}));
}

function drawCross(parent) {
  return parent.append('path').attr('d', d3.symbol().type(d3.symbolCross).size(150)())
      .attr('fill', REPAIR_COLOURS.down).attr('stroke', '#fff').attr('stroke-width', 1.5);
}

function idList(text) {
  return text === '' ? [] : text.split(' ').map(Number);
}

/** Fits the routers in the width. Longitudes shrink with latitude, so that shapes look right. */
function project(map, width) {
  const [west, east] = d3.extent(map.routers, (router) => router.x);
  const [south, north] = d3.extent(map.routers, (router) => router.y);
  const squeeze = map.geographic ? Math.max(Math.cos((south + north) / 2 * Math.PI / 180), 0.3) : 1;
  const [across, up] = [(east - west) * squeeze || 1, north - south || 1];
  const margin = width < 500 ? 22 : 48;
  const zoom = Math.min((width - 2 * margin) / across, 600 / up);
  const height = Math.max(up * zoom + 2 * margin, 260);
  return {
    height,
    x: d3.scaleLinear([(west + east) / 2, (west + east) / 2 + 1], [width / 2, width / 2 + zoom * squeeze]),
    y: d3.scaleLinear([(south + north) / 2, (south + north) / 2 + 1], [height / 2, height / 2 - zoom]),
  };
}

/** Returns the boxes of its labels. */
function drawGraticule(layer, x, y, width, height) {
  layer.selectAll('*').remove();
  const taken = [];
  const degrees = (value, ends) => `${number(Math.abs(value))}°${value === 0 ? '' : ends[value > 0 ? 0 : 1]}`;
  const line = (path, label, left, top) => {
    layer.append('path').attr('d', path).attr('stroke', '#eef1f4');
    const box = {left, right: left + textWidth(label), top: top - 11, bottom: top + 3};
    if (box.right > width || taken.some((other) => meets(box, other))) return;
    taken.push(box);
    layer.append('text').attr('x', left).attr('y', top).attr('font-size', 10).attr('fill', '#7b8591').text(label);
  };
  for (const value of d3.ticks(x.invert(30), x.invert(width - 30), width / 160))
    line(`M${x(value)},0V${height}`, degrees(value, 'EW'), x(value) + 3, height - 4);
  for (const value of d3.ticks(y.invert(height - 20), y.invert(14), height / 130))
    line(`M0,${y(value)}H${width}`, degrees(value, 'NS'), 3, y(value) - 3);
  return taken;
}

/** Names the routers that matter most, as far as there is clear room for them. */
function drawNames(layer, routers, width, height, taken) {
  const [across, down] = routers.length > 150 ? [40, 28] : [6, 1];
  const shown = [];
  for (const router of routers) {
    if (shown.length === MOST_NAMES) break;
    if (router.px < 0 || router.px > width || router.py < 0 || router.py > height) continue;
    const text = fit(router.name, Math.min(0.4 * width, 170));
    const half = textWidth(text) / 2;
    const x = Math.min(Math.max(router.px, half + 2), width - half - 2);
    // Above its router, or else below.
    const box = [router.py - router.radius - 5, router.py + router.radius + 14]
        .map((y) => ({y, left: x - half, right: x + half, top: y - 12, bottom: y + 3}))
        .find((each) => each.top >= 0 && each.bottom <= height && !taken.some((other) => meets(each, other)));
    if (!box) continue;
    taken.push({left: box.left - across, right: box.right + across, top: box.top - down, bottom: box.bottom + down});
    shown.push({x, y: box.y, text});
  }
  layer.selectAll('text').data(shown).join('text').attr('x', (name) => name.x).attr('y', (name) => name.y)
      .text((name) => name.text);
}

function mapLegend({view, flow, failure}, shade, most) {
  const line = (colour, dash, thickness = 2.5) => (g) => g.append('path').attr('d', 'M-10,0H10').attr('stroke', colour)
      .attr('stroke-width', thickness).attr('stroke-dasharray', dash);
  const dot = (radius, fill, stroke, thickness) => (g) =>
    g.append('circle').attr('r', radius).attr('fill', fill).attr('stroke', stroke).attr('stroke-width', thickness);
  const items = most === 0 ? [] :
      [{label: `${view.load_name}: up to ${number(most)} (size and shade)`, draw: dot(7, shade(most), '#fff', 1)}];
  if (failure) {
    items.push({label: 'failed', draw: (g) => drawCross(g).attr('transform', 'rotate(45)')},
        {label: 'gains load, of all flows', draw: line(REPAIR_COLOURS.gain, null, 8)});
  }
  if (view.utilisation && !failure)
    items.push(...LEVELS.map(({label, colour}) => ({label, draw: line(colour, null, 8)})));
  if (!view.utilisation && !failure && view.link_loads) {
    const heaviest = d3.max(pairList(view.link_loads), ([, load]) => load);
    items.push({label: `${view.link_load_name}: up to ${number(heaviest)} (width)`, draw: line(LOAD_COLOUR, null, 8)});
  }
  if (!flow) return items;
  items.push({label: 'source', draw: dot(5, '#fff', COLOUR.good, 3.5)},
      {label: 'receiver', draw: dot(5, '#fff', COLOUR.main, 2)}, {label: 'path', draw: line(COLOUR.main, null)});
  if (flow.shares) items.push({label: 'a share of the packets (thinner)', draw: line(COLOUR.main, null, 1)});
  if (flow.strays) items.push({label: 'stray copy', draw: line(COLOUR.alarm, '4 3')});
  if (flow.repair) items.push({label: 'repair', draw: line(REPAIR_COLOURS.path, null)});
  const marks = failure ? 'not reached' : view.marks;
  if (flow.marked) items.push({label: marks, draw: dot(5, '#fff', COLOUR.alarm, 2)});
  return items;
}

function drawMap(svg, width, map, picked, camera) {
  const {view, flow, failure} = picked;
  const {x, y, height} = project(map, width);
  const most = d3.max(view.load);
  const shade = d3.scaleLinear([0, most || 1], ['#c9d0d8', '#2b3440']);
  const size = Math.max(Math.min(Math.sqrt(width * height / map.routers.length) / 9, 11), 2.5);
  const [receivers, marked] = ['receivers', 'marked'].map((key) => new Set(flow ? idList(flow[key]) : []));
  const routers = map.routers.map((router, id) => ({
    ...router, id, load: view.load[id], radius: size * (0.4 + 0.6 * Math.sqrt(view.load[id] / (most || 1))),
    part: flow && id === flow.source ? 'source' : marked.has(id) ? 'marked' : receivers.has(id) ? 'receiver' : 'other',
  }));
  const weight = (router) => (router.part === 'source' ? 2 * most + 2 : 0) + router.load;
  const isNamed = (router) => router.role === 'core' || router.transit || router.part === 'source';
  const named = routers.filter(isNamed).sort((a, b) => weight(b) - weight(a));
  const others = routers.filter((router) => !isNamed(router));

  const plot = svg.append('svg').attr('width', width).attr('height', height);
  const grid = plot.append('g');
  const endsOf = (id) => [0, 1].map((end) => routers[map.links[id >> 1][end ^ (id & 1)]]);
  const linkName = (id) => endsOf(id).map((router) => router.name).join(' to ');
  const bands = plot.append('g').attr('class', 'levels').attr('stroke-width', size > 5 ? 9 : 5)
      .selectAll('path').data(failure ? [] : linkLevels(view)).join('path')
      .attr('stroke', ({level}) => LEVELS.find(({most}) => level <= most).colour);
  bands.append('title').text(({id, level}) => `${linkName(id)}: ${d3.format('.1%')(level)} full`);
  const loaded = view.utilisation || failure ? [] : pairList(view.link_loads);
  const widthOfLoad = d3.scaleLinear([0, d3.max(loaded, ([, load]) => load)], [1, size > 5 ? 14 : 9]);
  const loads = plot.append('g').attr('class', 'loads').attr('stroke', LOAD_COLOUR)
      .selectAll('path').data(loaded).join('path').attr('stroke-width', ([, load]) => widthOfLoad(load));
  loads.append('title').text(([id, load]) => `${linkName(id)}: ${number(load)}`);
  const gained = linkGains(failure);
  const widthOfGain = d3.scaleSqrt([0, d3.max(gained, ({gain}) => gain)], [2, size > 5 ? 14 : 8]);
  const gains = plot.append('g').attr('class', 'gains').attr('stroke', REPAIR_COLOURS.gain)
      .selectAll('path').data(gained).join('path').attr('stroke-width', ({gain}) => widthOfGain(gain));
  gains.append('title').text(({id, gain}) => `${linkName(id)}: ${number(gain)} more`);
  const idle = plot.append('path').attr('stroke', COLOUR.idle).attr('stroke-width', 0.8).attr('fill', 'none')
      .attr('pointer-events', 'none');
  const ways = (key, colour, dash) => plot.append('g').attr('class', key).attr('stroke', colour)
      .attr('stroke-width', size > 5 ? 2.4 : 1.6).attr('stroke-dasharray', dash)
      .selectAll('path').data(flow ? idList(flow[key] || '') : []).join('path');
  const [links, strays] = [ways('links', COLOUR.main, null), ways('strays', COLOUR.alarm, '4 3')];
  const repair = ways('repair', REPAIR_COLOURS.path, null);
  if (flow && flow.shares) {
    const shares = idList(flow.shares);
    links.attr('stroke-width', (id, i) => 0.8 + (size > 5 ? 3.2 : 2) * Math.min(shares[i], 1))
        .append('title').text((id, i) => `${linkName(id)}: ${number(100 * shares[i])}%`);
  }
  const rings = {source: COLOUR.good, marked: COLOUR.alarm, receiver: COLOUR.main, other: '#fff'};
  const dots = plot.append('g').selectAll('circle').data(routers).join('circle')
      .attr('class', (router) => `router ${router.part}`).attr('fill', (router) => shade(router.load))
      .attr('r', (router) => router.radius + (router.part === 'source' ? 2 : 0))
      .attr('stroke', (router) => rings[router.part])
      .attr('stroke-width', (router) => ({source: 3.5, other: 0.7})[router.part] || (size > 5 ? 2 : 1.2));
  dots.append('title').text((router) => `${router.name}: ${router.load} ${view.load_name}`);
  // Each cross lies halfway between two routers, which are the same if a router has failed.
  const down = !failure ? [] : failure.router !== null ? [[routers[failure.router], routers[failure.router]]] :
      idList(failure.links).filter((id) => id % 2 === 0).map(endsOf);
  const crosses = drawCross(plot.append('g').attr('class', 'failed').selectAll('g').data(down).join('g'));
  const names = plot.append('g').attr('text-anchor', 'middle').attr('stroke', '#fff').attr('stroke-width', 3)
      .attr('stroke-linejoin', 'round').attr('paint-order', 'stroke').attr('pointer-events', 'none');

  // A link's two directions are ids 2i and 2i + 1. A stray is set to one side, so that both show.
  const segment = (id, shift, part = 1) => {
    const [a, b] = endsOf(id);
    const side = shift / (Math.hypot(b.px - a.px, b.py - a.py) || 1);
    return `M${a.px + (a.py - b.py) * side},${a.py + (b.px - a.px) * side}` +
        `l${part * (b.px - a.px)},${part * (b.py - a.py)}`;
  };
  const place = () => {
    const [zx, zy] = [camera.view.rescaleX(x), camera.view.rescaleY(y)];
    for (const router of routers) [router.px, router.py] = [zx(router.x), zy(router.y)];
    const taken = map.geographic ? drawGraticule(grid, zx, zy, width, height) : [];
    idle.attr('d', map.links.map((ends, i) => segment(2 * i, 0)).join(''));
    bands.attr('d', ({id}) => segment(id, 0, 0.5));
    links.attr('d', (id) => segment(id, 0));
    loads.attr('d', ([id]) => segment(id, 0, 0.5));
    gains.attr('d', ({id}) => segment(id, 0));
    repair.attr('d', (id) => segment(id, 2));
    crosses.attr('transform', ([a, b]) => `translate(${(a.px + b.px) / 2},${(a.py + b.py) / 2}) rotate(45)`);
    strays.attr('d', (id) => segment(id, 2));
    dots.attr('cx', (router) => router.px).attr('cy', (router) => router.py);
    drawNames(names, camera.view.k > 2.5 || named.length < 2 ? named.concat(others) : named, width, height, taken);
  };
  // A plain wheel or one finger scrolls the page, as elsewhere.
  const zoom = d3.zoom().scaleExtent([1, 200]).extent([[0, 0], [width, height]])
      .translateExtent([[0, 0], [width, height]])
      .filter(() => d3.event.touches ? d3.event.touches.length > 1 : d3.event.type !== 'wheel' || d3.event.ctrlKey)
      .on('zoom', () => {
        camera.view = d3.event.transform;
        place();
      });
  svg.call(zoom).call(zoom.transform, camera.view).style('touch-action', 'pan-y');
  const legend = svg.append('g').attr('transform', `translate(0,${height + 4})`);
  return height + 6 + addLegend(legend, mapLegend(picked, shade, most), width);
}

/** `onPick(view, flow)` is told of each choice. Returns a function that tells it of the present one again. */
function addMap(data, names, noun, first, onPick) {
  const section = addSection('map', 'Map', 'Double-click, pinch or Ctrl-scroll to zoom, and drag to move. ' +
      'Each half of a link shows the traffic that leaves its end, of all flows.');
  const effect = section.append('p').attr('class', 'note').attr('id', 'failure-summary');
  const summary = section.append('p').attr('class', 'note').attr('id', 'flow-summary');
  const camera = {view: d3.zoomIdentity};
  let [view, failure, listed, flow, redraw] = [null, null, [], null, () => {}];
  const plans = addSelect(section, 'pick-plan', noun, pickPlan);
  const failures = addSelect(section, 'pick-failure', 'Failure', pickFailure);
  const flows = addSelect(section, 'pick-flow', 'Flow', pickFlow);

  function pickFlow() {
    flow = listed[flows.chosen()];
    const cut = failure ? ' The list has the first flows that meet this failure.' :
        view.flows.length < view.flow_count ?
            ` The list has the first ${number(view.flows.length)} of ${number(view.flow_count)} flows.` : '';
    summary.text(flow ? `From ${data.map.routers[flow.source].name}: ${flow.summary}.${cut}` : '');
    redraw();
    onPick(view, flow);
  }
  function pickFailure() {
    failure = view.failures && view.failures[failures.chosen() - 1];
    effect.text(failure ? describeFailure(failure) : '');
    listed = failure ? view.repairs[failures.chosen() - 1] : view.flows;
    flows.fill(listed.map((each) => each.name), flow ? listed.findIndex((each) => each.name === flow.name) : 0);
    pickFlow();
  }
  function pickPlan() {
    view = data.views[plans.chosen()];
    const choices = view.failures ? ['none', ...view.failures.map((each) => each.name)] : [];
    failures.fill(choices, failure ? choices.indexOf(failure.name) : 0);
    pickFailure();
  }
  plans.fill(names, first);
  pickPlan();
  redraw = addChart(section, (svg, width) => drawMap(svg, width, data.map, {view, flow, failure}, camera));
  return () => onPick(view, flow);
}

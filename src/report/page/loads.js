// The busiest links and routers of one plan.
/* global COLOUR, addChart, addSection, drawBars, number, pairList */
/* exported addLoads */

const MOST_BARS = 10;

/** Returns a function that shows the largest of some {name, value, text}, given a title for the axis and a note. */
function addRanking(id, heading) {
  const section = addSection(id, heading);
  let [bars, axis] = [[], {}];
  const redraw = addChart(section, (svg, width) => bars.length > 0 ? drawBars(svg, width, bars, axis) : 0);
  return (items, options, note) => {
    const busy = items.filter((item) => item.value > 0).sort((a, b) => b.value - a.value).slice(0, MOST_BARS);
    bars = busy.map(({name, value, text}) => ({name, parts: [value], text: text || number(value)}));
    axis = {colours: [COLOUR.main], whole: busy.every((item) => Number.isInteger(item.value)), ...options};
    section.select('.note').text(note(bars.length));
    redraw();
  };
}

function rankLinks(show, map, view, plan) {
  const nameOf = (id) => [0, 1].map((end) => map.routers[map.links[id >> 1][end ^ (id & 1)]].name).join(' to ');
  const loads = pairList(view.link_loads);
  const levels = pairList(view.utilisation).filter(([, level]) => level > 0 && Number.isFinite(level));
  if (levels.length > 0) {
    const percent = d3.format(',.1~%');
    const limit = levels.some(([, level]) => level > 0.5) ? {value: 1, label: 'full'} : null;
    show(levels.map(([id, value]) => ({name: nameOf(id), value, text: percent(value)})),
        {title: 'load over capacity', format: percent, limit, whole: false},
        (count) => `With ${plan}: the fullest ${count} of the ${number(levels.length)} directions that are in use.`);
    return;
  }
  show(loads.map(([id, value]) => ({name: nameOf(id), value})), {title: view.link_load_name}, (count) => count === 0 ?
      `With ${plan}, no link carries anything.` :
      `With ${plan}: the busiest ${count} of the ${number(loads.length)} directions that are in use. ` +
      `Their mean is ${number(d3.mean(loads, ([, load]) => load))}.`);
}

function rankRouters(show, map, view, plan) {
  const holders = view.load.filter((load) => load > 0);
  const ranked = (values) => map.routers.map(({name}, id) => ({name, value: values[id]}));
  if (holders.length > 0) {
    show(ranked(view.load), {title: view.load_name}, (count) => `With ${plan}: the busiest ${count} of the ` +
        `${number(holders.length)} that have any ${view.load_name}. Their mean is ${number(d3.mean(holders))}.`);
    return;
  }
  const sent = map.routers.map(() => 0);
  for (const [id, load] of pairList(view.link_loads)) sent[map.links[id >> 1][id & 1]] += load;
  show(ranked(sent), {title: `${view.link_load_name}, over all the links that leave it`}, (count) =>
    `With ${plan}, no router has any ${view.load_name}.${count > 0 ? ' These send the most.' : ''}`);
}

/** Returns a function that shows a plan's, given its view and its name. */
function addLoads(map) {
  const [links, routers] = [addRanking('links', 'Busiest links'), addRanking('routers', 'Busiest routers')];
  return (view, plan) => {
    rankLinks(links, map, view, plan);
    rankRouters(routers, map, view, plan);
  };
}

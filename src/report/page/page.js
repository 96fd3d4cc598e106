// Puts the page together: the conclusion, the chart that suits the command, the table and the map.
/* global COLOUR, addChart, addLoads, addMap, addSection, addStudy, addTable, addTimeline, addUnprotected */
/* global drawBars, drawScatter, number */

/** Each row's name, as the table gives it. */
function rowNames(table) {
  const naming = ['scheme', 'node', 'architecture', 'method', 'trigger'];
  return table.rows.map((row) =>
    row.filter((cell, i) => naming.includes(table.columns[i].key)).map((cell) => cell[0]).join(' '));
}

const CHARTS = {
  multicast(rows) {
    const limit = rows[0].parameters.max_entries;
    const points = rows.filter((row) => row.wire_cost !== null).map((row) =>
      ({name: row.name, x: row.state_max, y: row.wire_cost, deployed: row.deployed, sound: row.fits && !row.storms}));
    if (points.length < 2) return null;
    return {
      title: 'Router state against bandwidth',
      note: 'Lower and further left is better. Both axes are stretched near their best values.',
      draw: (svg, width) => drawScatter(svg, width, points, {title: 'entries in the busiest router', whole: true},
          {title: 'wire cost, times the ideal', origin: 1, knee: 0.02},
          limit === undefined ? null : {value: limit, label: 'limit'}),
    };
  },
  labels(rows) {
    if (rows.length < 2) return null;
    const points = rows.map((row) => ({name: row.name, x: row.max_depth, y: row.labels_total, sound: row.fits}));
    return {
      title: 'Labels against stack depth',
      note: 'Lower and further left is better. Both axes are logarithmic.',
      draw: (svg, width) => drawScatter(svg, width, points, {title: 'deepest stack', whole: true},
          {title: 'labels in all routers', whole: true}, null),
    };
  },
  lighttree(rows) {
    const budget = rows[0].parameters.budget_db;
    const bars = rows.map((row) =>
      ({name: row.name, parts: [row.worst_loss_db || 0], text: `${d3.format('.1f')(row.worst_loss_db)} dB`}));
    return {
      title: 'Loss against the budget',
      note: 'At each group’s worst receiver, with no node amplifier, as a mean over groups.',
      draw: (svg, width) =>
        drawBars(svg, width, bars, {title: 'loss, dB', limit: {value: budget, label: `budget, ${number(budget)} dB`}}),
    };
  },
  groom(rows) {
    if (rows.every((row) => row.virtual_hops === 0)) return null;
    const bars = rows.map((row) => ({
      name: row.name, parts: [row.virtual_hops - row.switchings, row.switchings],
      text: `${number(row.virtual_hops)}; ${d3.format('.1~%')(row.carried)} carried`,
    }));
    return {
      title: 'Traffic carried against switching',
      note: 'Each demand that is carried takes one virtual hop, and one more each time that it is switched.',
      draw: (svg, width) =>
        drawBars(svg, width, bars, {title: 'virtual hops', keys: ['demands carried', 'switchings']}),
    };
  },
  signal(rows) {
    if (rows[0].blocking_margin === null || rows.every((row) => !row.blocking)) return null;
    const percent = d3.format('.2~%');
    const bars = rows.map((row) =>
      ({name: row.name, parts: [row.blocking], margin: row.blocking_margin, text: percent(row.blocking)}));
    return {
      title: 'Blocking',
      note: 'With 95% intervals.',
      draw: (svg, width) => drawBars(svg, width, bars, {title: 'members refused a label', format: percent}),
    };
  },
};

const CAUSES = [
  {key: 'copies_useful', label: 'useful', colour: COLOUR.main},
  {key: 'copies_leg', label: 'leg to the root', colour: '#56b4e9'},
  {key: 'copies_false', label: 'false', colour: COLOUR.alarm},
  {key: 'copies_inherited', label: 'inherited', colour: '#e69f00'},
];

function addWaste(rows) {
  const bars = rows.map((row) => {
    const share = row.link_copies > 0 ? `${d3.format('.1~%')(row.copies_useful / row.link_copies)} useful` : 'none';
    return {name: row.name, parts: CAUSES.map(({key}) => row[key]), text: share + (row.storms ? '; cut off' : '')};
  });
  const section = addSection('waste', 'Copies by cause', 'A useful copy leads to a receiver’s first. ' +
      'A false one is the first wrong turn, and those made from it are inherited.');
  addChart(section, (svg, width) => drawBars(svg, width, bars,
      {title: 'copies on links', keys: CAUSES.map(({label}) => label), colours: CAUSES.map(({colour}) => colour)}));
}

/** A line on each scheme or method that the page names. */
function addExplanations(data) {
  if (data.explanations.length === 0) return;
  const list = addSection('names', 'What the names mean').append('dl');
  for (const {name, text} of data.explanations) {
    list.append('dt').text(name);
    list.append('dd').text(text);
  }
}

function addCommand(data) {
  const names = rowNames(data.table);
  const rows = data.results.map((row, i) => ({...row, name: names[i]}));
  const chart = CHARTS[data.command](rows);
  if (chart) addChart(addSection('chart', chart.title, chart.note), chart.draw);
  // These follow what is picked on the map. With one plan there is no trade-off, so its loads come first.
  const followers = rows.length === 1 ? [addLoads(data.map)] : [];
  if (data.command === 'multicast' && rows.some((row) => row.link_copies > 0)) addWaste(rows);
  if (data.command === 'signal') followers.push(addTimeline());
  addTable(addSection('results', 'Results', 'Click a heading to sort. The CSV has every figure.'), data.table);
  addExplanations(data);
  // The map opens on the plan that the headline names.
  const words = (data.conclusion[0] || '').toLowerCase().split(/[ ()]+|-driven/);
  const first = names.findIndex((name) => name.split(' ').every((word) => words.includes(word)));
  const tell = addMap(data, names, {multicast: 'Scheme', signal: 'Trigger'}[data.command] || 'Plan', first,
      (view, flow) => followers.forEach((follow) => follow(view, names[data.views.indexOf(view)], flow)));
  if (data.views.some((view) => view.failures)) followers.push(addUnprotected());
  if (rows.length > 1) followers.push(addLoads(data.map));
  tell();
  data.details.forEach((table, i) => addTable(addSection(`detail-${i + 1}`, table.title,
      table.rows.length < table.row_count ? `The first ${table.rows.length} rows; the CSV has all.` : ''), table));
}

function showPage(data) {
  const lines = data.failures.map((text) => ({text, failure: true})).concat(data.conclusion.map((text) => ({text})));
  const lead = lines.findIndex((line) => !line.failure || data.command !== 'study');
  document.title = `coppice ${data.command}: ${data.table.title}`;
  d3.select('#kicker').text(`coppice ${data.command} · ${data.table.title}`);
  d3.select('#headline').text(lead < 0 ? data.table.title : lines.splice(lead, 1)[0].text);
  d3.select('#findings').selectAll('li').data(lines).join('li').classed('failure', (line) => line.failure)
      .text((line) => line.text);
  d3.select('#assumed').text(data.assumptions.length > 0 ? `Assumed: ${data.assumptions.join(' ')}` : '');
  if (data.results.length > 0) (data.command === 'study' ? addStudy : addCommand)(data);
  if (data.command === 'study') addExplanations(data);
  d3.select('footer').text(`Made by coppice ${data.version}. Every figure comes from running the plan. ` +
      'Charts use D3, © Mike Bostock, under the BSD 3-Clause licence.');
}

showPage(JSON.parse(document.getElementById('data').textContent));

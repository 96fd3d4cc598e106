// What every section of a page is made of. Users' text only ever goes in through text().
/* exported COLOUR, SERIES_COLOURS, addChart, addLegend, addSaveButton, addSection, addSelect, save */
/* exported clip, fit, meets, number, pairList, textWidth */
'use strict';

// From Okabe and Ito's palette, which stays distinct under each kind of colour blindness.
const COLOUR = {
  ink: '#1d2733', soft: '#5b6673', grid: '#e6eaee', idle: '#c3cad2', main: '#0072b2', alarm: '#d55e00', good: '#009e73',
};
const SERIES_COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#1d2733', '#8c8c8c'];
const FONT = 'system-ui, Helvetica, Arial, sans-serif';

const ruler = document.createElement('canvas').getContext('2d');
ruler.font = `12px ${FONT}`;

function textWidth(text) {
  return ruler.measureText(text).width;
}

function clip(text, letters) {
  const all = Array.from(String(text));
  return all.length > letters ? `${all.slice(0, letters - 1).join('')}…` : all.join('');
}

/** As much of a text as takes `room` pixels. Names often differ only at their ends, so the middle goes. */
function fit(text, room) {
  const letters = Array.from(String(text));
  const shortened = (kept) =>
    `${letters.slice(0, Math.ceil(kept / 2)).join('')}…${letters.slice(letters.length - (kept >> 1)).join('')}`;
  if (textWidth(text) <= room) return String(text);
  let kept = Math.min(letters.length - 1, Math.floor(room / 3));
  while (kept > 1 && textWidth(shortened(kept)) > room) kept--;
  return shortened(kept);
}

/** Whether two boxes of {left, right, top, bottom} overlap. */
function meets(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** From "id:value id:value". */
function pairList(text) {
  return text ? text.split(' ').map((pair) => pair.split(':').map(Number)) : [];
}

function number(value) {
  if (value === null || value === undefined) return '–';
  if (Math.abs(value) >= 1e15 || (value !== 0 && Math.abs(value) < 1e-5)) return d3.format('.3~e')(value);
  return Math.abs(value) >= 1000 ? d3.format(',.0f')(value) : d3.format('.4~r')(value);
}

function save(name, type, text) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], {type}));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

function addSection(id, title, note) {
  const section = d3.select('main').append('section').attr('id', id);
  section.append('div').attr('class', 'head').append('h2').text(title);
  section.append('p').attr('class', 'note').text(note || '');
  section.append('div').attr('class', 'controls');
  return section;
}

function addSaveButton(section, label, act) {
  section.select('.head').append('button').text(label).on('click', act);
}

/** A drop-down list. `fill` sets its choices, and `onChange` is called when the user picks one. */
function addSelect(section, id, label, onChange) {
  const wrapper = section.select('.controls').append('label');
  wrapper.append('span').text(label);
  const select = wrapper.append('select').attr('id', id).on('change', onChange);
  return {
    fill(names, chosen) {
      select.selectAll('option').data(names).join('option').text((name) => clip(name, 60));
      select.node().selectedIndex = Math.max(chosen, 0);
      wrapper.style('display', names.length > 0 ? null : 'none');
    },
    chosen: () => select.node().selectedIndex,
  };
}

/**
 * `draw(svg, width)` returns the height, or 0 for no chart. It runs again when the width changes, or when
 * the function that this returns is called. All styling is in attributes, so the saved file looks the same.
 */
function addChart(section, draw) {
  const holder = section.append('div');
  let drawnWidth = 0;
  const redraw = () => {
    drawnWidth = holder.node().clientWidth;
    const width = Math.max(drawnWidth - 2, 280);
    holder.selectAll('*').remove();
    const svg = holder.append('svg').attr('role', 'img').attr('aria-label', section.select('h2').text())
        .attr('font-family', FONT).attr('font-size', 12).attr('fill', COLOUR.ink);
    const paper = svg.append('rect').attr('fill', '#fff');
    const height = draw(svg, width);
    // With nothing to draw, the section's note says why.
    section.selectAll('.head button').style('display', height > 0 ? null : 'none');
    if (height === 0) svg.remove();
    svg.attr('width', width).attr('height', height).attr('viewBox', `0 0 ${width} ${height}`);
    paper.attr('width', width).attr('height', height);
  };
  const source = () => new XMLSerializer().serializeToString(holder.node().firstChild);
  addSaveButton(section, 'Save SVG', () => save(`${section.attr('id')}.svg`, 'image/svg+xml', source()));
  window.addEventListener('resize', () => holder.node().clientWidth !== drawnWidth && redraw());
  redraw();
  return redraw;
}

/** Items are {label, draw(g)}, and draw round the origin. Returns the height that the legend takes. */
function addLegend(parent, items, width) {
  let x = 8;
  let y = 12;
  for (const item of items) {
    const label = fit(item.label, width - 40);
    const room = textWidth(label) + 44;
    if (x > 8 && x + room > width + 16) [x, y] = [8, y + 18];
    const entry = parent.append('g').attr('transform', `translate(${x + 10},${y})`);
    item.draw(entry);
    entry.append('text').attr('x', 16).attr('dy', '0.35em').text(label);
    x += room;
  }
  return items.length > 0 ? y + 14 : 0;
}

// Sortable tables that show only whole columns. Those that do not fit the page take turns.
/* global addSaveButton, save */
/* exported addTable */

const LONGEST_UNBROKEN = 14;

/** The columns after the first, in groups that each fit beside it. */
function columnTurns(widths, room) {
  const left = room - widths[0];
  const turns = [[]];
  widths.forEach((width, i) => {
    if (i === 0) return;
    const last = turns[turns.length - 1];
    if (last.length > 0 && d3.sum(last, (each) => widths[each]) + width > left) turns.push([]);
    turns[turns.length - 1].push(i);
  });
  return turns;
}

function drawTable(holder, {columns, rows}) {
  holder.selectAll('*').remove();
  const element = holder.append('table');
  const headings = element.append('thead').append('tr').selectAll('th').data(columns).join('th')
      .attr('scope', 'col').classed('numeric', (column) => column.numeric);
  const lines = element.append('tbody').selectAll('tr').data(rows).join('tr');
  lines.selectAll('td').data((row) => row).join('td').classed('numeric', (cell, i) => columns[i].numeric)
      .each(function(cell, i) {
        const breaks = !columns[i].numeric && cell[0].length > LONGEST_UNBROKEN;
        (breaks ? d3.select(this).append('div') : d3.select(this)).text(cell[0]);
      });
  headings.each(function(column, i) {
    d3.select(this).append('button').text(column.heading).on('click', () => {
      const sign = this.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      headings.attr('aria-sort', null);
      this.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      const compare = (a, b) => typeof a === 'number' && typeof b === 'number' ?
          a - b : String(a).localeCompare(String(b), undefined, {numeric: true});
      lines.sort((a, b) => (a[i][1] === null) - (b[i][1] === null) || sign * compare(a[i][1], b[i][1]));
    });
  });
  return element;
}

/** Cells are [text, value]. The first column always shows. Returns a function that shows other columns and rows. */
function addTable(section, table) {
  addSaveButton(section, 'Save CSV', () => save(`${section.attr('id')}.csv`, 'text/csv', table.csv));
  const more = section.select('.controls').append('button').attr('class', 'more');
  const holder = section.append('div').attr('class', 'scroll');
  let [element, turn] = [null, 0];
  const fitColumns = () => {
    element.selectAll('.waiting').classed('waiting', false);
    element.style('width', 'min-content');
    const widths = element.selectAll('th').nodes().map((heading) => heading.getBoundingClientRect().width);
    element.style('width', null);
    const turns = columnTurns(widths, holder.node().clientWidth);
    turn %= turns.length;
    element.selectAll('tr').selectAll('th, td').classed('waiting', (cell, i) => i > 0 && !turns[turn].includes(i));
    more.style('display', turns.length > 1 ? null : 'none').text(`Next columns (${turn + 1} of ${turns.length})`);
  };
  const show = (shown) => {
    element = drawTable(holder, shown);
    // The mark of the order takes room too.
    element.on('click', fitColumns);
    fitColumns();
  };
  more.on('click', () => {
    turn++;
    fitColumns();
  });
  window.addEventListener('resize', fitColumns);
  show(table);
  return show;
}

// A protected plan's failures: what each does, and the list of what is not protected.
/* global addSection, addTable, number */
/* exported addUnprotected, describeFailure */

function describeFailure(failure) {
  const lost = failure.protectable - failure.protected;
  const cut = failure.exposed - failure.protectable;
  const fates = [`${number(failure.protected)} saved`];
  if (lost > 0) fates.push(`${number(lost)} lost although a path is left`);
  if (cut > 0) fates.push(`${number(cut)} cut off`);
  const receivers = failure.exposed === 0 ? 'no other receiver depends on it' :
      `the receivers that depend on it, over all flows, are: ${fates.join(', ')}`;
  const level = failure.utilisation === null ? `carries ${number(failure.peak)}` :
      `is ${d3.format('.1%')(failure.utilisation)} full`;
  return `When ${failure.name} fails, ${receivers}. The busiest link, ${failure.fullest}, ${level}.`;
}

const UNPROTECTED_COLUMNS = [
  {key: 'failure', heading: 'when this fails'},
  {key: 'receivers', heading: 'receivers\nlost', numeric: true},
  {key: 'reason', heading: 'because'},
  {key: 'flow', heading: 'for example,\nin flow'},
  {key: 'receiver', heading: 'receiver'},
  {key: 'router', heading: 'meeting the\nfailure at'},
];

/** Returns a function that shows the list of a plan, given its view and its name. */
function addUnprotected() {
  const section = addSection('unprotected', 'What is not protected');
  const table = {columns: UNPROTECTED_COLUMNS, rows: []};
  const show = addTable(section, table);
  return (view, name) => {
    const lost = (view.unprotected || []).slice()
        .sort((a, b) => b.path_left - a.path_left || b.receivers - a.receivers);
    table.csv = view.unprotected_csv;
    table.rows = lost.map((row) =>
      UNPROTECTED_COLUMNS.map(({key, numeric}) => [numeric ? number(row[key]) : row[key], row[key]]));
    section.selectAll('.scroll, .controls, .head button').style('display', lost.length > 0 ? null : 'none');
    show(table);
    section.select('.note').text(!view.failures ? `${name} has no protection.` :
        lost.length === 0 ? `Nothing: ${name} saves every receiver from every failure that was tried.` :
        `By ${name}, as picked on the map. A receiver counts once for each flow, and the reason is the example’s.`);
  };
}

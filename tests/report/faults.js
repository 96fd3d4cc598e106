// Run in a report by layout.py. It lists what is empty, clipped or overlapping.
/* exported findFaults */

function findFaults() {
  const faults = [];
  const boxOf = (element) => element.getBoundingClientRect();
  const all = (parent, selector) => Array.from(parent.querySelectorAll(selector));
  const sticksOut = (inner, outer, sides) => sides.some((side) =>
    (side === 'left' || side === 'top' ? outer[side] - inner[side] : inner[side] - outer[side]) > 1);
  const shared = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);

  if (document.documentElement.scrollWidth > window.innerWidth) faults.push('the page scrolls sideways');
  if (/\b(NaN|undefined|Infinity)\b/.test(document.querySelector('main').innerText)) faults.push('a figure is missing');
  for (const svg of all(document, 'section > div > svg')) {
    const say = (fault) => faults.push(`${svg.closest('section').id}: ${fault}`);
    if (!all(svg, '.dot, .bar rect, .router, .message').some((mark) => boxOf(mark).width > 0)) say('it is empty');
    const labels = all(svg, 'text').filter((label) => label.textContent !== '')
        .map((label) => ({text: label.textContent, box: boxOf(label)}));
    labels.forEach(({text, box}, i) => {
      if (sticksOut(box, boxOf(svg), ['left', 'right', 'top', 'bottom'])) say(`${text} is clipped`);
      for (const other of labels.slice(0, i)) {
        if (shared(box, other.box, 'left', 'right') > 1 && shared(box, other.box, 'top', 'bottom') > 2)
          say(`${text} overlaps ${other.text}`);
      }
    });
    const isNamed = (dot) => labels.some(({text}) => dot.textContent.startsWith(text.split('…')[0]));
    if (!document.getElementById('pick-figure') && !all(svg, '.dot').every(isNamed)) say('a dot has no name');
  }
  for (const holder of all(document, '.scroll')) {
    const cut = all(holder, 'th').find((cell) =>
      boxOf(cell).width > 0 && sticksOut(boxOf(cell), boxOf(holder), ['left', 'right']));
    if (cut) faults.push(`${holder.closest('section').id}: the column ${cut.textContent} is cut`);
  }
  return faults;
}

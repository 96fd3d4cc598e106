// Signalling messages, as arrows between routers against time.
/* global COLOUR, addChart, addLegend, addSection, drawAxes, fit, number, textWidth */
/* exported addTimeline */

const MESSAGE_STYLES = {
  mapping: [COLOUR.main, null], withdraw: ['#8a949f', '5 3'], notify: [COLOUR.alarm, '2 2'],
  join: [COLOUR.good, null], graft: [COLOUR.good, '8 2'], prune: ['#cc79a7', '1 3'],
  request: ['#e69f00', null], reply: ['#e69f00', '2 2'],
};

/** Time runs evenly, but a long silence is cut short and shaded. */
function timeAxis(times, box) {
  const gaps = d3.pairs(times, (a, b) => b - a);
  const longest = 8 * (d3.median(gaps) || 1);
  const offsets = [0];
  for (const gap of gaps) offsets.push(offsets[offsets.length - 1] + Math.min(gap, longest));
  const place = d3.scaleLinear([0, offsets[offsets.length - 1] || 1], [box.left + 8, box.right - 8]);
  const scale = times.length > 1 ? d3.scaleLinear(times, offsets.map(place)) : place.domain([times[0], times[0] + 1]);
  const ticks = [];
  for (const time of times) {
    if (ticks.length === 0 || scale(time) - scale(ticks[ticks.length - 1]) > 48) ticks.push(time);
  }
  const silences = d3.pairs(times).filter(([a, b]) => b - a > longest);
  return {scale, ticks, silences, title: silences.length > 0 ? 'ms (shaded spans are cut short)' : 'ms'};
}

function drawTimeline(svg, width, {routers, lines}) {
  const messages = lines.filter((line) => line.arrives_ms !== null);
  const refusals = lines.filter((line) => line.arrives_ms === null);
  const stroke = (line, kind) => line.attr('stroke', MESSAGE_STYLES[kind][0])
      .attr('stroke-dasharray', MESSAGE_STYLES[kind][1]).attr('stroke-width', 1.6);
  const cross = (parent) => parent.append('path').attr('d', 'M-4,-4L4,4M-4,4L4,-4').attr('stroke', COLOUR.alarm)
      .attr('stroke-width', 2);
  const legend = Array.from(new Set(messages.map((line) => line.event)), (kind) =>
    ({label: kind.toUpperCase(), draw: (g) => stroke(g.append('line').attr('x1', -10).attr('x2', 10), kind)}));
  if (refusals.length > 0) legend.push({label: 'blocked', draw: cross});

  const top = addLegend(svg, legend, width);
  const names = routers.map((name) => fit(name, Math.min(0.3 * width, 200)));
  const pitch = routers.length > 12 ? 22 : 38;
  const box = {left: d3.max(names, textWidth) + 12, right: width - 14, top, bottom: top + pitch * routers.length};
  const y = (name) => top + pitch * (routers.indexOf(name) + 0.5);
  const times = messages.flatMap((line) => [line.time_ms, line.arrives_ms])
      .concat(refusals.map((line) => line.time_ms));
  const x = timeAxis(Array.from(new Set(times)).sort(d3.ascending), box);
  for (const [from, to] of x.silences) {
    svg.append('rect').attr('x', x.scale(from)).attr('width', x.scale(to) - x.scale(from)).attr('y', top)
        .attr('height', box.bottom - top).attr('fill', '#f1f3f6');
  }
  drawAxes(svg, box, x, null, [0, width]);
  routers.forEach((name, i) => {
    svg.append('path').attr('d', `M${box.left},${y(name)}H${box.right}`).attr('stroke', COLOUR.idle);
    svg.append('text').attr('x', box.left - 8).attr('y', y(name)).attr('dy', '0.35em').attr('text-anchor', 'end')
        .text(names[i]);
  });
  for (const line of messages) {
    const [x1, y1, x2, y2] = [x.scale(line.time_ms), y(line.router), x.scale(line.arrives_ms), y(line.peer)];
    const arrow = svg.append('g').attr('class', 'message');
    stroke(arrow.append('path').attr('d', `M${x1},${y1}L${x2},${y2}`), line.event);
    arrow.append('path').attr('d', 'M0,0L-9,-3.5V3.5Z').attr('fill', MESSAGE_STYLES[line.event][0])
        .attr('transform', `translate(${x2},${y2}) rotate(${Math.atan2(y2 - y1, x2 - x1) * 180 / Math.PI})`);
    arrow.append('title').text(`${number(line.time_ms)} ms: ${line.router} to ${line.peer}, ${line.event}` +
        (line.label === null ? '' : `, label ${line.label}`));
  }
  for (const line of refusals) cross(svg).attr('transform', `translate(${x.scale(line.time_ms)},${y(line.router)})`);
  return box.bottom + 48;
}

/** Returns a function that shows the messages of a flow, given the trigger's view and name. */
function addTimeline() {
  const section = addSection('timeline', 'Messages');
  let shown = null;
  const redraw = addChart(section, (svg, width) => shown ? drawTimeline(svg, width, shown) : 0);
  return (view, trigger, flow) => {
    const picked = view.timelines.find((each) => flow && each.group === flow.name && each.source === flow.source);
    shown = picked || view.timelines[0];
    let note = `The ${trigger}-driven trigger sent no message for the flows that are logged.`;
    if (shown) {
      const drawn = shown.lines.filter((line) => line.arrives_ms !== null).length;
      note = `Of ${shown.group}, under the ${trigger}-driven trigger` +
          (picked ? ', as picked on the map below.' : flow ? `; none is logged for ${flow.name}.` : '.') +
          (drawn < shown.messages ? ` This has ${number(drawn)} of its ${number(shown.messages)} messages: ` +
              `the first among the ${shown.routers.length} routers nearest its source.` : '');
    }
    section.select('.note').text(note);
    redraw();
  };
}

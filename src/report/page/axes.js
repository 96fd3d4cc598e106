// Axes whose labels are whole and apart, at any width and for figures of any size.
/* global COLOUR, fit, number, textWidth */
/* exported drawAxes, leftMargin, spreadAxis */

const TICK_GAP = 8;

/** 12M for 12,000,000, unless that would make two ticks read alike. */
function tickFormat(values) {
  const large = d3.max(values, Math.abs) >= 1e6 && d3.max(values, Math.abs) < 1e15;
  const short = (value) => Math.abs(value) < 1000 ? number(value) : d3.format('.4~s')(value).replace('G', 'B');
  const formats = [large ? short : number, number, ...d3.range(5, 13).map((digits) => d3.format(`,.${digits}~r`))];
  return formats.find((format) => new Set(values.map(format)).size === values.length) || number;
}

function ticksOf(spec, count) {
  const values = spec.ticks || (spec.scale.ticks ? spec.scale.ticks(Math.max(count, 2)) : spec.scale.domain());
  return {values, format: spec.format || tickFormat(values)};
}

function upTicks(y) {
  const [bottom, top] = y.scale.range();
  return ticksOf(y, (bottom - top) / 55);
}

/** The room that a vertical axis needs for its ticks and its title. */
function leftMargin(y) {
  const {values, format} = upTicks(y);
  return (d3.max(values, (value) => textWidth(format(value))) || 0) + 34;
}

/** Leaves out the ticks whose labels would touch another's, or stick out past `from` or `to`. */
function acrossTicks(x, box, from, to) {
  const {values, format} = ticksOf(x, (box.right - box.left) / 90);
  const kept = [];
  let clear = from;
  for (const value of values.slice().sort((a, b) => x.scale(a) - x.scale(b))) {
    const half = textWidth(format(value)) / 2;
    if (x.scale(value) - half < clear || x.scale(value) + half > to) continue;
    kept.push(value);
    clear = x.scale(value) + half + TICK_GAP;
  }
  return {values: kept, format};
}

/**
 * `x` and `y` are {scale, title, ticks, format}; `y` may be null. `box` is the plot's edges, and `from` and `to`
 * those of the room for its labels.
 */
function drawAxes(svg, box, x, y, [from, to]) {
  const draw = (side, spec, {values, format}, size, shift) => {
    const axis = svg.append('g').attr('transform', `translate(${shift})`)
        .call(side(spec.scale).tickValues(values).tickFormat(format).tickPadding(6).tickSize(size));
    axis.attr('font-size', 12).attr('font-family', null).select('.domain').remove();
    axis.selectAll('line').attr('stroke', COLOUR.grid);
    axis.selectAll('text').attr('fill', COLOUR.soft);
    return axis;
  };
  draw(d3.axisBottom, x, acrossTicks(x, box, from, to), box.top - box.bottom, [0, box.bottom])
      .selectAll('text').attr('y', 9);
  const title = fit(x.title, to - from - 4);
  svg.append('text').attr('x', Math.min((box.left + box.right) / 2, to - textWidth(title) / 2 - 2))
      .attr('y', box.bottom + 40).attr('text-anchor', 'middle').text(title);
  if (!y) return;
  draw(d3.axisLeft, y, upTicks(y), box.left - box.right, [box.left, 0]);
  svg.append('text').attr('transform', `translate(${from + 14},${(box.top + box.bottom) / 2}) rotate(-90)`)
      .attr('text-anchor', 'middle').text(fit(y.title, box.bottom - box.top));
}

/** A scale that is even near `origin` and logarithmic beyond `knee`, with round ticks that do not crowd. */
function spreadAxis(values, range, {origin = 0, knee = 1, title, whole}) {
  const bend = (value) => Math.sign(value - origin) * Math.log1p(Math.abs(value - origin) / knee);
  const [low, high] = d3.extent(values, bend);
  const pad = Math.max(0.07 * (high - low), 0.05);
  const linear = d3.scaleLinear([low - pad, high + pad], range);
  const scale = Object.assign((value) => linear(bend(value)), {range: () => range, domain: () => d3.extent(values)});
  scale.copy = () => scale;
  const steps = (digits) => d3.cross(d3.range(whole ? 0 : -2, 15), digits, (power, digit) => digit * 10 ** power);
  const ticks = [];
  for (const step of [0, ...steps([1]), ...steps([2, 5]), ...steps([-1, -2, -5]), ...steps([3, 4])]) {
    const value = step > origin ? step : origin + step;
    const at = scale(value);
    const inside = (at - range[0]) * (at - range[1]) <= 0 && value >= 0 && (!whole || Number.isInteger(value));
    if (inside && ticks.every((tick) => Math.abs(scale(tick) - at) > 38)) ticks.push(value);
  }
  return {scale, ticks, title};
}

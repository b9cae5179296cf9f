// Zoom, pan, highlighting and the token game. Users' names are only ever set as text.
"use strict";

const STEP = 1.3, MOST_ZOOM = 4, DRAG = 4, MOST_LISTED = 40;
const VIEWER_HELP = "Drag to move, turn the wheel to zoom, and point at a node to see its lines. " +
  "Keys: + − 0 zoom, arrows move, N and P go from node to node.";
const GAME_HELP = " A click or Enter fires a yellow transition, Backspace goes back, and R resets.";

function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  return made;
}

function button(text, title, action) {
  const made = Object.assign(element("button", "", text), { title, onclick: action });
  if (title) made.setAttribute("aria-label", title);
  return made;
}

const named = text => element("bdi", "", text);
const joined = (items, between) => items.flatMap((item, index) => (index ? [between, item] : [item]));
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

// One picture, seen through a window that can be moved and zoomed.
class Viewer {
  constructor(figure) {
    this.svg = figure.querySelector("svg");
    this.nodes = [...this.svg.querySelectorAll("[data-node]")];
    this.links = [...this.svg.querySelectorAll("[data-ends]")];
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    this.whole = { x, y, width, height };
    figure.classList.add("live");
    Object.assign(figure, { tabIndex: 0, role: "group", ariaLabel: "Picture" });
    this.svg.style.aspectRatio = `${width} / ${height}`;
    this.svg.style.maxHeight = `min(80vh, ${Math.max(height, 200)}px)`;
    const tools = [
      button("+", "Zoom in", () => this.zoom(STEP)),
      button("−", "Zoom out", () => this.zoom(1 / STEP)),
      button("Fit", "Fit the whole picture", () => this.look(this.whole)),
    ];
    figure.prepend(element("div", "tools", ...tools));
    this.look(this.whole);
    this.followPointer();
    this.followKeys(figure);
  }

  // The window's middle stays within the picture.
  look({ x, y, width, height }) {
    const whole = this.whole;
    x = clamp(x, whole.x - width / 2, whole.x + whole.width - width / 2);
    y = clamp(y, whole.y - height / 2, whole.y + whole.height - height / 2);
    this.view = { x, y, width, height };
    this.svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    this.svg.classList.toggle("zoomed", width < whole.width);
  }

  get scale() {
    return this.svg.getScreenCTM().a;
  }

  // The point of the screen stays where it is.
  zoom(factor, point = middleOf(this.svg)) {
    const { x, y, width, height } = this.view;
    factor = Math.min(factor, MOST_ZOOM / this.scale);
    if (width / factor >= this.whole.width - 1) return this.look(this.whole);
    const fixed = new DOMPoint(point.x, point.y).matrixTransform(this.svg.getScreenCTM().inverse());
    const [left, top] = [fixed.x + (x - fixed.x) / factor, fixed.y + (y - fixed.y) / factor];
    this.look({ x: left, y: top, width: width / factor, height: height / factor });
  }

  pan(right, down) {
    this.look({ ...this.view, x: this.view.x + right / this.scale, y: this.view.y + down / this.scale });
  }

  reveal(node) {
    const frame = this.svg.getBoundingClientRect(), { x, y } = middleOf(node), middle = middleOf(this.svg);
    if (x < frame.left || x > frame.right || y < frame.top || y > frame.bottom) this.pan(x - middle.x, y - middle.y);
  }

  // Fade all but a node with its lines and their other ends, or a line with its ends. Without a target, fade nothing.
  highlight(target) {
    const ends = link => link.dataset.ends.split(" "), node = target?.dataset.node;
    const links = new Set(this.links.filter(link => link === target || ends(link).includes(node)));
    const near = new Set([node, ...[...links].flatMap(ends)]);
    for (const link of this.links) link.classList.toggle("near", links.has(link));
    for (const other of this.nodes) other.classList.toggle("near", near.has(other.dataset.node));
    this.svg.classList.toggle("faded", Boolean(target));
  }

  followPointer() {
    const svg = this.svg;
    let last = null, dragged = false;
    svg.onpointerover = event => this.highlight(event.target.closest("[data-node], [data-ends]"));
    svg.onpointerleave = () => this.highlight(null);
    svg.onpointerdown = event => ([last, dragged] = [event, false]);
    svg.onpointermove = event => {
      if (!last || event.buttons !== 1) return void (last = null);
      dragged ||= Math.hypot(event.x - last.x, event.y - last.y) > DRAG;
      if (!dragged) return;
      // A captured pointer's click goes to the picture as a whole, so a drag fires nothing.
      svg.setPointerCapture(event.pointerId);
      this.pan(last.x - event.x, last.y - event.y);
      last = event;
    };
    svg.onwheel = event => {
      // With the whole picture in view, the wheel scrolls on down the page.
      if (!event.deltaY || (event.deltaY > 0 && !svg.classList.contains("zoomed"))) return;
      event.preventDefault();
      this.zoom(STEP ** clamp(-event.deltaY / (event.deltaMode ? 3 : 100), -1, 1), event);
    };
  }

  followKeys(figure) {
    const step = by => {
      const current = this.nodes.indexOf(document.activeElement);
      this.nodes.at(current < 0 ? Math.min(by, 0) : (current + by) % this.nodes.length)?.focus();
    };
    for (const node of this.nodes) node.tabIndex = -1;
    figure.addEventListener("focusin", ({ target }) => {
      if (!this.nodes.includes(target)) return;
      if (target.matches(":focus-visible")) this.reveal(target);
      this.highlight(target);
    });
    figure.addEventListener("focusout", () => this.highlight(null));
    onKeys(figure, {
      "+": () => this.zoom(STEP),
      "=": () => this.zoom(STEP),
      "-": () => this.zoom(1 / STEP),
      0: () => this.look(this.whole),
      arrowleft: () => this.pan(-60, 0),
      arrowright: () => this.pan(60, 0),
      arrowup: () => this.pan(0, -60),
      arrowdown: () => this.pan(0, 60),
      n: () => step(1),
      p: () => step(-1),
      escape: () => figure.focus(),
    });
  }
}

function middleOf(target) {
  const { x, y, width, height } = target.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}

function onKeys(target, actions) {
  target.addEventListener("keydown", event => {
    const action = actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

// `moves` has for each state a label, a target, a label, and so on.
const targets = (moves, state, label) => moves[state].filter((_, at, row) => at % 2 && row[at - 1] === label);

// The states that the LTS may be in: one, unless labels are hidden or lead to several states.
class Follower {
  constructor(viewer, lts) {
    Object.assign(this, { viewer, lts });
  }

  // With all that hidden labels lead on to.
  closed(states) {
    const all = new Set(states);
    for (const state of all)
      for (const label of this.lts.hidden) for (const target of targets(this.lts.moves, state, label)) all.add(target);
    return [...all].sort((a, b) => a - b);
  }

  after(states, label) {
    return this.closed(states.flatMap(state => targets(this.lts.moves, state, label)));
  }

  mark(states) {
    const drawn = new Set(states.map(state => String(this.lts.nodes[state])));
    for (const node of this.viewer.nodes)
      if (node.classList.toggle("current", drawn.has(node.dataset.node))) this.viewer.reveal(node);
  }

  describe(states) {
    if (!states.length) return ["none: the LTS cannot do this"];
    const hint = states.some(state => state in this.lts.nodes) ? "" : " (not in the picture)";
    return [...listed(states, state => named(this.lts.states[state]), " or "), hint];
  }
}

function listed(items, show, between) {
  const rest = items.length > MOST_LISTED ? [` and ${items.length - MOST_LISTED} more`] : [];
  return [...joined(items.slice(0, MOST_LISTED).map(show), between), ...rest];
}

class Game {
  constructor(figure, viewer, net, follower) {
    Object.assign(this, { figure, viewer, net, follower });
    const cells = viewer.svg.querySelectorAll(".transition"), circles = viewer.svg.querySelectorAll(".place");
    net.places.forEach((place, index) => (place.node = circles[index]));
    net.transitions.forEach((transition, index) => {
      const cell = Object.assign(cells[index], { role: "button", ariaLabel: transition.label });
      Object.assign(transition, { cell, index });
      cell.onclick = () => this.fire(transition);
      onKeys(cell, { enter: cell.onclick, " ": cell.onclick });
    });
    const marking = net.places.map(place => BigInt(place.tokens));
    this.history = [{ marking, states: follower?.closed([follower.lts.initial]), number: net.branching?.initial }];

    const back = button("Back", "", () => this.keep(this.history.length - 1));
    const reset = button("Reset", "", () => this.keep(1));
    this.rows = {};
    const panel = element("div", "game");
    for (const title of ["Enabled", "Fired", "Marking", ...(follower ? ["State"] : [])]) {
      this.rows[title] = element("span", title.toLowerCase());
      panel.append(element("span", "title", title), this.rows[title]);
    }
    (this.rows.State ?? this.rows.Marking).role = "status";
    figure.querySelector(".tools").prepend(back, reset);
    figure.append(panel);
    onKeys(figure, { backspace: back.onclick, r: reset.onclick });
    this.show();
  }

  isEnabled(transition) {
    return transition.takes.every(([place, weight]) => this.history.at(-1).marking[place] >= BigInt(weight));
  }

  fire(transition) {
    if (!this.isEnabled(transition)) return;
    const before = this.history.at(-1), branching = this.net.branching;
    const now = { transition, marking: [...before.marking], states: this.follower?.after(before.states, transition.event) };
    for (const [place, weight] of transition.takes) now.marking[place] -= BigInt(weight);
    for (const [place, weight] of transition.puts) now.marking[place] += BigInt(weight);
    if (branching) {
      [now.number] = targets(branching.moves, before.number, transition.index);
      now.states = now.states.filter(state => branching.classOfState[state] === branching.classOfMarking[now.number]);
    }
    this.history.push(now);
    this.show();
  }

  keep(steps) {
    this.history.length = Math.max(1, steps);
    this.show();
  }

  show() {
    const { marking, states } = this.history.at(-1), { places, transitions } = this.net;
    places.forEach((place, index) => this.drawTokens(place, marking[index]));
    const enabled = transitions.filter(transition => this.isEnabled(transition));
    for (const transition of transitions) {
      const can = transition.cell.classList.toggle("enabled", this.isEnabled(transition));
      Object.assign(transition.cell, { tabIndex: can ? 0 : -1, ariaDisabled: !can });
    }
    const hadFocus = this.rows.Enabled.contains(document.activeElement);
    this.fill("Enabled", listed(enabled, transition => this.choice(transition), " "), "nothing: a deadlock");
    if (hadFocus) (this.rows.Enabled.querySelector("button") ?? this.figure).focus({ preventScroll: true });

    const fired = this.history.slice(1).slice(-MOST_LISTED).map(step => named(step.transition.label));
    this.fill("Fired", joined(this.history.length > MOST_LISTED + 1 ? ["…", ...fired] : fired, " "), "nothing yet");
    const marked = [...places.keys()].filter(index => marking[index]);
    const term = index => element("span", "", marking[index] > 1 ? `${marking[index]}×` : "", named(places[index].name));
    this.fill("Marking", listed(marked, term, ", "), "no tokens");
    if (!this.follower) return;
    this.fill("State", this.follower.describe(states));
    this.follower.mark(states);
  }

  fill(title, parts, otherwise) {
    this.rows[title].replaceChildren(...(parts.length ? parts : [otherwise]));
  }

  choice(transition) {
    const made = button(named(transition.label), "", () => this.fire(transition));
    made.onpointerenter = made.onfocus = () => this.viewer.highlight(transition.cell);
    made.onpointerleave = () => this.viewer.highlight(null);
    return made;
  }

  drawTokens(place, tokens) {
    if (place.drawn === tokens) return;
    place.drawn = tokens;
    for (const old of place.node.querySelectorAll(".token")) old.remove();
    const circle = place.node.querySelector("circle"), [x, y] = [circle.cx.baseVal.value, circle.cy.baseVal.value];
    const dots = this.net.dots[tokens];
    for (const [right, down] of dots ?? [])
      place.node.append(shape("circle", { class: "token", cx: x + right, cy: y + down, r: this.net.dotRadius }));
    if (!dots) place.node.appendChild(shape("text", { class: "token", x, y: y + 5 })).textContent = tokens;
  }
}

const viewers = new Map([...document.querySelectorAll("figure")].map(figure => [figure, new Viewer(figure)]));
const followed = document.querySelector("[data-lts]");
const follower = followed && new Follower(viewers.get(followed), JSON.parse(followed.dataset.lts));
for (const figure of document.querySelectorAll("[data-net]"))
  new Game(figure, viewers.get(figure), JSON.parse(figure.dataset.net), follower);
const help = VIEWER_HELP + (document.querySelector("[data-net]") ? GAME_HELP : "");
document.querySelector("figure")?.after(element("p", "facts help", help));

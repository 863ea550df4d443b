"use strict";

// Text from a model enters the page only through textContent.
function element(tag, text) {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

const byId = (id) => document.getElementById(id);

// Shows one frame of the trace at a time. Without the script, all are shown.
function startStepper() {
  const frames = [...document.querySelectorAll(".frame")];
  if (frames.length === 0) return;
  const list = byId("steps");
  let current = 0;

  const buttons = frames.map((frame, i) => {
    const button = element("button", frame.querySelector("figcaption").textContent);
    button.addEventListener("click", () => show(i));
    list.appendChild(element("li", "")).append(button);
    frame.hidden = true;
    return button;
  });

  function show(wanted) {
    frames[current].hidden = true;
    buttons[current].removeAttribute("aria-current");
    current = Math.max(0, Math.min(frames.length - 1, wanted));
    frames[current].hidden = false;
    buttons[current].setAttribute("aria-current", "true");
    list.scrollTop = buttons[current].offsetTop - list.clientHeight / 2;

    const last = frames.length - 1; // the last frame repeats the last state
    const setup = frames.filter((frame) => "setup" in frame.dataset).length;
    const step = current <= setup ? `set-up ${current} of ${setup}` : `step ${current - setup} of ${last - 1 - setup}`;
    byId("previous").disabled = current === 0;
    byId("next").disabled = current === last;
    byId("position").value = current === 0 ? "start" : current === last ? "end" : step;

    const rule = byId(frames[current].dataset.rule)?.cloneNode(true);
    rule?.removeAttribute("id");
    byId("applied").replaceChildren(...(rule ? [rule] : []));
  }

  byId("previous").addEventListener("click", () => show(current - 1));
  byId("next").addEventListener("click", () => show(current + 1));
  document.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
    const moves = { ArrowLeft: current - 1, ArrowRight: current + 1 };
    // Away from the trace, Home and End keep scrolling the page.
    const place = byId("trace").getBoundingClientRect();
    if (place.bottom > 0 && place.top < innerHeight) Object.assign(moves, { Home: 0, End: frames.length });
    if (!Object.hasOwn(moves, event.key)) return;
    event.preventDefault();
    show(moves[event.key]);
  });
  show(0);
}

// Filters the drawn and the listed graphs by label, and lists a page at a time.
function startGallery() {
  if (!byId("gallery-data")) return;
  const { labels, uses, texts, leads } = JSON.parse(byId("gallery-data").textContent);
  const cards = [...byId("gallery").children];
  const chips = [...document.querySelectorAll(".chip")];
  const pageSize = 200;
  let unlisted = [];

  // A word means the label that it spells, or else every label that it is part of.
  function meanings(word) {
    if (labels.includes(word)) return [labels.indexOf(word)];
    return labels.flatMap((label, i) => (label.toLowerCase().includes(word.toLowerCase()) ? [i] : []));
  }

  // A graph must have a label from each of the sets.
  function demands() {
    const query = byId("filter").value.trim();
    const words = query === "" ? [] : meanings(query).length > 0 ? [query] : query.split(/[\s,]+/).filter(Boolean);
    const pressed = chips.filter((chip) => chip.getAttribute("aria-pressed") === "true");
    return [...words.map(meanings), ...pressed.map((chip) => [Number(chip.value)])].map((list) => new Set(list));
  }

  function listMore() {
    for (const i of unlisted.splice(0, pageSize)) {
      const item = element("li", "");
      item.value = i + 1;
      item.append(element("code", texts[i - cards.length]), leads[i - cards.length]);
      byId("listed").append(item);
    }
    byId("more").hidden = unlisted.length === 0;
    byId("more").textContent = `List more (${unlisted.length.toLocaleString("en")} left)`;
  }

  function filter() {
    const sets = demands();
    let matches = 0;
    unlisted = [];
    uses.forEach((used, i) => {
      const fits = sets.every((set) => used.some((label) => set.has(label)));
      if (fits) matches++;
      if (i < cards.length) cards[i].hidden = !fits;
      else if (fits) unlisted.push(i);
    });
    byId("matches").value = `${matches.toLocaleString("en")} of ${uses.length.toLocaleString("en")} graphs`;
    byId("listed").replaceChildren();
    listMore();
  }

  for (const chip of chips) {
    chip.addEventListener("click", () => {
      chip.setAttribute("aria-pressed", String(chip.getAttribute("aria-pressed") !== "true"));
      filter();
    });
  }
  byId("filter").addEventListener("input", filter);
  byId("more").addEventListener("click", listMore);
  // A link may lead to a graph that the filter hides.
  byId("gallery").addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (link) byId(link.hash.slice(1)).hidden = false;
  });
  filter();
}

startStepper();
startGallery();

// All that the page knows.

export const panels = {};
export const store = {
  isLive: false,
  hasBeenLive: false,
  session: null,
  farewell: "", // why the last session ended
  view: {}, // the choices made on the present page
};

let listener = () => {};
let isDue = false;

export function onChange(draw) {
  listener = draw;
}

export function redraw() {
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    listener();
  });
}

export function choose(choices) {
  Object.assign(store.view, choices);
  redraw();
}

export const isStaff = () => store.session !== null && !store.session.must_change;

export const ownRole = () =>
  panels.parties?.operators.find(({ operator }) => operator === store.session?.operator)?.role;

export const findVerb = (name) => store.session?.verbs.find((verb) => verb.name === name);

export const mayGive = (verb) => isStaff() && Boolean(verb) && (verb.only_looks || ownRole() === "operate");

// Steps through the boards that are packed into a shared page.
"use strict";

(async () => {
  const { show, narrow } = globalThis.kplexBoard;
  const byId = (id) => document.getElementById(id);
  const LEAST_SWIPE = 50;

  const bytes = Uint8Array.from(atob(byId("steps").textContent), (char) => char.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const { pieces, steps, start, dark, questions } = await new Response(unpacked).json();
  const chapters = Array.from(byId("contents").options, (option) => Number(option.value));
  const last = steps.length - 1;
  let place = start;

  // By step: the choices that are pressed, what was said of them, and whether the answer is out.
  const attempts = {};
  const attempt = () => (attempts[place] ??= { chosen: [], said: "", isDone: false });
  const isOpen = () => place in questions && !attempt().isDone;

  function button(text, action) {
    const made = Object.assign(document.createElement("button"), { textContent: text });
    made.addEventListener("click", action);
    return made;
  }

  function offerChoices() {
    const { choices = [], marks } = questions[place] ?? {};
    const buttons = choices.map((text, choice) => button(text, () => choose(choice)));
    if (marks) buttons.push(Object.assign(button("Check", check), { id: "check" }));
    byId("choices").replaceChildren(...buttons);
    showAttempt();
  }

  function showAttempt() {
    const { chosen, said, isDone } = attempt();
    for (const [choice, each] of [...byId("choices").children].entries()) {
      if (each.id !== "check") each.setAttribute("aria-pressed", chosen.includes(choice));
      each.disabled = isDone;
    }
    byId("feedback").textContent = said;
    byId("next").textContent = isOpen() ? "Tell me" : "Next →";
    byId("next").disabled = place === last && !isOpen();
  }

  function choose(choice) {
    const [now, { marks }] = [attempt(), questions[place]];
    const others = marks ? now.chosen.filter((each) => each !== choice) : [];
    now.chosen = marks && now.chosen.includes(choice) ? others : [...others, choice];
    now.said = "";
    if (marks) showAttempt();
    else check();
  }

  function check() {
    const [now, { right, wanted, slips, arithmetic }] = [attempt(), questions[place]];
    const isFrom = (set, count) => now.chosen.length === count && now.chosen.every((c) => set.includes(c));
    const slip = slips.find(([wrong]) => isFrom(wrong, wrong.length))?.[1] ?? "";
    now.isDone = isFrom(right, wanted);
    now.said = now.isDone ? `Right. ${arithmetic}` : `Not yet. ${slip} Try again.`;
    showAttempt();
  }

  // An open question gives its answer first, so that nobody steps past it unseen.
  function forward() {
    if (!isOpen()) return go(place + 1);
    const { right, wanted, arithmetic } = questions[place];
    attempts[place] = { chosen: right.slice(0, wanted), said: `Answer: ${arithmetic}`, isDone: true };
    showAttempt();
  }

  function go(wanted) {
    place = Math.max(0, Math.min(last, wanted));
    const slots = Object.entries(steps[place][narrow.matches ? "narrow" : "wide"]);
    show(Object.fromEntries(slots.map(([slot, ids]) => [slot, ids.map((i) => pieces[i]).join("")])));
    byId("slider").value = place;
    byId("place").value = `${place + 1} / ${steps.length}`;
    byId("contents").value = chapters.findLast((first) => first <= place);
    byId("back").disabled = place === 0;
    offerChoices();
    if (narrow.matches) scrollTo(0, 0);
  }

  addEventListener("keydown", (event) => {
    const wanted = {
      ArrowLeft: place - 1,
      ArrowRight: place + 1,
      PageUp: place - 1,
      PageDown: place + 1,
      "[": chapters.findLast((first) => first < place),
      "]": chapters.find((first) => first > place),
      Home: 0,
      End: last,
    }[event.key];
    if (wanted === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (["ArrowRight", "PageDown"].includes(event.key)) forward();
    else go(wanted);
  });

  let touch = null;
  addEventListener("touchstart", (event) => {
    const isFree = !event.target.closest("footer") && visualViewport.scale < 1.05;
    touch = isFree && event.touches.length === 1 ? event.touches[0] : null;
  });
  addEventListener("touchend", ({ changedTouches: [end] }) => {
    if (!touch) return;
    const [across, down] = [end.clientX - touch.clientX, end.clientY - touch.clientY];
    if (Math.abs(across) <= Math.max(LEAST_SWIPE, 2 * Math.abs(down))) return;
    if (across < 0) forward();
    else go(place - 1);
  });

  byId("back").addEventListener("click", () => go(place - 1));
  byId("next").addEventListener("click", forward);
  for (const id of ["slider", "contents"]) {
    byId(id).addEventListener("input", (event) => go(Number(event.target.value)));
  }
  narrow.addEventListener("change", () => go(place));
  if (dark) document.documentElement.dataset.theme = "dark";
  go(place);
})();

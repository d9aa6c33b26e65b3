// Steps through the boards that are packed into a shared page.
"use strict";

(async () => {
  const { show, narrow } = globalThis.kplexBoard;
  const byId = (id) => document.getElementById(id);
  const LEAST_SWIPE = 50;

  const bytes = Uint8Array.from(atob(byId("steps").textContent), (char) => char.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const { pieces, steps, start, dark } = await new Response(unpacked).json();
  const chapters = Array.from(byId("contents").options, (option) => Number(option.value));
  const last = steps.length - 1;
  let place = start;

  function go(wanted) {
    place = Math.max(0, Math.min(last, wanted));
    const slots = Object.entries(steps[place][narrow.matches ? "narrow" : "wide"]);
    show(Object.fromEntries(slots.map(([slot, ids]) => [slot, ids.map((i) => pieces[i]).join("")])));
    byId("slider").value = place;
    byId("place").value = `${place + 1} / ${steps.length}`;
    byId("contents").value = chapters.findLast((first) => first <= place);
    byId("back").disabled = place === 0;
    byId("next").disabled = place === last;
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
    go(wanted);
  });

  let touch = null;
  addEventListener("touchstart", (event) => {
    const isFree = !event.target.closest("footer") && visualViewport.scale < 1.05;
    touch = isFree && event.touches.length === 1 ? event.touches[0] : null;
  });
  addEventListener("touchend", ({ changedTouches: [end] }) => {
    if (!touch) return;
    const [across, down] = [end.clientX - touch.clientX, end.clientY - touch.clientY];
    if (Math.abs(across) > Math.max(LEAST_SWIPE, 2 * Math.abs(down))) go(place - Math.sign(across));
  });

  byId("back").addEventListener("click", () => go(place - 1));
  byId("next").addEventListener("click", () => go(place + 1));
  for (const id of ["slider", "contents"]) {
    byId(id).addEventListener("input", (event) => go(Number(event.target.value)));
  }
  narrow.addEventListener("change", () => go(place));
  if (dark) document.documentElement.dataset.theme = "dark";
  go(place);
})();

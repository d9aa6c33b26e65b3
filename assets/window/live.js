// Follows the terminal, and sends it the window's keys and clicks.
"use strict";

(() => {
  const { show, toggleTheme, narrow } = globalThis.kplexBoard;
  const NAMED = /^(Arrow.*|Page.*|Home|End|Enter|Escape|Backspace|Delete)$/;
  const dialog = document.querySelector('[data-slot="dialog"]');
  const RETRY_MILLISECONDS = 3000;
  let stream, retry, theme;
  let due = null;

  // A hidden page lets go, so that nothing is painted for it.
  function connect() {
    clearTimeout(retry);
    stream?.close();
    stream = null;
    if (document.hidden) return;
    let blank = { heading: "", status: "", caption: "", main: "", beside: "", dialog: "", pace: "", controls: "" };
    const address = new URL(narrow.matches ? "narrow" : "wide", location.href);
    stream = new WebSocket(address.href.replace(/^http/, "ws"));
    stream.addEventListener("message", (event) => {
      if (!due) requestAnimationFrame(draw);
      due = { ...due, ...blank, ...JSON.parse(event.data) };
      blank = null;
    });
    stream.addEventListener("open", () => document.body.classList.remove("ended"));
    stream.addEventListener("close", (event) => {
      if (event.target !== stream) return;
      document.body.classList.add("ended");
      retry = setTimeout(connect, RETRY_MILLISECONDS);
    });
  }

  function draw() {
    const fragments = due;
    due = null;
    if (theme && fragments.theme && fragments.theme !== theme) toggleTheme();
    theme = fragments.theme || theme;
    if ("pace" in fragments) document.body.dataset.pace = fragments.pace;
    show(fragments);
  }

  // One at a time, so that typed digits arrive in order.
  let sending = Promise.resolve();
  let unsent = 0;

  function send(gesture) {
    unsent += 1;
    sending = sending
      .then(() => fetch("gesture", { method: "POST", body: JSON.stringify(gesture) }))
      .catch(() => {})
      .then(() => (unsent -= 1));
  }

  addEventListener("keydown", (event) => {
    const { key } = event;
    const isBrowsers = event.metaKey || (event.ctrlKey !== event.altKey && !isSymbol(event));
    const isKnown = [...key].length === 1 || NAMED.test(key) || (key === "Tab" && dialog.firstChild);
    const pressesButton = event.target.closest("button") && ["Enter", " "].includes(key);
    if (isBrowsers || !isKnown || pressesButton) return;
    event.preventDefault();
    if (!(event.repeat && unsent)) send({ key, shift: event.shiftKey });
  });

  // Some keyboards type [ and ] with alt.
  const isSymbol = (event) => event.altKey && /^[^\w]$/.test(event.key);

  addEventListener("click", (event) => {
    const { vertex, node } = event.target.closest("[data-vertex], [data-node]")?.dataset ?? {};
    const button = event.target.closest("[data-action]");
    if (button) {
      send({ action: button.dataset.action });
      if (event.detail) button.blur();
    } else if (dialog.contains(event.target)) send(cellAt(event));
    else if (vertex) send({ vertex: JSON.parse(vertex) });
    else if (node) send({ node });
  });

  // The dialog is a grid of characters, all of one size.
  function cellAt(event) {
    const text = document.createRange();
    text.selectNodeContents(dialog);
    const box = text.getBoundingClientRect();
    const lines = dialog.textContent.split("\n");
    return {
      column: Math.floor(((event.clientX - box.left) / box.width) * [...lines[0]].length),
      row: Math.floor(((event.clientY - box.top) / box.height) * lines.length),
    };
  }

  narrow.addEventListener("change", connect);
  document.addEventListener("visibilitychange", connect);
  connect();
})();

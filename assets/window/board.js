// Puts a board's fragments on the page, and lets the reader pan, zoom and hover.
// Other scripts use `kplexBoard`: show({slot: html}), toggleTheme() and the media query `narrow`.
"use strict";

globalThis.kplexBoard = (() => {
  const root = document.documentElement;
  const tip = document.getElementById("hint");
  const shown = {};
  const views = new WeakMap();
  const MOST_ZOOM = 40;
  const LEAST_DRAG = 4;

  function show(fragments) {
    const pairs = [];
    for (const [name, html] of Object.entries(fragments)) {
      const slot = document.querySelector(`[data-slot="${name}"]`);
      if (slot && shown[name] !== html) arrange(slot, parse((shown[name] = html)), pairs);
    }
    // An element that changed places needs a style to start its transition from.
    root.getBoundingClientRect();
    for (const [old, fresh] of pairs) copyAttributes(old, fresh);
    for (const pan of document.querySelectorAll(".pan[data-zoomed]")) nameVertices(pan);
    tip.hidden = true;
  }

  // A <title> becomes an attribute, or the browser would show its own small hint over ours.
  function parse(html) {
    const template = document.createElement("template");
    template.innerHTML = html;
    for (const title of template.content.querySelectorAll("title")) {
      title.parentNode.dataset.hint = title.textContent;
      title.remove();
    }
    return template.content;
  }

  // Gives `parent` the children of `model`, keeping each old one of the same kind and key.
  function arrange(parent, model, pairs) {
    const kind = (node) => `${node.nodeName} ${node.dataset?.key ?? ""}`;
    const spare = new Map();
    for (let old = parent.lastChild; old; old = old.previousSibling) {
      if (!spare.get(kind(old))?.push(old)) spare.set(kind(old), [old]);
    }
    const children = Array.from(model.childNodes, (fresh) => {
      const old = spare.get(kind(fresh))?.pop();
      if (!old || old.isEqualNode(fresh)) return old ?? fresh;
      if (old instanceof Element) {
        pairs.push([old, fresh]);
        arrange(old, fresh, pairs);
      } else old.data = fresh.data;
      return old;
    });
    for (const unused of spare.values()) for (const old of unused) old.remove();
    let next = parent.firstChild;
    for (const child of children) {
      if (child === next) next = next.nextSibling;
      else parent.insertBefore(child, next);
    }
  }

  function copyAttributes(old, fresh) {
    for (const name of old.getAttributeNames()) {
      if (!fresh.hasAttribute(name)) old.removeAttribute(name);
    }
    for (const { name, value } of fresh.attributes) {
      if (old.getAttribute(name) !== value) old.setAttribute(name, value);
    }
    if (views.has(old)) look(old, views.get(old));
  }

  const panAt = (event) => event.target.closest?.("svg.kplex")?.querySelector(".pan");
  const viewOf = (pan) => views.get(pan) ?? { x: 0, y: 0, scale: 1 };
  const pointIn = (pan, event) =>
    new DOMPoint(event.clientX, event.clientY).matrixTransform(
      pan.parentNode.getScreenCTM().inverse(),
    );

  function look(pan, view) {
    if (view) views.set(pan, view);
    else views.delete(pan);
    pan.style.transition = "none";
    pan.style.transform = view ? `translate(${view.x}px, ${view.y}px) scale(${view.scale})` : "";
    if (!pan.querySelector(":scope > .names")) return;
    pan.toggleAttribute("data-zoomed", view?.scale > 1);
    pan.style.setProperty("--shrink", 1 / (view?.scale ?? 1));
    requestAnimationFrame(() => nameVertices(pan));
  }

  // A zoomed map has room for more names than were painted, so they are placed afresh.
  function nameVertices(pan) {
    const field = pan.parentNode;
    field?.querySelector(":scope > .zoomed-names")?.remove();
    if (!pan.isConnected || !pan.hasAttribute("data-zoomed")) return;
    const painted = pan.querySelector(":scope > .names text");
    const size = Number(painted?.getAttribute("font-size") ?? 12);
    const toField = field.getScreenCTM().inverse();
    const clip = pan.ownerSVGElement.querySelector("clipPath > rect");
    const edge = { width: clip.width.baseVal.value, height: clip.height.baseVal.value };
    const layer = document.createElementNS(pan.namespaceURI, "g");
    layer.setAttribute("class", "zoomed-names");
    const taken = [];
    const isFree = (a) =>
      a.left >= 0 &&
      a.right <= edge.width &&
      !taken.some((b) => a.left < b.right && b.left < a.right && Math.abs(a.y - b.y) < 1.3 * size);
    // The most important vertices are painted last.
    for (const mark of [...pan.querySelectorAll(":scope > [data-vertex]")].toReversed()) {
      const box = mark.getBoundingClientRect();
      const { x, y } = new DOMPoint(box.x + box.width / 2, box.y + box.height / 2).matrixTransform(toField);
      if (x < 0 || x > edge.width || y < size / 2 || y > edge.height - size / 2) continue;
      const name = JSON.parse(mark.dataset.vertex).replace(/^(?=-?\d+$)/, "#");
      const [reach, width] = [(box.width * toField.a) / 2 + 3, 0.6 * size * name.length];
      const spot = [
        { left: x - reach, right: x + reach + width, y, x: x + reach, anchor: "start" },
        { left: x - reach - width, right: x + reach, y, x: x - reach, anchor: "end" },
      ].find(isFree);
      if (!spot) continue;
      taken.push(spot);
      const label = layer.appendChild(document.createElementNS(pan.namespaceURI, "text"));
      const attributes = { x: spot.x, y: y + 0.35 * size, "font-size": size, "text-anchor": spot.anchor };
      for (const pair of Object.entries(attributes)) label.setAttribute(...pair);
      label.textContent = name;
    }
    field.append(layer);
  }

  function zoom(event) {
    const pan = panAt(event);
    // Where the page scrolls, the wheel is the page's. A pinch arrives with ctrl.
    if (!pan || (narrow.matches && !event.ctrlKey)) return;
    event.preventDefault();
    const [view, at] = [viewOf(pan), pointIn(pan, event)];
    const scale = Math.min(MOST_ZOOM, view.scale * (event.deltaY < 0 ? 1.2 : 1 / 1.2));
    const by = scale / view.scale;
    const [x, y] = [at.x - (at.x - view.x) * by, at.y - (at.y - view.y) * by];
    look(pan, scale > 1.01 ? { x, y, scale } : null);
  }

  let drag = null;

  function press(event) {
    const pan = event.pointerType !== "touch" && event.button === 0 && panAt(event);
    drag = pan ? { pan, start: event, view: viewOf(pan), hasMoved: false } : null;
    hover(event);
  }

  function move(event) {
    if (!drag || !event.buttons) return hover(event);
    const { pan, start, view } = drag;
    drag.hasMoved ||= Math.hypot(event.x - start.x, event.y - start.y) > LEAST_DRAG;
    if (!drag.hasMoved) return;
    const [from, to] = [pointIn(pan, start), pointIn(pan, event)];
    look(pan, { ...view, x: view.x + to.x - from.x, y: view.y + to.y - from.y });
    tip.hidden = true;
  }

  function hover(event) {
    const vertex = event.target.closest?.("[data-vertex]")?.dataset.vertex;
    for (const mark of document.querySelectorAll("[data-vertex]")) {
      mark.toggleAttribute("data-lit", mark.dataset.vertex === vertex);
    }
    tip.textContent = event.target.closest?.("[data-hint]")?.dataset.hint ?? "";
    tip.hidden = !tip.textContent;
    const left = Math.min(event.clientX + 14, root.clientWidth - tip.offsetWidth - 6);
    tip.style.left = `${Math.max(0, left)}px`;
    tip.style.top = `${Math.max(0, event.clientY - tip.offsetHeight - 12)}px`;
  }

  function toggleTheme() {
    root.dataset.theme = getComputedStyle(root).colorScheme === "dark" ? "light" : "dark";
  }

  const narrow = matchMedia("(max-width: 760px)");
  addEventListener("wheel", zoom, { passive: false });
  addEventListener("pointerdown", press);
  addEventListener("pointermove", move);
  addEventListener("click", (event) => drag?.hasMoved && event.stopPropagation(), true);
  addEventListener("dblclick", (event) => {
    if (panAt(event) && !event.target.closest("[data-vertex]")) look(panAt(event), null);
  });
  document.getElementById("theme").addEventListener("click", (event) => {
    toggleTheme();
    if (event.detail) event.target.blur();
  });
  return { show, toggleTheme, narrow };
})();

// What every page does: menus, confirmations, pickers, and fragments that reload.

const on = (name, handle) => document.addEventListener(name, handle);

on("click", (event) => {
  const asking = event.target.closest("[data-confirm]");
  if (asking && !confirm(asking.dataset.confirm)) event.preventDefault();

  const toggle = event.target.closest("[data-toggles]");
  if (toggle) toggle.ariaExpanded = document.getElementById(toggle.dataset.toggles).classList.toggle("open");

  for (const open of document.querySelectorAll(".dropdown[open]")) {
    if (!open.firstElementChild.contains(event.target)) open.open = false;
  }
});

// A double click must not send an order twice.
on("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (performance.now() - (form.sentAt ?? -Infinity) < 2000) event.preventDefault();
  else form.sentAt = performance.now();
});

// A date changes with every digit typed into it, so a typed one waits for Enter.
let typing = false;
on("keydown", () => (typing = true));
on("pointerdown", () => (typing = false));
on("change", ({ target }) => {
  if (target.closest("[data-submits-on-change]") && !(typing && target.matches("input"))) target.form.requestSubmit();
  // A preview is of one file with one set of options.
  target.closest("[data-upload]")?.querySelector(".preview").replaceChildren();
});

on("input", ({ target }) => {
  if (target.form?.method === "post") target.form.dataset.typed = "";
});

function inUse(live) {
  const focused = document.activeElement;
  const selection = getSelection();
  return (
    (live.contains(focused) && focused.matches("input, select, textarea")) ||
    (!selection.isCollapsed && live.contains(selection.anchorNode)) ||
    live.querySelector("form[data-typed], details[open], .htmx-request, .plot:hover") !== null
  );
}

// A table and a live part ask their page for themselves by name, with the page's present query.
on("htmx:configRequest", ({ detail }) => {
  if (detail.verb !== "get" || !detail.target.matches("[data-live], [data-table]")) return;
  if (detail.target.matches("[data-live]")) detail.path = location.pathname + (location.search || new URL(detail.path, location).search);
  detail.parameters._block = detail.target.id;
});

on("htmx:beforeRequest", (event) => {
  const { elt } = event.detail;
  if (elt.matches("[data-live]") && (document.hidden || inUse(elt))) event.preventDefault();
});

on("htmx:beforeSwap", ({ detail }) => {
  if (detail.target.matches("[data-live]") && inUse(detail.target)) detail.shouldSwap = false;
  if (detail.target.matches("[data-table]") && detail.shouldSwap) {
    const address = new URL(detail.xhr.responseURL);
    address.searchParams.delete("_block");
    history.replaceState(null, "", address);
  }
});

// A wide table stays where it was scrolled to when it is reloaded.
let scrolled = [];
on("htmx:beforeSwap", ({ detail }) => (scrolled = [...detail.target.querySelectorAll(".scroll")].map((box) => box.scrollLeft)));
on("htmx:afterSwap", ({ target }) => target.querySelectorAll(".scroll").forEach((box, n) => (box.scrollLeft = scrolled[n] ?? 0)));

function showOffline(isOffline) {
  const warning = document.querySelector(".offline");
  if (warning) warning.hidden = !isOffline;
}
on("htmx:sendError", () => showOffline(true));
on("htmx:afterOnLoad", ({ detail }) => showOffline(detail.xhr.status >= 400));

document.querySelector(".problems")?.focus();

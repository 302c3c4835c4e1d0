// What every page does: menus, confirmations, pickers, and fragments that reload.

const on = (name, handle) => document.addEventListener(name, handle);

function flip(toggle) {
  const panel = document.getElementById(toggle.dataset.toggles);
  const isOpen = panel.classList.toggle("open");
  toggle.ariaExpanded = isOpen;
  (isOpen ? panel.querySelector("a") : toggle).focus();
}

on("click", (event) => {
  const asking = event.target.closest("[data-confirm]");
  if (asking && !confirm(asking.dataset.confirm)) event.preventDefault();

  const toggle = event.target.closest("[data-toggles]");
  if (toggle) flip(toggle);

  for (const open of document.querySelectorAll(".dropdown[open]")) {
    if (!open.firstElementChild.contains(event.target)) open.open = false;
  }
});

on("keydown", ({ key }) => {
  if (key !== "Escape") return;
  const dropdown = document.querySelector(".dropdown[open]");
  const toggle = document.querySelector('[data-toggles][aria-expanded="true"]');
  if (dropdown) {
    dropdown.open = false;
    dropdown.firstElementChild.focus();
  } else if (toggle) flip(toggle);
});

on("focusin", ({ target }) => {
  for (const open of document.querySelectorAll(".dropdown[open]")) open.open = open.contains(target);
});

// A double click must not send an order twice.
on("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (performance.now() - (form.sentAt ?? -Infinity) < 2000) event.preventDefault();
  else form.sentAt = performance.now();
});

// A date changes with every digit, and a closed drop-down with every arrow key. Those wait for Enter, or for leaving.
let typing = false;
let unsent = null;
function send() {
  const { form } = unsent;
  unsent = null;
  form.requestSubmit();
}
on("keydown", (event) => {
  typing = !event.altKey && ![" ", "Enter", "F4"].includes(event.key);
  if (event.key === "Enter" && event.target === unsent) {
    event.preventDefault();
    send();
  }
});
on("pointerdown", () => ([typing, unsent] = [false, null]));
on("focusout", ({ target }) => target === unsent && target.validity.valid && send());
on("change", ({ target }) => {
  if (target.closest("[data-submits-on-change]")) {
    unsent = target;
    if (!typing) send();
  }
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

// The keyboard stays on its link or button, if the reloaded part still has the very same one.
let focused = "";
on("htmx:beforeSwap", ({ detail }) => (focused = detail.target.querySelector(":focus")?.outerHTML));
on("htmx:afterSwap", ({ target }) => {
  if (target.matches(".preview")) (target.querySelector(".problems") ?? target).focus();
  else if (focused && document.activeElement === document.body) {
    const same = [...target.querySelectorAll("a, button, summary")].filter((control) => control.outerHTML === focused);
    if (same.length === 1) same[0].focus({ preventScroll: true });
  }
});

// A browser shows a month in its own language, or as plain text, so a form names it in the page's.
const monthName = new Intl.DateTimeFormat(document.documentElement.lang, { month: "long", year: "numeric", timeZone: "UTC" });
for (const input of document.querySelectorAll('.field input[type="month"]')) {
  const name = document.createElement("small");
  const write = () => (name.textContent = /^\d{4}-(0[1-9]|1[0-2])$/.test(input.value) ? monthName.format(new Date(input.value)) : "");
  input.after(name);
  input.addEventListener("input", write);
  write();
}

function showOffline(isOffline) {
  const warning = document.querySelector(".offline");
  if (warning) warning.hidden = !isOffline;
}
on("htmx:sendError", () => showOffline(true));
on("htmx:afterOnLoad", ({ detail }) => showOffline(detail.xhr.status >= 400));

document.querySelector(".problems")?.focus();

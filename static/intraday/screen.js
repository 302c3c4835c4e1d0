// The trading screen: follows the book, and fills the ticket from it.

const POLL_MS = 500;
const RETRY_MS = 3000;
const PAUSE_MS = 5000;
const STAMP = "Screen-Stamp";
const DRAFT = `ticket:${location.pathname}`;
const on = (name, handle) => document.addEventListener(name, handle);
const ticket = () => document.querySelector(".trading-ticket form");

function fill(values) {
  for (const [name, value] of Object.entries(values)) {
    const field = ticket()?.elements[name];
    if (field) field.value = value;
  }
}

// A click on a price fills the ticket with the order that would trade with it.
on("click", (event) => {
  const level = event.target.closest("[data-take]");
  const lots = ticket()?.elements.volume_lots;
  if (!level || !lots) return;
  fill(level.dataset);
  lots.focus();
  lots.select();
});

// Another button of the screen, such as Cancel, loads the page anew. A half-typed ticket outlives that.
on("submit", ({ target }) => {
  if (!ticket() || target === ticket() || target.method !== "post") return;
  const typed = [...ticket().elements].filter((field) => field.name && field.type !== "hidden");
  sessionStorage.setItem(DRAFT, JSON.stringify(Object.fromEntries(typed.map((field) => [field.name, field.value]))));
});

let isPressed = false;
let touchedAt = -Infinity;
on("pointerdown", () => ([isPressed, touchedAt] = [true, performance.now()]));
on("keydown", () => (touchedAt = performance.now()));
for (const name of ["pointerup", "pointercancel", "contextmenu"]) on(name, () => (isPressed = false));

/** Replacing a part now would lose a click, or something that is being typed or read. */
function isInUse(part) {
  const isTyping = performance.now() - touchedAt < PAUSE_MS && part.querySelector("input:focus, select:focus");
  return isPressed || isTyping || part.querySelector("form[data-typed], details[open], .htmx-request, .plot:hover");
}

const waiting = new Map();
const shown = new Map();

function showWaiting() {
  for (const [id, html] of waiting) {
    const part = document.getElementById(id);
    if (part && isInUse(part)) continue;
    waiting.delete(id);
    const content = html.replace(/name="csrfmiddlewaretoken" value="\w+"/g, "");
    if (!part || shown.get(id) === content) continue;
    shown.set(id, content);
    const offsets = [...part.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
    htmx.swap(part, html, { swapStyle: "innerHTML", settleDelay: 0 });
    part.querySelectorAll(".scroll").forEach((box, n) => (box.scrollLeft = offsets[n] ?? 0));
  }
}

/** Returns whether the server answered as it should. */
async function ask(state) {
  const search = location.search;
  const address = new URL(location);
  if (state.day) address.searchParams.set("day", state.day);
  const headers = { [STAMP]: state.stamp || "none", "HX-Request": "true" };
  const answer = await fetch(address, { headers, signal: AbortSignal.timeout(10_000) });
  if (answer.headers.has("HX-Refresh")) location.reload(); // Signed out.
  if (answer.status === 204) return true;
  if (!answer.ok || !answer.headers.has(STAMP)) return false;
  const fresh = new DOMParser().parseFromString(await answer.text(), "text/html");
  if (search !== location.search) return true; // A table was sorted or filtered meanwhile.
  state.stamp = answer.headers.get(STAMP);
  for (const part of fresh.querySelectorAll("[data-part]")) waiting.set(part.id, part.innerHTML);
  return true;
}

async function follow(state) {
  let isOnline = true;
  if (!document.hidden) {
    isOnline = await ask(state).catch(() => false);
    document.querySelector(".offline")?.toggleAttribute("hidden", isOnline);
    showWaiting();
  }
  setTimeout(follow, isOnline ? POLL_MS : RETRY_MS, state);
}

on("DOMContentLoaded", () => {
  fill(JSON.parse(sessionStorage.getItem(DRAFT) ?? "{}"));
  sessionStorage.removeItem(DRAFT);

  // The board scrolls by itself, outside what is replaced, and opens at the chosen contract.
  const board = document.querySelector(".trading-board");
  const chosen = board?.querySelector("[aria-current]");
  if (chosen) board.scrollTop = chosen.getBoundingClientRect().top - board.getBoundingClientRect().top - board.clientHeight / 2;

  const state = { ...document.querySelector("[data-stamp]").dataset };
  on("htmx:beforeRequest", ({ target }) => {
    if (!target.closest("[data-part]")) return;
    // A table is about to show other rows, so what was fetched for it no longer fits.
    waiting.clear();
    shown.clear();
    state.stamp = "";
  });
  setTimeout(follow, POLL_MS, state);
});

// A click on a price in the depth fills the ticket with the order that would trade with it.
document.addEventListener("click", (event) => {
  const level = event.target.closest("[data-take]");
  const ticket = document.querySelector(".trading-ticket form");
  if (!level || !ticket) return;
  ticket.elements.side.value = level.dataset.take;
  ticket.elements.price_kurus.value = level.dataset.price;
  ticket.elements.volume_lots.value = level.dataset.lots;
  ticket.elements.volume_lots.focus();
  ticket.elements.volume_lots.select();
});

// The board scrolls by itself, outside what is reloaded, and opens at the chosen contract.
document.addEventListener("DOMContentLoaded", () => {
  const board = document.querySelector(".trading-board");
  const chosen = board?.querySelector("[aria-current]");
  if (chosen) board.scrollTop = chosen.getBoundingClientRect().top - board.getBoundingClientRect().top - board.clientHeight / 2;
});

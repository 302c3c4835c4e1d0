// Keeps the market clock and every countdown running, from the server's time and never from this computer's.

const MINUTE = 60_000;
const wallTime = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/Istanbul", timeStyle: "medium" });
const days = new Intl.NumberFormat(document.documentElement.lang, { style: "unit", unit: "day", unitDisplay: "narrow" });
let reading = { stamp: null, market: 0, at: 0 };

function timeLeft(milliseconds) {
  const seconds = Math.max(Math.ceil(milliseconds / 1000), 0);
  const clock = new Date(seconds * 1000).toISOString().slice(11, 19);
  return seconds < 86_400 ? clock : `${days.format(Math.floor(seconds / 86_400))} ${clock}`;
}

function tick() {
  const clock = document.querySelector("[data-clock]");
  if (!clock) return;
  if (reading.stamp !== clock.dataset.clock) {
    reading = { stamp: clock.dataset.clock, market: Date.parse(clock.dataset.clock), at: performance.now() };
  }
  const now = reading.market + performance.now() - reading.at;
  clock.textContent = wallTime.format(now);
  for (const countdown of document.querySelectorAll("[data-countdown]")) {
    const left = Date.parse(countdown.dataset.countdown) - now;
    countdown.textContent = timeLeft(left);
    countdown.classList.toggle("soon", left < 30 * MINUTE);
    countdown.classList.toggle("imminent", left < 5 * MINUTE);
    if (left <= 0 && countdown.closest(".gates") && !countdown.dataset.passed) {
      countdown.dataset.passed = "yes";
      document.body.dispatchEvent(new Event("clock:due"));
    }
  }
}

tick();
setInterval(tick, 500);
document.addEventListener("htmx:afterSwap", tick);
